#include "verify/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace rotordeck::verify {
namespace {

// A difference of exactly one printed digit must not fail by its own rounding.
bool within(std::string_view expected, double computed, double tolerance) {
  const std::optional<double> number = parse_number(expected);
  return number && std::abs(computed - *number) <= tolerance * (1 + 1e-9);
}

}  // namespace

int last_digit_place(std::string_view printed) {
  constexpr double widest_exponent = 400;  // beyond any double, and safe to convert
  const std::size_t letter = std::min(printed.find_first_of("eEdD"), printed.size());
  const std::size_t point = printed.find('.');
  const double exponent = letter < printed.size() ? parse_number(printed.substr(letter + 1)).value_or(0) : 0;
  const std::size_t decimals = point < letter ? letter - point - 1 : 0;
  return static_cast<int>(std::clamp(exponent, -widest_exponent, widest_exponent)) -
         static_cast<int>(decimals);
}

bool agrees_to_last_digit(std::string_view printed, double computed) {
  return within(printed, computed, std::pow(10.0, last_digit_place(printed)));
}

void set_computed(ExpectedFigure& figure, double computed) {
  figure.computed = computed;
  figure.computed_text = fmt::format("{:.9g}", computed);
  figure.holds = within(figure.expected, computed, figure.tolerance);
}

Evidence evidence_of(const ExpectedFigure& figure, const Program& program) {
  if (!figure.checked()) return figure.status == "erratum" ? Evidence::erratum : Evidence::unexplained;
  if (!figure.holds) return Evidence::off;
  if (figure.origin != Origin::published) return Evidence::recomputed;
  if (!program.has_original) return Evidence::second_hand;
  if (figure.status == "misread") return Evidence::repaired;
  const bool exact = !figure.computed || agrees_to_last_digit(figure.expected, *figure.computed);
  return exact ? Evidence::as_printed : Evidence::round_off;
}

}  // namespace rotordeck::verify
