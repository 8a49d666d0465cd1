// Cards in fixed columns, and option cards.
#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/card_reader.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

std::string_view keyword_on(const Card& card) {
  const std::string_view text = trim(card.text);
  return text.substr(0, text.find_first_of(" \t,="));
}

std::string columns_of(std::span<const FieldFormat> fields) {
  std::vector<std::string> ranges;
  for (const FieldFormat& field : fields)
    ranges.push_back(fmt::format("{}-{}", field.start + 1, field.end()));
  return join(ranges, ", ");
}

}  // namespace

// Empty if the card is beyond reading.
std::vector<CardValue> CardReader::values_on(const Card& card, std::string_view text,
                                             std::span<const FieldFormat> fields, Fit fit,
                                             std::string_view title) {
  SplitCard split = reading_.options.strict ? split_by_columns(text, fields) : split_card(text, fields, fit);
  if (split.by == SplitCard::By::nothing) {
    log_.error({card.line}, path(""), fmt::format("on the card '{}' {}", title, split.fault),
               split.hint.empty() ? "its fields are in columns " + columns_of(fields) : split.hint);
  } else if (split.shift != 0) {
    log_.warn(
        {card.line}, "",
        fmt::format("this card is shifted {}; it is read by its separators", shift_in_words(split.shift)),
        "move it back: the original would have misread it");
  } else if (split.by == SplitCard::By::separators) {
    trace_.retyped = true;
    log_.warn_once(ValueLog::Habit::separators, {card.line},
                   "this card is not in its columns; it and others like it are read by their separators");
  } else if (split.doubtful) {
    log_.warn({card.line}, "",
              fmt::format("this card is read in columns {}, with blanks as zeros, as the original did",
                          columns_of(fields)),
              "`rotordeck check` shows the values");
  }
  return std::move(split.values);
}

void CardReader::store_field(const Card& card, const CardValue& value, const FieldFormat& field,
                             const Item& item) {
  const Place place = card.place(value.start, value.end);
  const std::string_view text = columns(card.text, value.start, value.end - value.start);
  const bool two_readings = value.plain && value.original != value.plain;
  const std::optional<double> number = reading_.plain ? value.plain : value.original;
  trace_.trailing_blanks = trace_.trailing_blanks || two_readings;
  const auto original = [&] { return value.original ? fmt::format("{}", *value.original) : "an overflow"; };
  const auto hint = [&] {
    return fmt::format("end the number in column {}{}", value.end,
                       field.whole() ? "" : ", or give it a point");
  };
  if (two_readings && !reading_.plain) {
    log_.warn(
        place, path(item.name),
        fmt::format("read as {}, because the original took trailing blanks for zeros; without them it is {}",
                    original(), *value.plain),
        hint());
  } else if (two_readings && !trace_.retyped) {
    log_.warn(
        place, path(item.name),
        fmt::format("read as {}; the original would have taken the trailing blanks for zeros and read {}",
                    *value.plain, original()),
        hint());
  }
  log_.store(item, path(item.name), place, number, text, number ? "" : field.text());
}

void CardReader::card(std::string_view title, std::string_view format, const Items& items) {
  const std::vector<FieldFormat> fields = card_fields(format);
  const Card* card = cursor_.next(title);
  if (card == nullptr) cursor_.ran_out(path(""), fmt::format("the card '{}' ({})", title, format));
  const ValueLog::Mark start = log_.mark();
  if (card->empty) {
    trace_.empty_had_meaning = true;
    if (!reading_.options.strict) {
      log_.warn_once(ValueLog::Habit::empty_card, {card->line},
                     "an empty line is read as a card of zeros, as the original did");
    }
  }
  const std::vector<CardValue> values =
      values_on(*card, card->empty ? "" : card->text, fields, Fit::exact, title);
  if (values.empty() &&
      std::any_of(items.begin(), items.end(), [](const Item& item) { return item.resize; })) {
    throw ReadingEnded();
  }
  for (std::size_t i = 0; i < values.size(); ++i) store_field(*card, values[i], fields[i], items.at(i));
  log_.credit(start, card->empty ? 0 : 1);
}

void CardReader::allow_option_cards() {
  for (const Card* card : cursor_.split_off_options()) options_.push_back({card, upper(keyword_on(*card))});
}

std::vector<const Card*> CardReader::take_options(std::string_view keyword, bool repeats) {
  keywords_.emplace_back(keyword);
  std::vector<const Card*> cards;
  for (OptionCard& option : options_) {
    if (option.keyword != keyword) continue;
    option.used = true;
    if (cards.empty() || repeats) {
      cards.push_back(option.card);
    } else {
      log_.error({option.card->line}, "",
                 fmt::format("{} was already given on line {}", keyword, cards.front()->line->number));
    }
  }
  return cards;
}

// `items_for(n)` gives the items of a card whose last value is its nth.
void CardReader::read_option(const Card& card, std::size_t most,
                             const std::function<Items(std::size_t)>& items_for) {
  const std::vector<FieldFormat> fields = card_fields(option_format);
  const std::string_view keyword = keyword_on(card);
  const std::size_t keyword_end = card.text.find(keyword) + keyword.size();
  std::string text(card.text);
  const std::size_t next = text.find_first_not_of(" \t", keyword_end);
  const std::size_t blanked =
      next != std::string::npos && contains(",=", text[next]) ? next + 1 : keyword_end;
  text.replace(0, blanked, blanked, ' ');
  if (most == 0 && !trim(text).empty() && !looks_numeric(words(text).front())) text.clear();  // a remark

  const ValueLog::Mark start = log_.mark();
  const std::vector<CardValue> values = values_on(card, text, fields, Fit::at_most, keyword);
  if (values.empty()) return;
  std::size_t given = values.size();
  while (given > 0 && (values[given - 1].blank || (given > most && values[given - 1].plain == 0.0))) --given;
  if (given > most) {
    log_.error(card.place(values[given - 1].start, values[given - 1].end), "",
               fmt::format("the card {} takes {} value{}", keyword, most, most == 1 ? "" : "s"));
  }
  const Items items = items_for(std::min(given, most));
  for (std::size_t i = 0; i < items.size(); ++i) store_field(card, values[i], fields[i], items[i]);
  log_.credit(start);
}

void CardReader::flag(std::string_view keyword, std::string_view name, bool& present,
                      std::string_view /*meaning*/) {
  for (const Card* card : take_options(keyword, false)) {
    present = true;
    read_option(*card, 0, [](std::size_t) { return Items(); });
    int given = 0;
    log_.store(value("", given, "", ""), path(name), {card->line}, 1, "");
  }
}

void CardReader::option(std::string_view keyword, bool& present, const Items& items) {
  for (const Card* card : take_options(keyword, false)) {
    present = true;
    read_option(*card, items.size(), [&](std::size_t) { return items; });
  }
}

void CardReader::option_values(std::string_view keyword, std::vector<double>& values, std::size_t most,
                               const Item& each) {
  for (const Card* card : take_options(keyword, false)) {
    read_option(*card, most, [&](std::size_t given) {
      values.assign(std::max<std::size_t>(given, 1), 0);
      return items_like(each, values);
    });
  }
}

void CardReader::visit_options(std::string_view keyword, std::string_view name, const AnyList& list,
                               const ItemsAt& items_at) {
  const std::vector<const Card*> cards = take_options(keyword, true);
  list.resize(cards.size());
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const Scope scope(*this, name, i);
    read_option(*cards[i], items_at(i).size(), [&](std::size_t) { return items_at(i); });
  }
}

}  // namespace rotordeck::formats
