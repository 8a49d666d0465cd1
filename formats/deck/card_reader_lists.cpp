// List-directed records, alone and in groups.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/deck/card_reader.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {

// Fortran passes over the rest of the last line. Numbers there often mean that the record was misread.
void CardReader::check_rest_of_line(ListScanner& scanner, const Card& card, std::string_view title,
                                    bool repeat_left) {
  std::optional<ListValue> rest = scanner.next();
  while (rest && rest->text.empty() && !rest->slash) rest = scanner.next();
  const bool numbers = rest && read_number(rest->text);
  if (reading_.options.strict || !(numbers || repeat_left)) return;
  const Place place = numbers ? card.place(rest->start, card.text.size()) : Place{card.line};
  bool commas_for_points = contains(card.text, ',') && !contains_any(card.text, ".*");
  for (const std::string_view word : words(card.text)) {
    commas_for_points = commas_for_points && std::count(word.begin(), word.end(), ',') <= 1 &&
                        !word.ends_with(',') && !word.starts_with(',');
  }
  if (commas_for_points && words(card.text).size() > 1) {
    return log_.error(
        place, path(""),
        fmt::format("the record '{}' has too many values: its commas seem to be decimal points", title),
        "write decimals with a point, or separate the values with semicolons");
  }
  log_.passed_over();
  log_.warn(
      place, path(""),
      fmt::format("the record '{}' is complete before the end of this line, whose rest is ignored", title),
      commas_for_points ? "a comma separates values; write decimals with a point" : run_on_);
}

// One value for each item, starting on `card`.
std::vector<CardReader::Typed> CardReader::scan_record(const Card* card, std::string_view title,
                                                       const Items& items) {
  const ValueLog::Mark start = log_.mark();
  std::vector<Typed> values;
  ListScanner scanner;
  for (std::size_t cards = 0;; card = cursor_.next("...")) {
    if (card == nullptr) {
      store_record(items, values);  // a slip in what there is may be the cause
      cursor_.ran_out(
          path(items[values.size()].name),
          fmt::format("value {} of {} of the record '{}'", values.size() + 1, items.size(), title), run_on_);
    }
    if (!card->empty && cards++ > 0 && !values.empty() && run_on_.empty()) {
      run_on_ = fmt::format(
          "line {} may be short: it has {} of the {} values of the record '{}', so {} came from line {}",
          values.back().place.line->number, values.size(), items.size(), title,
          path(items[values.size()].name), card->line->number);
    }
    scanner.start_line(card->text);
    while (const std::optional<ListValue> value = scanner.next()) {
      const Place place = card->place(value->start, value->end);
      if (value->repeat < 1 || value->repeat > limits::repeat) {
        log_.error(place, path(items[values.size()].name),
                   fmt::format("a repeat count must be from 1 to {}", limits::repeat));
        throw ReadingEnded();
      }
      const std::size_t wanted = items.size() - values.size();
      const std::size_t given = value->slash ? wanted : static_cast<std::size_t>(value->repeat);
      values.insert(values.end(), std::min(given, wanted), {place, value->text});
      if (given < wanted) continue;
      if (!value->slash) check_rest_of_line(scanner, *card, title, given > wanted);
      if (log_.mark().diagnostics == start.diagnostics) record_cards_ = cards;
      return values;
    }
  }
}

std::optional<double> CardReader::list_number(const Typed& value, const Item& item) const {
  return value.text.empty() ? item.get() : read_number(value.text);
}

void CardReader::store_record(const Items& items, const std::vector<Typed>& values) {
  const ValueLog::Mark start = log_.mark();
  for (std::size_t i = 0; i < values.size(); ++i) {
    log_.store(items[i], path(items[i].name), values[i].place, list_number(values[i], items[i]),
               values[i].text);
  }
  log_.credit(start, std::exchange(record_cards_, 0));
}

void CardReader::record(std::string_view title, const Items& items, std::string_view written_as) {
  if (items.empty()) return;
  until_right([&] { store_record(items, scan_record(cursor_.next(title), title, items)); });
  if (!written_as.empty()) run_on_.clear();  // the original itself wrote these over several lines
}

void CardReader::visit_group(std::string_view title, std::string_view name, const AnyList& list,
                             std::size_t keys, const ItemsAt& items_at) {
  trace_.groups = trace_.empty_had_meaning = true;
  std::map<std::vector<double>, std::size_t> known;
  const auto remember = [&](std::size_t index) {
    const Items items = items_at(index);
    std::vector<double> key;
    for (std::size_t k = 0; k < keys; ++k) key.push_back(items[k].get());
    known[key] = index;
  };
  for (std::size_t i = 0; i < list.size(); ++i) remember(i);

  bool ended = false;
  const auto read_one = [&] {
    const Card* card = cursor_.next("");
    if (card == nullptr)
      cursor_.ran_out(path(name), fmt::format("the {}, or the empty line that ends them", title));
    ended = card->empty;
    if (ended) return;
    const ValueLog::Mark start = log_.mark();
    const std::size_t fresh = list.size();
    list.resize(fresh + 1);
    std::vector<Typed> values;
    std::vector<double> key;
    {
      const Scope scope(*this, name, fresh);
      const Items items = items_at(fresh);
      values = scan_record(card, title, items);
      for (std::size_t k = 0; k < keys; ++k) key.push_back(list_number(values[k], items[k]).value_or(0));
    }
    const auto earlier = known.find(key);
    const std::size_t index = earlier == known.end() ? fresh : earlier->second;
    const Scope scope(*this, name, index);
    store_record(items_at(index), values);
    if (index != fresh || log_.failed_since(start)) return list.resize(fresh);
    remember(index);
  };
  while (!ended) until_right(read_one);
}

}  // namespace rotordeck::formats
