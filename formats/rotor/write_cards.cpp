#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/fortran/input.hpp"
#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/rotor/train_keys.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::size_t card_width = 100;

// The shortest number in `unit` that gives exactly `value` when it is read and divided into `parts`.
std::optional<std::string> spell(double value, Unit unit, int parts = 1) {
  for (const int digits : {6, 9, 12}) {
    std::string text = fmt::format("{:.{}g}", value * parts / unit.size, digits);
    if (formats::read_number(text).value_or(0) * unit.size / parts == value) return text;
  }
  return std::nullopt;
}

std::string on_one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::string as_word(const std::string& text) {
  const bool curly = text.starts_with("\xE2\x80");  // it may open with a typographic quote
  if (!text.empty() && on_one_line(text) == text && !formats::contains_any(text, " ,=#!\"") && !curly)
    return text;
  std::string quoted = "\"";
  for (const char c : on_one_line(text)) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

class CardWriter {
 public:
  explicit CardWriter(const Json& tree)
      : tree_(tree), units_(units_named(tree["report_units"].get<std::string>())) {}

  std::string write() {
    for (const Setting& setting : settings()) {
      const std::string path(setting.path);
      if (!tree_.contains(path)) continue;
      const std::string value = setting.several
                                    ? formats::join(tree_[path].get<std::vector<std::string>>(), " ")
                                    : on_one_line(tree_[path]);
      text_ += fmt::format("{} {}\n", setting.keyword, value);
    }
    bool first_analysis = true;
    for (const Record& record : records()) {
      const std::string path(record.path);
      const Json& holder = record.placement == Placement::analysis ? tree_["analyses"] : tree_;
      if (!holder.contains(path)) continue;
      if (record.placement != Placement::analysis || std::exchange(first_analysis, false)) text_ += '\n';
      if (record.placement == Placement::analysis) {
        card(record, holder[path]);
      } else if (record.keyword == "shaft") {
        shafts(record, holder[path]);
      } else {
        for (const auto& item : holder[path].items()) {
          card(record, item.value(), record.placement == Placement::named ? " " + as_word(item.key()) : "");
        }
      }
    }
    return std::move(text_);
  }

 private:
  // A run of equal elements goes on one card.
  void shafts(const Record& record, const Json& elements) {
    const auto section = [](Json element) {
      element.erase("from");
      element.erase("to");
      return element;
    };
    for (std::size_t first = 0; first < elements.size();) {
      Json values = section(elements[first]);
      if (values.contains("at")) {
        card(record, values);
        ++first;
        continue;
      }
      const int node = elements[first]["from"];
      int run = 1;
      const bool tapered = values.contains("od_right") || values.contains("id_right");
      while (!tapered && first + run < elements.size() &&
             elements[first + run].value("from", -1) == node + run &&
             section(elements[first + run]) == values) {
        ++run;
      }
      const auto total =
          run > 1 ? spell(values["length"], deck_unit(Quantity::length, units_), run) : std::nullopt;
      if (total) values.erase("length");
      for (int i = 0; i < (total ? 1 : run); ++i) {
        card(record, values,
             fmt::format(" from={}", node + i) +
                 (total ? fmt::format(" elements={} length={}", run, *total) : ""));
      }
      first += run;
    }
  }

  void card(const Record& record, const Json& values, const std::string& opening = {}) {
    line_start_ = text_.size();
    text_.append(record.keyword).append(opening);
    keys(record, values);
    for (const std::string_view design : designs_within(record)) {
      if (!values.contains(std::string(design))) continue;
      if (design == "damper") append(" type=damper");
      keys(record_named(design), values[std::string(design)]);
    }
    text_ += '\n';
    if (values.contains("pedestal")) card(record_named("pedestal"), values["pedestal"]);
  }

  void keys(const Record& record, const Json& values) {
    for (const Key& plain : record.keys) {
      const Key key = key_acting_on(plain, values.value("on", ""));
      const std::string name(key.name);
      if (!values.contains(name)) continue;
      const Json& value = values[name];
      if (key.default_value && !lacks_partner(name, values) &&
          (value.is_boolean() ? value == (*key.default_value != 0) : value == *key.default_value))
        continue;
      if (!value.is_array()) {
        append(fmt::format(" {}={}", name, word(key, value)));
        continue;
      }
      if (values.contains("k_tilt")) continue_card();  // each column of a table starts a line
      list(key, value);
    }
  }

  // A kyy of 0 beside a kxx is written out, since leaving it out looks like a slip.
  static bool lacks_partner(const std::string& name, const Json& values) {
    if (name.size() != 3 || (!name.ends_with("xx") && !name.ends_with("yy"))) return false;
    return values.value(name.front() + std::string(name.ends_with("xx") ? "yy" : "xx"), Json(0)) != 0;
  }

  // All in one unit, and so that no comma can be taken for a mark of thousands.
  void list(const Key& key, const Json& values) {
    const bool in_model_units = std::any_of(values.begin(), values.end(), [&](const Json& value) {
      return !spell(value, deck_unit(key.quantity, units_));
    });
    std::string last;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::string next = word(key, values[i], in_model_units && values[i] != 0);
      const bool grouped =
          last.size() < 3 && last != "0" && next.size() >= 3 && next.find_first_not_of("0123456789") >= 3;
      append((i == 0 ? fmt::format(" {}=", key.name) : grouped && !key.whole() ? ", " : ",") + next);
      last = next.substr(next.starts_with('-') ? 1 : 0);
    }
  }

  void continue_card() {
    text_ += "\n+";
    line_start_ = text_.size() - 1;
  }

  // `piece` starts with its separator.
  void append(std::string piece) {
    if (text_.size() - line_start_ + piece.size() > card_width) {
      continue_card();
      piece.front() = ' ';
    }
    text_ += piece;
  }

  std::string word(const Key& key, const Json& value, bool in_model_units = false) const {
    if (value.is_string()) return as_word(value);
    if (value.is_boolean()) return value == true ? "yes" : "no";
    const double number = value;
    const Unit unit = deck_unit(key.quantity, units_);
    if (auto text = spell(number, unit); text && (!in_model_units || unit.size == 1)) return std::move(*text);
    const bool rate = key.quantity == Quantity::speed || key.quantity == Quantity::frequency;
    return fmt::format("{}{}", number, unit.size == 1 ? "" : rate ? "rad/s" : "SI");
  }

  const Json& tree_;
  Units units_;
  std::string text_;
  std::size_t line_start_ = 0;
};

}  // namespace

std::string write_keyword_cards(const Json& tree) {
  return CardWriter(tree).write();
}

}  // namespace rotordeck::rotor
