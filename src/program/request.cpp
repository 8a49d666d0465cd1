#include "program/request.hpp"

#include <fmt/core.h>

#include <cmath>

#include "formats/errors.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck {
namespace {

double number_of(std::string_view option, std::string_view text) {
  const std::optional<double> number = parse_number(text);
  if (!number) throw UsageError(fmt::format("--{}: {} is not a number", option, formats::quote(text)));
  return *number;
}

}  // namespace

std::string_view to_string(Mode mode) {
  return mode == Mode::historical ? "historical" : "corrected";
}

std::optional<double> parse_number(std::string_view text) {
  text = formats::trim(text);
  // Fortran would take "1-5" for 1e-5; on a command line it is a slip.
  const std::size_t sign = text.find_first_of("+-", 1);
  if (sign != std::string_view::npos && !formats::is_letter(text[sign - 1])) return std::nullopt;
  return formats::contains(text, ' ') ? std::nullopt : formats::read_number(text);
}

std::optional<std::string> Request::text(std::string_view name) const {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> Request::number(std::string_view name) const {
  const auto given = text(name);
  return given ? std::optional(number_of(name, *given)) : std::nullopt;
}

int parse_integer(std::string_view name, std::string_view text, int lowest, int highest) {
  const double given = number_of(name, text);
  if (given != std::floor(given) || given < lowest || given > highest) {
    throw UsageError(
        fmt::format("--{}: expected a whole number from {} to {}, not {}", name, lowest, highest, given));
  }
  return static_cast<int>(given);
}

std::optional<int> Request::integer(std::string_view name, int lowest, int highest) const {
  const auto given = text(name);
  return given ? std::optional(parse_integer(name, *given, lowest, highest)) : std::nullopt;
}

std::vector<double> Request::numbers(std::string_view name, char separator) const {
  std::vector<double> values;
  if (const auto given = text(name)) {
    for (const std::string_view part : formats::split(*given, separator))
      values.push_back(number_of(name, part));
  }
  return values;
}

}  // namespace rotordeck
