#include "formats/deck/value_log.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/card_cursor.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

// What a typist or a scanner most likely meant.
std::string repair_of(std::string_view text) {
  constexpr std::string_view letters = "OolI|SB";
  constexpr std::string_view digits = "0011158";
  std::string repaired(text);
  char letter = 0;
  for (char& c : repaired) {
    if (!contains(letters, c)) continue;
    letter = c;
    c = digits[letters.find(c)];
  }
  if (letter != 0 && read_number(repaired)) {
    return fmt::format("the letter {} may stand for the digit {}: did you mean {}?", letter,
                       digits[letters.find(letter)], repaired);
  }
  if (contains(text, ',')) return "write decimals with a point, and no thousands";
  if (std::count(text.begin(), text.end(), '.') > 1)
    return "a number has one decimal point, and no thousands";
  return {};
}

}  // namespace

void ValueLog::store(const Item& item, std::string name, const Place& place, std::optional<double> number,
                     std::string_view text, std::string_view format) {
  if (document_.fields.size() >= limits::values || listed_ > limits::values) {
    error(place, name, fmt::format("the deck has more than the limit of {} values", limits::values));
    throw ReadingEnded();
  }
  if (item.resize && number) {
    if (reading_.recount && reading_.recount->index == trace_.counts.size())
      *number += reading_.recount->change;
    trace_.counts.push_back(document_.fields.size());
    trace_.count_values.push_back(item.admits(*number) ? static_cast<int>(*number) : 0);
    listed_ += static_cast<std::size_t>(trace_.count_values.back());
  }
  if (number && item.admits(*number)) {
    if (listed_ <= limits::values) item.set(*number);
  } else if (number && deferring_) {
    deferred_.push_back(
        {{Severity::error, place, name, item.refusal(*number)}, item.whole() && *number != 0});
  } else {
    if (number) {
      error(place, name, item.refusal(*number));
    } else {
      error(place, name,
            fmt::format("expected {} number{}{}, but found {} ({})", item.whole() ? "a whole" : "a",
                        format.empty() ? "" : " in ", format, quote(trim(text)), item.meaning),
            repair_of(trim(text)));
    }
    if (item.resize) throw ReadingEnded();
  }
  document_.fields.push_back({std::move(name), place, item.unit});
}

void ValueLog::error(Place place, std::string field, std::string message, std::string hint) {
  document_.diagnostics.push_back(
      {Severity::error, std::move(place), std::move(field), std::move(message), std::move(hint)});
  --score_;
  if (++errors_ >= limits::faults || reading_.options.glance) throw ReadingEnded();
}

void ValueLog::warn(Place place, std::string field, std::string message, std::string hint) {
  if (++warnings_ > limits::faults) return;
  if (warnings_ == limits::faults) hint = "further warnings are not shown";
  document_.diagnostics.push_back(
      {Severity::warning, std::move(place), std::move(field), std::move(message), std::move(hint)});
}

void ValueLog::warn_once(Habit habit, const Place& place, std::string_view message) {
  const auto bit = static_cast<std::size_t>(habit);
  if (!habits_[bit]) warn(place, "", std::string(message));
  habits_.set(bit);
}

void ValueLog::credit(const Mark& start, std::size_t cards) {
  if (failed_since(start) || !deferred_.empty()) return;
  score_ += static_cast<std::ptrdiff_t>(cards);
  if (score_ > 0) document_.progress = std::max(document_.progress, static_cast<std::size_t>(score_));
}

std::string ValueLog::take_back(const Mark& start) {
  std::string text;
  for (std::size_t i = start.diagnostics; i < document_.diagnostics.size(); ++i)
    text += to_string(document_.diagnostics[i]);
  document_.diagnostics.resize(start.diagnostics);
  document_.fields.resize(start.fields);
  errors_ = start.errors;
  return text;
}

void ValueLog::settle_limits(const Mark& start, bool stop_card) {
  std::vector<Deferred> faults = std::exchange(deferred_, {});
  if (stop_card && !document_.fields.empty()) {
    // A refused number was never stored, and the zero left in its place only looks like a stop.
    const LinePtr last_card = document_.fields.back().place.line;
    std::erase_if(faults,
                  [&](const Deferred& d) { return !d.could_hide_stop || d.fault.place.line != last_card; });
    document_.fields.resize(start.fields);
    while (!trace_.counts.empty() && trace_.counts.back() >= start.fields) {
      trace_.counts.pop_back();
      trace_.count_values.pop_back();
    }
  }
  for (Deferred& deferred : faults) error(deferred.fault.place, deferred.fault.field, deferred.fault.message);
}

}  // namespace rotordeck::formats
