#include "formats/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

bool continues_character(char c) {
  return (c & 0xC0) == 0x80;
}

std::size_t characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

// The card with a mark under the place; of a long line, the part around it.
std::string excerpt(const Place& place) {
  constexpr std::size_t widest = 100;
  const std::string_view text = place.line->text;
  const std::size_t first = place.first > 0 ? static_cast<std::size_t>(place.first - 1) : 0;
  std::size_t start = first > widest - 20 ? std::min(first - widest / 2, text.size()) : 0;
  std::size_t end = std::min(start + widest, text.size());
  while (start < end && continues_character(text[start])) ++start;
  while (end < text.size() && continues_character(text[end])) ++end;

  std::string card(text.substr(start, end - start));
  std::replace(card.begin(), card.end(), '\t', ' ');
  std::string lines = fmt::format("{:>6} | {}{}\n", place.line->number, card, end < text.size() ? "..." : "");
  if (place.first > 0) {
    const std::string_view before = columns(text, start, first - start);
    const std::size_t indent = characters(before) + (first - start - before.size());
    const auto width = static_cast<std::size_t>(std::clamp(place.last - place.first + 1, 1, 80));
    lines += "       | " + std::string(indent, ' ') + std::string(width, '^') + '\n';
  }
  return lines;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char from : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (upper(from) == upper(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, diagonal + 1});
    }
  }
  return row.back();
}

std::string report(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += to_string(diagnostic);
  if (!text.empty()) text.pop_back();
  return text;
}

}  // namespace

Place place_named(std::string name) {
  return {std::make_shared<const Line>(Line{std::make_shared<const std::string>(std::move(name)), 0, {}})};
}

std::string to_string(const Place& place) {
  if (!place.line) return "deck";
  std::string text = *place.line->file;
  if (place.line->number == 0) return text;
  const int first = std::max(place.first, 1);
  const int last = std::max(first, place.first > 0 ? place.last : static_cast<int>(place.line->text.size()));
  return fmt::format("{}:{}:{}-{}", text, place.line->number, first, last);
}

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = to_string(diagnostic.place);
  constexpr std::array<std::string_view, 3> severities = {": warning: ", ": error: ", ": note: "};
  text += severities[static_cast<std::size_t>(diagnostic.severity)];
  if (!diagnostic.field.empty()) text += diagnostic.field + ": ";
  text += diagnostic.message + '\n';
  if (diagnostic.place.line && diagnostic.place.line->number > 0) text += excerpt(diagnostic.place);
  if (!diagnostic.hint.empty()) text += "  hint: " + diagnostic.hint + '\n';
  return text;
}

std::string suggestion(std::string_view word, std::span<const std::string> known) {
  if (word.size() > 200) return {};
  const std::string* nearest = nullptr;
  std::size_t least = std::max<std::size_t>(2, word.size() / 3) + 1;
  for (const std::string& candidate : known) {
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? std::string() : "did you mean '" + *nearest + "'?";
}

}  // namespace rotordeck::formats

namespace rotordeck {

double finite_result(double value) {
  if (!std::isfinite(value))
    throw NumericalError("a result is not finite: the deck's values are out of range");
  return value;
}

DeckError::DeckError(std::vector<formats::Diagnostic> diagnostics)
    : std::runtime_error(formats::report(diagnostics)), diagnostics_(std::move(diagnostics)) {}

DeckError::DeckError(formats::Place place, std::string message, std::string hint)
    : DeckError({{formats::Severity::error, std::move(place), {}, std::move(message), std::move(hint)}}) {}

}  // namespace rotordeck
