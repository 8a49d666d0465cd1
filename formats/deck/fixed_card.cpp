// split_card decides between columns and separators in these steps:
//
// 1. Cut the card into tokens at blanks and commas, and see how they lie in the format's fields.
// 2. If there is no comma or tab and each token has a field to itself, read by columns, as Fortran did
//    (ANSI X3.9-1978, section 13.5.9).
// 3. Refuse a comma that stands for a decimal point, since either reading of it would be a guess.
// 4. If no number crosses the edge of a field, the card may still be punched: full fields may touch, blanks
// may
//    stand for zeros, and a remark may follow. Read it by columns, unless separators give a sound reading
//    too.
// 5. Otherwise read by separators if the count of values fits, or refuse the card and say how it is shifted.
#include "formats/deck/fixed_card.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "formats/deck/card_file.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

using By = SplitCard::By;
using Fields = std::span<const FieldFormat>;

constexpr std::size_t sequence_column = 72;  // columns 73 to 80 hold a sequence number, not data
constexpr std::size_t remark_gap = 3;        // so many blanks after the last field set a remark off

struct Token {
  std::size_t start = 0;
  std::string_view text;  // empty between two commas

  std::size_t end() const { return start + text.size(); }
};
using Tokens = std::vector<Token>;

// Punched output has a blank for an exponent's plus sign: 0.3D 02.
bool exponent_goes_on(std::string_view text, std::size_t start, std::size_t end) {
  return end - start > 1 && end + 1 < text.size() && contains("ED", upper(text[end - 1])) &&
         !is_letter(text[end - 2]) && text[end] == ' ' && is_digit(text[end + 1]);
}

Tokens tokens_of(std::string_view text) {
  Tokens tokens;
  bool value_due = true;
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] == ',' && value_due) tokens.push_back({at, {}});
    if (text[at] == ',' || is_blank(text[at])) {
      value_due = value_due || text[at] == ',';
      ++at;
      continue;
    }
    std::size_t end = at;
    do {
      end = std::min(text.find_first_of(" \t,", end + 1), text.size());
    } while (exponent_goes_on(text, at, end));
    tokens.push_back({at, text.substr(at, end - at)});
    value_due = false;
    at = end;
  }
  if (value_due && !tokens.empty()) tokens.push_back({text.size(), {}});
  return tokens;
}

// The tokens before any remark or sequence number, and without a spreadsheet's padding.
Tokens values_of(Tokens tokens, Fields fields, Fit fit) {
  const auto ends_values = [&](const Token& token) {
    const bool surplus = static_cast<std::size_t>(&token - tokens.data()) >= fields.size();
    if (token.text.empty()) return false;
    if (contains("#!", token.text.front()) || (token.start >= sequence_column && surplus)) return true;
    return !looks_numeric(token.text) &&
           (surplus || fit == Fit::at_most || token.start >= fields.back().end());
  };
  const auto first = tokens.begin() + (tokens.empty() ? 0 : 1);
  tokens.erase(std::find_if(first, tokens.end(), ends_values), tokens.end());
  while (tokens.size() > fields.size() && tokens.back().text.empty()) tokens.pop_back();
  return tokens;
}

// How the tokens lie in the fields.
struct Placement {
  bool crossing = false;  // a number runs over the edge of a field
  bool packed = false;    // full fields touch, with no blank between them
  bool shared = false;    // two tokens in one field
  bool beyond = false;    // a number follows the last field
};

Placement placement_of(const Tokens& tokens, Fields fields) {
  Placement placement;
  auto taken = fields.end();
  for (const Token& token : tokens) {
    auto field =
        std::find_if(fields.begin(), fields.end(), [&](const auto& f) { return token.start < f.end(); });
    if (field == fields.end()) {
      placement.beyond = token.start < sequence_column && looks_numeric(token.text);
      break;
    }
    if (token.start < field->start) placement.crossing = true;
    if (field == taken) placement.shared = true;
    const bool one_number = token.end() > field->end() && read_number(token.text);
    while (field != fields.end() && token.end() > field->end()) {
      ++field;
      const bool fills_next = field != fields.end() && token.end() >= field->end();
      if (one_number && !fills_next) placement.crossing = true;
      if (field != fields.end()) placement.packed = true;
    }
    taken = field;
  }
  return placement;
}

// The one distance by which every number ends past the edge of a field, on a card that is padded.
int shift_of(const Tokens& values, Fields fields) {
  for (const int shift : {1, -1, 2, -2}) {
    const auto at_edge = [&](const Token& token) {
      const auto end = static_cast<std::ptrdiff_t>(token.end()) - shift;
      return std::any_of(fields.begin(), fields.end(),
                         [&](const auto& f) { return static_cast<std::ptrdiff_t>(f.end()) == end; });
    };
    if (!values.empty() && values.front().start > 0 && std::all_of(values.begin(), values.end(), at_edge))
      return shift;
  }
  return 0;
}

bool needs_implied_point(std::string_view number, const FieldFormat& field) {
  return field.decimals > 0 && !contains(number, '.') && read_number(number).value_or(0) != 0;
}

SplitCard refusal(std::string fault, std::string hint) {
  return {.by = By::nothing, .fault = std::move(fault), .hint = std::move(hint)};
}

SplitCard shifted(int shift) {
  return refusal("the numbers are out of their columns",
                 fmt::format("the card seems to be shifted {}: move it back", shift_in_words(shift)));
}

SplitCard by_separators(const Tokens& values, Fields fields, int shift) {
  SplitCard card{.by = By::separators, .shift = shift};
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const Token token = i < values.size() ? values[i] : Token{fields[i].start, {}};
    // Under F10.3, 12500 means 12.5 by columns but 12500 by separators, so a shifted card is refused.
    if (shift != 0 && needs_implied_point(token.text, fields[i])) return shifted(shift);
    const std::optional<double> number = token.text.empty() ? 0.0 : read_number(token.text);
    card.values.push_back(
        {token.start, std::max(token.end(), token.start + 1), token.text.empty(), number, number});
  }
  return card;
}

SplitCard by_columns(std::string_view text, Fields fields) {
  SplitCard card = split_by_columns(text, fields);
  for (std::size_t i = 0; i < fields.size(); ++i) {
    CardValue& value = card.values[i];
    const std::string_view number = trim_right(columns(text, value.start, fields[i].width));
    const std::string_view bare = trim(number);
    if (value.blank || (value.original && (number.size() == fields[i].width || contains(bare, ' '))))
      continue;
    // The format's implied decimal point applies only to a number nearer the right edge of its field.
    const bool punched = number.size() - bare.size() > fields[i].width - number.size();
    value.plain = read_number(bare, punched ? fields[i].decimals : 0);
    // A spreadsheet's "2.0" under I has no other reading.
    if (fields[i].whole() && contains(bare, '.')) value.original = value.plain;
  }
  return card;
}

bool all_numbers(const SplitCard& card) {
  return card.by != By::nothing &&
         std::all_of(card.values.begin(), card.values.end(), [](const CardValue& v) { return v.plain; });
}

// As in "     1 000": blanks punched for zeros, in a number that ends where its field does.
bool blanks_are_zeros(std::string_view text, Fields fields) {
  return std::all_of(fields.begin(), fields.end(), [&](const FieldFormat& field) {
    const std::string_view number = trim_right(columns(text, field.start, field.width));
    return !contains(trim(number), ' ') || number.size() == field.width;
  });
}

// "    60,625": a comma inside a number that stands in its columns.
bool has_comma_for_point(std::string_view text, Fields fields) {
  return std::any_of(fields.begin(), fields.end(), [&](const FieldFormat& field) {
    const std::string_view number = columns(text, field.start, field.width);
    const std::string_view bare = trim(number);
    return number.size() == field.width && number.starts_with("  ") && is_digit(number.back()) &&
           std::count(bare.begin(), bare.end(), ',') == 1 && !contains_any(bare, " .") &&
           !contains_any(columns(text, field.end(), 1), ",.0123456789");
  });
}

}  // namespace

std::string shift_in_words(int shift) {
  return fmt::format("{} to the {}", std::abs(shift) == 1 ? "one column" : "two columns",
                     shift > 0 ? "right" : "left");
}

SplitCard split_by_columns(std::string_view text, Fields fields) {
  SplitCard card;
  card.values.reserve(fields.size());
  for (const FieldFormat& field : fields) {
    const std::string_view punched = columns(text, field.start, field.width);
    const std::optional<double> number = read_field(punched, field);
    card.values.push_back({field.start, field.end(), trim(punched).empty(), number, number});
  }
  return card;
}

SplitCard split_card(std::string_view text, Fields fields, Fit fit) {
  const std::size_t width = fields.back().end();
  const bool marked = contains_any(columns(text, 0, width), ",\t");
  const Tokens tokens = tokens_of(text);
  const Placement placement = placement_of(tokens, fields);
  const bool in_columns = !marked && !placement.crossing;
  if (in_columns && !placement.shared && !placement.packed && !placement.beyond)
    return by_columns(text, fields);

  const std::string comma_hint =
      "a comma separates values here; write decimals with a point, and no thousands";
  if (marked && has_comma_for_point(text, fields))
    return refusal("there is a comma inside a number", comma_hint);
  const Tokens values = values_of(tokens, fields, fit);
  // Zeros are the same in whichever fields they were meant for.
  const bool zeros = std::all_of(values.begin(), values.end(),
                                 [](const Token& token) { return read_number(token.text) == 0.0; });
  const bool fits =
      values.size() == fields.size() || ((fit == Fit::at_most || zeros) && values.size() < fields.size());
  const int shift = marked ? 0 : shift_of(values, fields);
  SplitCard separated = fits ? by_separators(values, fields, shift) : refusal("", "");

  if (in_columns) {
    SplitCard card = by_columns(text, fields);
    // What stands well past the last field is a remark, even if it would make the count fit.
    const bool remark = placement.beyond && !values.empty() && values.back().start >= width + remark_gap &&
                        trim(columns(text, values.back().start - remark_gap, remark_gap)).empty();
    const bool sound = placement.shared ? blanks_are_zeros(text, fields) && all_numbers(card) && !fits
                                        : !all_numbers(separated) || remark;
    card.doubtful = placement.shared || (fits && remark);
    if (sound && (all_numbers(card) || !fits || !placement.packed)) return card;
  }
  if (fits) return separated;
  if (shift != 0) return shifted(shift);
  return refusal(
      fmt::format("the numbers are not in their columns, and by separators there {} {} where {} {} expected",
                  values.size() == 1 ? "is" : "are", values.size(), fields.size(),
                  fields.size() == 1 ? "is" : "are"),
      contains(text, ',') && values.size() > fields.size() ? comma_hint : "");
}

}  // namespace rotordeck::formats
