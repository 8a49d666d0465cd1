#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "formats/fortran/input.hpp"
#include "formats/rotor/keyword_card.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::FieldPlace;
using formats::quote;

bool same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return formats::upper(x) == formats::upper(y); });
}

// The item that `word` names, in any letter case.
template <class Item>
const Item* find_named(const std::vector<Item>& items, std::string_view Item::*name, std::string_view word) {
  const auto found =
      std::find_if(items.begin(), items.end(), [&](const Item& item) { return same_word(item.*name, word); });
  return found == items.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_unknown(const Word& word, std::string_view kind,
                                 const std::vector<std::string>& known) {
  const std::string hint = formats::suggestion(word.text, known);
  throw DeckError(word.place, fmt::format("unknown {} {}", kind, quote(word.text)),
                  hint.empty() ? fmt::format("the {}s are {}", kind, formats::join(known, ", ")) : hint);
}

// One card's values in model units, and their places under names relative to the card.
struct Entry {
  Json values = Json::object();
  std::vector<FieldPlace> places{};
  formats::Place card;

  // Removes a shorthand; null if it was not given.
  Json take(const std::string& key) {
    Json value = values.contains(key) ? values[key] : Json();
    values.erase(key);
    return value;
  }

  // Sets `key`, unless the card does, as coming from the shorthand `origin`.
  void derive(const std::string& key, const Json& value, std::string_view origin, Quantity quantity) {
    if (values.contains(key)) return;
    values[key] = value;
    places.push_back({key, place_of(origin), model_unit(quantity).name});
  }

  formats::Place place_of(std::string_view key) const {
    const auto found = std::find_if(places.begin(), places.end(), [&](const FieldPlace& place) {
      return place.name.substr(0, place.name.find('[')) == key;
    });
    return found == places.end() ? card : found->place;
  }
};

class CardReader {
 public:
  explicit CardReader(formats::Document& document) : document_(document) {}

  void read(const formats::Lines& lines) {
    const auto [keyword, rest] = split_keyword(lines.front());
    if (const Setting* setting = find_named(settings(), &Setting::keyword, keyword.text)) {
      return read_setting(*setting, lines, rest);
    }
    const Record* record = find_named(records(), &Record::keyword, keyword.text);
    if (record == nullptr) {
      std::vector<std::string> known;
      for (const Setting& setting : settings()) known.emplace_back(setting.keyword);
      for (const Record& other : records()) known.emplace_back(other.keyword);
      refuse_unknown(keyword, "keyword", known);
    }
    numbers_read_ = true;
    ++document_.progress;
    read_record(*record, parse_card(lines));
  }

  Json tree = Json::object();

 private:
  void read_setting(const Setting& setting, const formats::Lines& lines, Word value) {
    const std::string path(setting.path);
    if (tree.contains(path))
      throw DeckError(value.place, fmt::format("there is a {} card already", setting.keyword));
    if (setting.choices.empty()) {
      for (std::size_t i = 1; i < lines.size(); ++i) {
        value.text += fmt::format(" {}", formats::trim(formats::trim(lines[i]->text).substr(1)));
      }
    } else {
      const KeywordCard card = parse_card(lines);
      const auto choice =
          std::find_if(setting.choices.begin(), setting.choices.end(), [&](const std::string& name) {
            return card.leading.size() == 1 && card.assignments.empty() &&
                   same_word(name, card.leading[0].text);
          });
      if (choice == setting.choices.end()) {
        throw DeckError(value.place, "expected " + formats::join(setting.choices, " or "),
                        formats::suggestion(value.text, setting.choices));
      }
      value.text = *choice;
    }
    if (setting.keyword == "units") {
      if (numbers_read_)
        throw DeckError(value.place, "the units card must come before any card with numbers");
      units_ = value.text == "si" ? Units::si : Units::inch_pound;
    }
    tree[path] = value.text;
    document_.fields.push_back({path, value.place});
    ++document_.progress;
  }

  void read_record(const Record& record, const KeywordCard& card) {
    const std::size_t names = record.placement == Placement::named ? 1 : 0;
    if (card.leading.size() < names) throw DeckError(card.keyword.place, "expected a name after the keyword");
    if (card.leading.size() > names) throw DeckError(card.leading[names].place, "expected key=value");
    Entry entry{.card = card.keyword.place};
    for (const Assignment& assignment : card.assignments) assign(record, assignment, entry);
    if (takes_pedestal(record) || record.placement == Placement::pedestal) expand_coefficients(entry);
    if (record.keyword == "disk") expand_plain_disk(entry);
    if (record.keyword == "shaft") return add_elements(record, entry);

    const std::string path(record.path);
    if (record.placement == Placement::list) return append(record, entry);
    if (record.placement == Placement::analysis)
      return put(tree["analyses"][path], "analyses." + path, entry);
    if (record.placement == Placement::named) {
      material_ = card.leading[0].text;
      if (tree[path].size() > most_names) throw DeckError(entry.card, "there are too many materials");
      return put(tree[path][material_], path + "." + material_, entry);
    }
    if (last_support_.empty()) throw DeckError(entry.card, "a pedestal must follow its bearing or seal");
    Json& supports = tree[last_support_];
    put(supports.back()[path], formats::indexed(last_support_, supports.size() - 1) + "." + path, entry);
  }

  void assign(const Record& record, const Assignment& assignment, Entry& entry) {
    const Key* key = find_named(record.keys, &Key::name, assignment.key.text);
    if (key == nullptr) {
      std::vector<std::string> known;
      for (const Key& other : record.keys) known.emplace_back(other.name);
      refuse_unknown(assignment.key, "key", known);
    }
    const std::string name(key->name);
    const std::vector<Word>& words = assignment.values;
    if (entry.values.contains(name)) throw DeckError(assignment.key.place, quote(name) + " is given twice");
    const bool list = key->list() || (key->type == Type::column && words.size() > 1);
    if (!list && words.size() > 1) {
      throw DeckError(words[1].place, quote(name) + " takes one value",
                      "a comma separates values; text with blanks needs quotes");
    }
    Json values = Json::array();
    for (std::size_t i = 0; i < words.size(); ++i) {
      values.push_back(value(*key, words[i]));
      entry.places.push_back(
          {list ? formats::indexed(name, i) : name, words[i].place, model_unit(key->quantity).name});
      ++document_.progress;
    }
    entry.values[name] = list ? values : values[0];
  }

  Json value(const Key& key, const Word& word) const {
    if (key.type == Type::text) return word.text;
    if (key.type == Type::flag) {
      for (const std::string_view yes : {"yes", "true", "on"}) {
        if (same_word(word.text, yes)) return true;
      }
      for (const std::string_view no : {"no", "false", "off"}) {
        if (same_word(word.text, no)) return false;
      }
      throw DeckError(word.place, "expected yes or no");
    }
    const std::string_view text = word.text;
    const std::size_t digits = text.find_last_of("0123456789.") + 1;
    const std::optional<double> number =
        digits == 0 ? std::nullopt : formats::read_number(text.substr(0, digits));
    // Fortran would take "0-3000" for a number with an exponent.
    const std::size_t sign = text.substr(0, digits).find_first_of("+-", 1);
    if (!number || (sign < digits && !formats::is_letter(text[sign - 1]))) {
      throw DeckError(word.place, fmt::format("{} is not a number", quote(text)));
    }
    const double found = *number * unit_named(key, {std::string(text.substr(digits)), word.place}).size;
    if (key.shorthand && key.type != Type::column &&
        (found < key.lowest || found > key.highest || (key.whole() && found != std::floor(found)))) {
      throw DeckError(word.place,
                      fmt::format("expected a {}number, {}", key.whole() ? "whole " : "", key.limits()));
    }
    return found;
  }

  Unit unit_named(const Key& key, const Word& suffix) const {
    if (suffix.text.empty()) return deck_unit(key.quantity, units_);
    std::vector<std::string> known;
    for (const Unit& unit : suffixes(key.quantity)) {
      if (same_word(unit.name, suffix.text)) return unit;
      known.emplace_back(unit.name);
    }
    refuse_unknown(suffix, "unit", known);
  }

  static void expand_coefficients(Entry& entry) {
    const std::pair<std::string, Quantity> shorthands[] = {
        {"k", Quantity::stiffness}, {"c", Quantity::damping}, {"m", Quantity::mass}};
    for (const auto& [letter, quantity] : shorthands) {
      const Json both = entry.take(letter);
      if (both.is_null()) continue;
      for (const char* direction : {"xx", "yy"}) entry.derive(letter + direction, both, letter, quantity);
    }
  }

  void expand_plain_disk(Entry& entry) const {
    const Json diameter = entry.take("diameter");
    const Json width = entry.take("width");
    const Json bore = entry.take("bore");
    const Json material = entry.take("material");
    if (diameter.is_null() && width.is_null() && bore.is_null() && material.is_null()) return;
    if (diameter.is_null() || width.is_null() || entry.values.contains("mass") ||
        entry.values.contains("Ip") || entry.values.contains("Id")) {
      throw DeckError(entry.card, "a disk takes either mass, Ip and Id, or diameter, width and bore");
    }
    const std::string name = material.is_null() ? material_ : material.get<std::string>();
    if (!tree.contains("materials") || !tree["materials"].contains(name) ||
        !tree["materials"][name].contains("rho")) {
      throw DeckError(entry.place_of("material"), "a plain disk needs a material card, with rho, before it");
    }
    const double outer = std::pow(diameter.get<double>(), 2);
    const double inner = bore.is_null() ? 0 : std::pow(bore.get<double>(), 2);
    if (inner >= outer) throw DeckError(entry.place_of("bore"), "the bore must be less than the diameter");
    const double thickness = width;
    const double mass =
        tree["materials"][name]["rho"].get<double>() * std::numbers::pi / 4 * (outer - inner) * thickness;
    const double polar = mass * (outer + inner) / 8;
    entry.derive("mass", mass, "diameter", Quantity::mass);
    entry.derive("Ip", polar, "diameter", Quantity::inertia);
    entry.derive("Id", polar / 2 + mass * thickness * thickness / 12, "diameter", Quantity::inertia);
  }

  void add_elements(const Record& record, Entry& entry) {
    Json& values = entry.values;
    const Json divisions = entry.take("elements");
    const double first = values.contains("from") ? values["from"].get<double>() : last_node_;
    const double reach = values.contains("to") ? values["to"].get<double>() - first : 1;
    const double count = divisions.is_null() ? reach : divisions.get<double>();
    if (!(count >= 1 && count < most_nodes) || count != std::floor(count) ||
        (values.contains("to") && reach != count)) {
      throw DeckError(entry.place_of("to"), "'to' must be 'from' plus the number of elements");
    }
    if (first + count >= most_nodes || tree["elements"].size() + count > most_records) {
      throw DeckError(entry.place_of("elements"),
                      fmt::format("a rotor may have {} nodes and {} elements", most_nodes, most_records));
    }
    if (values.contains("length")) values["length"] = values["length"].get<double>() / count;
    if (!material_.empty()) entry.derive("material", material_, "", Quantity::plain);
    for (int i = 0; i < count; ++i) {
      values["from"] = first + i;
      values["to"] = first + i + 1;
      append(record, entry);
    }
    last_node_ = std::max(last_node_, first + count);
  }

  void append(const Record& record, const Entry& entry) {
    const std::string path(record.path);
    Json& list = tree[path];
    list.push_back(nullptr);
    put(list.back(), formats::indexed(path, list.size() - 1), entry);
    if (takes_pedestal(record)) last_support_ = path;
  }

  void put(Json& slot, const std::string& path, const Entry& entry) {
    if (!slot.is_null()) throw DeckError(entry.card, "this card has been given already");
    slot = entry.values;
    document_.fields.push_back({path, entry.card});
    for (const FieldPlace& place : entry.places) {
      if (!entry.values.contains(place.name.substr(0, place.name.find('[')))) continue;  // a shorthand
      document_.fields.push_back({path + "." + place.name, place.place, place.unit});
    }
  }

  formats::Document& document_;
  Units units_ = Units::si;
  bool numbers_read_ = false;
  std::string material_;      // the last one given
  std::string last_support_;  // "bearings" or "seals"
  double last_node_ = 0;
};

}  // namespace

Json read_keyword_cards(const formats::Lines& lines, bool stop_at_fault, formats::Document& document) {
  CardReader reader(document);
  const std::vector<formats::Lines> cards = group_cards(lines);
  for (std::size_t i = 0; i < cards.size(); ++i) {
    try {
      reader.read(cards[i]);
    } catch (const DeckError& error) {
      document.diagnostics.push_back(error.diagnostics().front());
      if (!stop_at_fault && document.diagnostics.size() < formats::limits::faults) continue;
      document.cards_left = cards.size() - i - 1;
      break;
    }
  }
  return std::move(reader.tree);
}

}  // namespace rotordeck::rotor
