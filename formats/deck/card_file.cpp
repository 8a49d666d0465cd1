#include "formats/deck/card_file.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::size_t data_columns = 72;
constexpr std::string_view separators = " \t,;\"";

std::string_view first_word(std::string_view text) {
  text = columns(text, text.find_first_not_of(separators));
  return text.substr(0, text.find_first_of(separators));
}

bool is_comment(std::string_view text) {
  const std::string_view bare = trim(text);
  if (bare.empty() || is_digit(bare.front())) return false;
  if (contains("#!*%'", bare.front()) || bare.starts_with("--") || bare.starts_with("//")) return true;
  if (bare.front() == ';' && !first_word(bare).empty() && !looks_numeric(first_word(bare))) return true;
  if (upper(text.front()) == 'C' && (text.size() == 1 || !(is_letter(text[1]) || is_digit(text[1]))))
    return true;
  const std::string word = upper(first_word(bare));
  return word == "SEP=" || word == "REM" || word == "COMMENT" || word == "END" || word == "EOF" ||
         word == "EOD";
}

// ---- Sequence numbers

struct SequenceNumber {
  std::string_view label;
  double number = 0;
};

// Columns 73-80 as an optional label and digits.
std::optional<SequenceNumber> sequence_number(std::string_view text) {
  if (text.size() <= data_columns || text.size() > 80) return std::nullopt;
  const std::string_view field = trim(text.substr(data_columns));
  const std::size_t digits = field.find_last_not_of("0123456789") + 1;
  const std::string_view label = field.substr(0, digits);
  const bool set_apart = text.substr(data_columns - 2, 2) == "  " && (text[69] == ' ' || text.size() > 75);
  if (!label.empty() && (!is_letter(label.front()) || contains_any(label, "+.,"))) return std::nullopt;
  if (!set_apart &&
      (text.size() < 76 || (label.empty() && text[data_columns] != '0' && text[data_columns] != ' '))) {
    return std::nullopt;
  }
  return SequenceNumber{label, read_number(field.substr(digits)).value_or(0)};
}

// Free-form data may reach column 80 too, so a number there counts only if most cards have one, or if it
// stands far from the rest.
void remove_sequence_numbers(CardFile& file) {
  std::size_t numbered = 0;
  std::size_t punched = 0;
  for (const Card& card : file.cards) {
    if (sequence_number(card.text)) ++numbered;
    if (!card.text.empty()) ++punched;
  }
  const bool throughout = numbered > 1 && 2 * numbered > punched;
  std::optional<SequenceNumber> previous;
  for (Card& card : file.cards) {
    const std::optional<SequenceNumber> present = sequence_number(card.text);
    if (!present || !(throughout || trim(card.text.substr(data_columns - 6, 6)).empty())) continue;
    if (previous && previous->label == present->label && present->number < previous->number &&
        file.warnings.empty()) {
      file.warnings.push_back(
          {Severity::warning, card.place(data_columns, card.text.size()), "",
           fmt::format("sequence number {} follows {}: the cards may be shuffled", present->number,
                       previous->number),
           "they are read in the order given; sort them by columns 73-80 if that is wrong"});
    }
    previous = present;
    card.text = trim_right(card.text.substr(0, data_columns));
  }
}

// ---- What spreadsheets do

bool has_semicolon_separator(std::string_view text) {
  const std::size_t semicolon = text.find(';');
  if (semicolon == std::string_view::npos || words(text.substr(0, semicolon)).size() > 1) return false;
  const std::string_view after = first_word(text.substr(semicolon));
  return after.empty() || looks_numeric(after);
}

bool between_digits(std::string_view text, std::size_t at) {
  return at > 0 && at + 1 < text.size() && is_digit(text[at - 1]) && is_digit(text[at + 1]);
}

// True if the comma at `at` cannot be setting off thousands.
bool plainly_decimal(std::string_view text, std::size_t at) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789", at + 1), text.size());
  return between_digits(text, at) &&
         (end - at != 4 || (text[at - 1] == '0' && (at == 1 || !is_digit(text[at - 2]))));
}

// Semicolons say so. Without them it takes a file with no point, and either tabs between the values or
// a long column of single ones.
bool uses_decimal_commas(const std::vector<Card>& cards) {
  bool points = false;
  bool tabs = false;
  bool single_values = cards.size() >= 8;
  bool decimal = false;
  for (const Card& card : cards) {
    if (has_semicolon_separator(card.text)) return true;
    const std::size_t comma = card.text.find(',');
    points = points || contains(card.text, '.');
    if (points) continue;
    tabs = tabs || contains(trim(card.text), '\t');
    single_values = single_values && !contains_any(trim(card.text), " \t") && comma == card.text.rfind(',');
    decimal = decimal || (comma != std::string_view::npos && plainly_decimal(card.text, comma));
  }
  return !points && decimal && (tabs || single_values);
}

std::string without_spreadsheet_marks(std::string_view card, bool decimal_commas) {
  std::string text(card);
  for (std::size_t start = 0; decimal_commas && start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" \t;", start), text.size());
    const std::string_view word = std::string_view(text).substr(start, end - start);
    const bool one_comma = std::count(word.begin(), word.end(), ',') == 1;
    // With a point as well, as in 1.234,5, the two points that result are refused.
    if (one_comma && (contains(card, ';') || !contains(word, '.'))) text[start + word.find(',')] = '.';
    start = end + 1;
  }
  if (decimal_commas) {
    text.resize(text.find_last_not_of("; \t") + 1);  // rows are padded to the widest
    std::replace(text.begin(), text.end(), ';', ',');
  }
  std::replace(text.begin(), text.end(), '"', ' ');
  return std::string(trim_right(text));
}

// Takes out the comments, and the words above the first number.
void set_text_aside(CardFile& file) {
  bool data_seen = false;
  std::erase_if(file.cards, [&](const Card& card) {
    if (is_comment(card.text)) return true;
    const std::string_view word = first_word(card.text);
    if (data_seen || word.empty()) return false;
    data_seen = looks_numeric(word) || word == "/";
    if (!data_seen) file.title.push_back(card.line);
    return !data_seen;
  });
}

void prepare(CardFile& file, const Lines& lines, bool strict) {
  file.cards.reserve(lines.size());
  for (const LinePtr& line : lines) file.cards.push_back({line, line->text, line->text.empty()});
  if (strict) return;
  remove_sequence_numbers(file);
  set_text_aside(file);
  file.decimal_commas = file.decimal_commas || uses_decimal_commas(file.cards);
  bool told = false;
  for (Card& card : file.cards) {
    card.empty = first_word(card.text).empty();
    if (!file.decimal_commas && !contains(card.text, '"')) continue;
    if (file.decimal_commas && !told && contains(card.text, ',')) {
      file.warnings.push_back(
          {Severity::warning, {card.line}, "", "commas are read as decimal points, here and below"});
      told = true;
    }
    card.text = file.rewritten.emplace_back(without_spreadsheet_marks(card.text, file.decimal_commas));
  }
}

}  // namespace

const CardFile* CardFiles::find(std::string_view name) {
  auto known = files_.find(name);
  if (known == files_.end()) {
    std::optional<Lines> named;
    if (!name.empty() && source_.named_file) named = source_.named_file(name);
    const std::optional<Lines>& lines = name.empty() ? source_.text : named;
    known = files_.try_emplace(std::string(name)).first;
    if (lines) {
      CardFile& file = known->second.emplace();
      file.decimal_commas = decimal_commas_;
      prepare(file, *lines, strict_);
      decimal_commas_ = file.decimal_commas;
      const auto last =
          std::find_if(file.cards.rbegin(), file.cards.rend(), [](const Card& card) { return !card.empty; });
      if (last != file.cards.rend()) {
        file.end = {last->line};
      } else {
        file.end = lines->empty()
                       ? place_named(name.empty() ? source_.path : source_.path + '/' + std::string(name))
                       : Place{lines->back()};
      }
    }
  }
  return known->second ? &*known->second : nullptr;
}

bool looks_numeric(std::string_view word) {
  if (word.empty() || word.front() == '=') return false;
  if (word.size() <= 2 && word.find_first_not_of("OolI.") == std::string_view::npos) return true;
  const auto numeric =
      std::count_if(word.begin(), word.end(), [](char c) { return is_digit(c) || contains("+-.*", c); });
  const bool slips_only = word.find_first_not_of("0123456789+-.*/#!EeDdOolI") == std::string_view::npos;
  return std::any_of(word.begin(), word.end(), is_digit) &&
         (slips_only || 3 * static_cast<std::size_t>(numeric) >= 2 * word.size());
}

bool has_word(std::string_view text) {
  return std::search_n(text.begin(), text.end(), 3, true, [](char c, bool) { return is_letter(c); }) !=
         text.end();
}

std::string title_of(const Lines& lines) {
  for (const LinePtr& line : lines) {
    std::string_view text = line->text;
    if (sequence_number(text) && trim(text.substr(data_columns - 2, 2)).empty())
      text = text.substr(0, data_columns);
    text = trim(text.substr(0, text.find_last_not_of(" \t,;") + 1));
    if (!text.empty() && !is_comment(line->text)) return std::string(text);
  }
  return {};
}

}  // namespace rotordeck::formats
