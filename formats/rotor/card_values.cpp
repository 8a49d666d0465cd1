#include "formats/rotor/card_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

struct TypedNumber {
  double number = 0;
  formats::Place place{};
  Word unit{};          // empty if the number is bare
  bool joined = false;  // no blank stands before the unit
};

bool read_flag(const Word& word) {
  const std::string text = formats::upper(word.text);
  if (text == "YES" || text == "TRUE" || text == "ON") return true;
  if (text == "NO" || text == "FALSE" || text == "OFF") return false;
  throw DeckError(word.place, "expected yes or no");
}

std::vector<TypedNumber> typed_numbers(const std::vector<Word>& words) {
  std::vector<TypedNumber> numbers;
  for (const Word& word : words) {
    const auto found = split_measurement(word.text);
    if (found && (numbers.empty() || !word.text.starts_with("1/"))) {
      numbers.push_back({.number = found->number,
                         .place = word.place,
                         .unit = {std::string(found->unit), word.place},
                         .joined = !found->unit.empty()});
    } else if (numbers.empty() ||
               (!found && !word.text.empty() && formats::contains("0123456789+.", word.text[0]))) {
      throw DeckError(word.place, formats::quote(word.text) + " is not a number");
    } else if (Word& unit = numbers.back().unit; unit.text.empty()) {
      unit = word;
    } else {
      unit.text += ' ' + word.text;
    }
  }
  return numbers;
}

std::size_t leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

// Whether the two words could be one number with its thousands set off, as in 3,600 or 3 000.
bool could_be_thousands(const Word& left, const Word& right) {
  const std::string_view head = formats::columns(left.text, left.text.find_first_not_of("+-"));
  return !head.empty() && head.size() <= 3 && leading_digits(head) == head.size() && head.front() != '0' &&
         leading_digits(right.text) == 3 && left.place.line == right.place.line &&
         right.place.first == left.place.last + 2;
}

// Nobody writes 50 as 050, so that is refused. 3,600 may well be a list of two, and stays one.
void check_thousands(const Key& key, const std::vector<Word>& words, Draft& draft) {
  const bool plain_thousands =
      std::ranges::any_of(words, [](const Word& word) { return leading_digits(word.text) > 3; });
  for (std::size_t i = 1; i < words.size(); ++i) {
    const Word &left = words[i - 1], &right = words[i];
    if (!could_be_thousands(left, right)) continue;
    const formats::Place both(left.place.line, left.place.first, right.place.last);
    const bool comma = both.line->text[left.place.last] == ',';
    const std::string hint = fmt::format("for one number write {}{}", left.text, right.text);
    if (right.text.front() == '0')
      throw DeckError(both, fmt::format("a {} separates values, not thousands", comma ? "comma" : "blank"),
                      hint);
    const bool open_list = key.type == Type::numbers || key.type == Type::column;
    if (comma && open_list && key.quantity != Quantity::degrees && !plain_thousands && left.text.size() < 3) {
      return draft.warn(both, fmt::format("this is read as two values, {} and {}", left.text, right.text),
                        hint + "; for two, put a blank after the comma");
    }
  }
}

// In stored decks "40Hz" and "2SI" hold for their own number alone, so they still do.
bool holds_for_one_number(const Key& key, const TypedNumber& value) {
  const std::string unit = formats::upper(value.unit.text);
  const bool rate = key.quantity == Quantity::speed || key.quantity == Quantity::frequency;
  return value.joined &&
         (unit == "SI" || (rate && (unit == "HZ" || unit == "RAD/S" || unit == "RPM" || unit == "CPM")));
}

// A unit holds for its number, and for the bare numbers before it.
std::vector<double> in_model_units(const Key& key, const std::vector<TypedNumber>& numbers, Draft& draft) {
  const Unit usual = deck_unit(key.quantity, draft.units);
  std::vector<double> values(numbers.size());
  Conversion carried{.size = usual.size};
  bool carrying = false;
  const TypedNumber* bare = nullptr;
  const TypedNumber* unusual = nullptr;
  for (std::size_t i = numbers.size(); i-- > 0;) {
    const TypedNumber& typed = numbers[i];
    if (typed.unit.text.empty()) {
      values[i] = carried(typed.number);
      if (!carrying && typed.number != 0) bare = &typed;
      continue;
    }
    const Conversion own = to_model_unit(typed.unit.text, key.quantity);
    if (!own.ok()) throw DeckError(typed.unit.place, own.fault, unit_hint(key.quantity));
    values[i] = own(typed.number);
    if (std::abs(own.size / usual.size - 1) > 1e-12) unusual = &typed;
    carrying = !holds_for_one_number(key, typed);
    carried = carrying ? own : Conversion{.size = usual.size};
  }
  if (bare != nullptr && unusual != nullptr) {
    draft.warn(bare->place,
               fmt::format("{:g} is read in {}, not in {}", bare->number, usual.name, unusual->unit.text),
               "for the whole list, write the unit once after the last value, with a blank before it");
  }
  return values;
}

// The limits of the other keys are checked in the tree, which a shorthand never reaches.
void check_shorthand(const Key& key, double value, const formats::Place& place) {
  if (!key.shorthand || key.type == Type::column) return;
  if (!(value >= key.lowest && value <= key.highest) || (key.whole() && value != std::floor(value)))
    throw DeckError(place, fmt::format("expected a {}number, {}", key.whole() ? "whole " : "", key.limits()));
}

[[noreturn]] void refuse_second_value(const Key& key, const formats::Place& place) {
  throw DeckError(place, formats::quote(key.name) + " takes one value",
                  key.type == Type::text ? "text with blanks or commas needs quotes"
                                         : "a comma or a blank separates values; write 1500 and 1.5");
}

}  // namespace

void read_values(const Key& key, const Assignment& assignment, Entry& entry, Draft& draft) {
  const std::string name(key.name);
  const std::vector<Word>& words = assignment.values;
  if (entry.values.contains(name))
    throw DeckError(assignment.key.place, formats::quote(name) + " is given twice");
  if (key.type == Type::text || key.type == Type::flag) {
    if (words.size() > 1) refuse_second_value(key, words[1].place);
    entry.set(name, key.type == Type::text ? Json(words[0].text) : Json(read_flag(words[0])), words[0].place);
    ++draft.document.progress;
    return;
  }
  check_thousands(key, words, draft);
  const std::vector<TypedNumber> numbers = typed_numbers(words);
  const bool list = key.list() || (key.type == Type::column && numbers.size() > 1);
  if (!list && numbers.size() > 1) refuse_second_value(key, numbers[1].place);
  const std::vector<double> values = in_model_units(key, numbers, draft);
  for (std::size_t i = 0; i < values.size(); ++i) {
    check_shorthand(key, values[i], numbers[i].place);
    entry.places.push_back(
        {list ? formats::indexed(name, i) : name, numbers[i].place, model_unit(key.quantity).name});
  }
  entry.values[name] = list ? Json(values) : Json(values[0]);
  draft.document.progress += values.size();
}

}  // namespace rotordeck::rotor
