// The typed answers of a BASIC program.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/card_reader.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// A trailing # or ! only chooses the precision, and an exponent needs its letter.
std::optional<double> basic_number(std::string_view text) {
  if (text.empty()) return 0.0;
  if (contains("#!", text.back())) text.remove_suffix(1);
  const std::size_t sign = text.find_first_of("+-", 1);
  if (sign != std::string_view::npos && !is_letter(text[sign - 1])) return std::nullopt;
  return read_number(text);
}

// "4,8" is as likely one number as two.
bool could_be_decimal_comma(std::string_view text) {
  return std::count(text.begin(), text.end(), ',') == 1 && !contains_any(text, " \t.") &&
         !text.ends_with(',');
}

}  // namespace

std::optional<CardReader::Typed> CardReader::next_answer(std::string_view prompt) {
  if (answers_.empty()) {
    const Card* card = cursor_.next(prompt);
    if (card == nullptr) return std::nullopt;
    if (card->empty) return Typed{{card->line}, {}};
    const std::string_view whole = trim(card->text);
    const Typed line{card->place(card->text.size() - whole.size(), card->text.size()), whole};
    record_cards_ = 1;
    if (reading_.options.strict || !contains_any(whole, " \t,") || could_be_decimal_comma(whole)) return line;

    ListScanner scanner;
    scanner.start_line(card->text);
    while (const std::optional<ListValue> value = scanner.next()) {
      const std::string_view text = card->text.substr(value->start, value->end - value->start);
      if (!answers_.empty() && text != "," && !looks_numeric(text)) break;  // a remark
      answers_.push_back({card->place(value->start, value->end), text == "," ? "" : text});
    }
    while (answers_.size() > 1 && answers_.back().text.empty()) answers_.pop_back();
    std::reverse(answers_.begin(), answers_.end());
    if (answers_.size() > 1) {
      record_cards_ = 0;
      log_.warn_once(ValueLog::Habit::several_answers, {card->line},
                     "this line holds several answers; it and others like it are read by their separators");
    }
  }
  Typed answer = std::move(answers_.back());
  answers_.pop_back();
  return answer;
}

void CardReader::answer(std::string_view prompt, const Item& item) {
  until_right([&] {
    const std::optional<Typed> typed = next_answer(prompt);
    if (!typed) cursor_.ran_out(path(item.name), fmt::format("the answer to '{}'", prompt));
    const ValueLog::Mark start = log_.mark();
    if (typed->text.empty() && !at_terminal()) {
      trace_.empty_had_meaning = true;
      if (!reading_.options.strict) {
        log_.warn_once(ValueLog::Habit::empty_card, typed->place,
                       "an empty line is read as the answer 0, as the original did");
      }
    }
    log_.store(item, path(item.name), typed->place, basic_number(typed->text), typed->text);
    log_.credit(start, std::exchange(record_cards_, 0));
  });
}

void CardReader::menu(std::string_view prompt, const Item& item, bool optional) {
  while (const std::optional<Typed> typed = next_answer(prompt)) {
    const std::size_t cards = std::exchange(record_cards_, 0);
    if (typed->text.empty()) continue;
    const std::optional<double> number = basic_number(typed->text);
    const ValueLog::Mark start = log_.mark();
    if (number && item.admits(std::floor(*number))) {
      log_.store(item, path(item.name), typed->place, std::floor(*number), typed->text);
      return log_.credit(start, cards);
    }
    if (at_terminal()) continue;
    if (!number && looks_numeric(typed->text)) {
      log_.store(item, path(item.name), typed->place, std::nullopt, typed->text);
      throw ReadingEnded();
    }
    log_.passed_over();
    if (reading_.options.glance) log_.error(typed->place, path(item.name), "is no answer to this menu");
    log_.warn_once(ValueLog::Habit::passed_over, typed->place,
                   fmt::format("{} is passed over, as the original did: {} must be {}", quote(typed->text),
                               path(item.name), item.limits()));
  }
  if (!optional) cursor_.ran_out(path(item.name), fmt::format("the answer to '{}'", trim(prompt)));
  item.set(0);
}

}  // namespace rotordeck::formats
