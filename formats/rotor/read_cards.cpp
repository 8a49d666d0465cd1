#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "formats/rotor/bearing_cards.hpp"
#include "formats/rotor/card_values.hpp"
#include "formats/rotor/deck.hpp"
#include "formats/rotor/keyword_card.hpp"
#include "formats/rotor/read_table.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/shorthands.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/rotor/train_keys.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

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
                                 const std::vector<std::string>& known, const std::string& hint) {
  throw DeckError(word.place, fmt::format("unknown {} {}", kind, quote(word.text)),
                  hint.empty() ? fmt::format("the {}s are {}", kind, formats::join(known, ", ")) : hint);
}

// The path of a table that a deck names. Nothing unless it is a plain file: a pipe could block for ever.
std::optional<std::string> table_path(const std::string& deck, const std::string& name) {
  const std::filesystem::path path = std::filesystem::path(deck).parent_path() / name;
  std::error_code error;
  return std::filesystem::is_regular_file(path, error) ? std::optional(path.string()) : std::nullopt;
}

class CardReader {
 public:
  CardReader(std::string path, Draft& draft) : path_(std::move(path)), draft_(draft), tables_(draft) {}

  void read(const formats::Lines& lines) {
    const auto [keyword, rest] = split_keyword(lines.front());
    if (const Setting* setting = find_named(settings(), &Setting::keyword, keyword.text)) {
      return read_setting(*setting, lines, rest);
    }
    const Record* record = find_named(records(), &Record::keyword, usual_keyword(keyword.text));
    if (record == nullptr) {
      std::vector<std::string> known;
      for (const Setting& setting : settings()) known.emplace_back(setting.keyword);
      for (const Record& other : records()) known.emplace_back(other.keyword);
      refuse_unknown(keyword, "keyword", known, formats::suggestion(keyword.text, known));
    }
    numbers_read_ = true;
    ++draft_.document.progress;
    read_record(*record, parse_card(lines));
  }

 private:
  static Json read_choices(const Setting& setting, const KeywordCard& card, const Word& rest) {
    const std::string expected = "expected one or more of " + formats::join(setting.choices, ", ");
    if (card.leading.empty() || !card.assignments.empty()) throw DeckError(rest.place, expected);
    Json chosen = Json::array();
    for (const Word& word : card.leading) {
      const auto choice = std::ranges::find_if(
          setting.choices, [&](const std::string& name) { return same_word(name, word.text); });
      if (choice == setting.choices.end())
        throw DeckError(word.place, expected, formats::suggestion(word.text, setting.choices));
      chosen.push_back(*choice);
    }
    return chosen;
  }

  void read_setting(const Setting& setting, const formats::Lines& lines, Word value) {
    const std::string path(setting.path);
    if (draft_.tree.contains(path))
      throw DeckError(value.place, fmt::format("there is a {} card already", setting.keyword));
    if (setting.several) {
      draft_.tree[path] = read_choices(setting, parse_card(lines), value);
    } else if (setting.choices.empty()) {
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
      draft_.units = units_named(value.text);
    }
    if (!setting.several) draft_.tree[path] = value.text;
    draft_.document.fields.push_back({path, value.place});
    ++draft_.document.progress;
  }

  void read_record(const Record& record, const KeywordCard& card) {
    const std::size_t names = record.placement == Placement::named ? 1 : 0;
    if (card.leading.size() < names) throw DeckError(card.keyword.place, "expected a name after the keyword");
    if (card.leading.size() > names) throw DeckError(card.leading[names].place, "expected key=value");
    for (const formats::Place& place : card.doubtful_comments)
      draft_.warn(place, "this is a comment, and its keys are not read",
                  "text with # or ! in it needs quotes");
    Entry entry{.card = card.keyword.place};
    const std::string_view on = acts_on(card);
    DesignOnCard design(record, card);
    for (const Assignment& assignment : card.assignments) {
      if (!design.read(assignment, draft_))
        read_values(key_acting_on(key_of(record, assignment.key), on), assignment, entry, draft_);
    }
    design.add_to(entry, draft_);
    if (record.placement == Placement::include)
      return tables_.include(table_lines(entry, "file"), entry.place_of("file"));
    if (entry.values.contains("table")) tables_.include_coefficients(table_lines(entry, "table"), entry);
    if (takes_pedestal(record) || record.placement == Placement::pedestal) expand_coefficients(entry);
    if (record.keyword == "disk") expand_disk(entry, draft_);
    if (record.keyword == "excitation") expand_torque(entry);
    if (record.keyword == "coupling") place_coupling(entry, draft_);
    if (record.keyword == "shaft_line") place_shaft_line(entry, draft_);
    if (record.keyword == "shaft") return add_elements(entry);

    const std::string path(record.path);
    if (takes_pedestal(record)) last_support_ = path;
    if (record.placement == Placement::list) return draft_.append(path, entry);
    if (record.placement == Placement::analysis)
      return draft_.put(draft_.tree["analyses"][path], "analyses." + path, entry);
    if (record.placement == Placement::named) {
      draft_.last_material = card.leading[0].text;
      expand_material(entry);
      return draft_.add_material(draft_.last_material, entry);
    }
    if (last_support_.empty()) throw DeckError(entry.card, "a pedestal must follow its bearing or seal");
    Json& supports = draft_.tree[last_support_];
    draft_.put(supports.back()[path], formats::indexed(last_support_, supports.size() - 1) + "." + path,
               entry);
  }

  // The freedom that gives an excitation's amplitude its unit; empty at a gear mesh.
  static std::string_view acts_on(const KeywordCard& card) {
    for (const auto& [key, values] : card.assignments) {
      if (same_word(key.text, "on") && !values.empty()) return values.front().text;
    }
    return {};
  }

  static const Key& key_of(const Record& record, const Word& word) {
    if (const Key* key = find_named(record.keys, &Key::name, usual_key(record, word.text))) return *key;
    std::vector<std::string> known;
    known.reserve(record.keys.size());
    for (const Key& other : record.keys) known.emplace_back(other.name);
    refuse_unknown(word, "key", known, key_suggestion(record, word.text, known));
  }

  formats::Lines table_lines(Entry& entry, const std::string& key) {
    const Json name = entry.take(key);
    if (name.is_null()) throw DeckError(entry.card, "expected file=NAME");
    const auto path = table_path(path_, name);
    if (!path) {
      throw DeckError(entry.place_of(key), "there is no file " + quote(name.get<std::string>()),
                      "a table is looked for from the folder of its deck");
    }
    const std::string bytes = formats::read_bytes(*path);
    if ((included_bytes_ += bytes.size()) > formats::limits::file_bytes)
      throw DeckError(entry.place_of(key), "together the tables are larger than the limit for a deck");
    std::vector<formats::Diagnostic> warnings;
    formats::Lines lines = formats::decode_lines(bytes, *path, "", warnings);
    for (const formats::Diagnostic& warning : warnings) draft_.warn(warning.place, warning.message);
    return lines;
  }

  void add_elements(Entry& entry) {
    expand_section(entry, draft_);
    Json& values = entry.values;
    const Json divisions = entry.take("elements");
    const bool sleeve = values.contains("at");
    const double first = values.value("from", sleeve ? 0.0 : draft_.last_node);
    const double reach = values.contains("to") ? values["to"].get<double>() - first : 1;
    const double count = divisions.is_null() ? reach : divisions.get<double>();
    if (!(count >= 1 && count < most_nodes) || count != std::floor(count) ||
        (values.contains("to") && reach != count)) {
      throw DeckError(entry.place_of("to"), "'to' must be 'from' plus the number of elements");
    }
    if (first < 0 || first != std::floor(first))
      throw DeckError(entry.place_of("from"), "expected a whole number, at least 0");
    if (first + count >= most_nodes || draft_.tree["elements"].size() + count > most_records) {
      throw DeckError(entry.place_of("elements"),
                      fmt::format("a rotor may have {} nodes and {} elements", most_nodes, most_records));
    }
    if (values.contains("length")) values["length"] = values["length"].get<double>() / count;
    if (!draft_.last_material.empty()) entry.derive("material", draft_.last_material, "", Quantity::plain);
    const double start = values.value("at", 0.0);
    const Json whole = values;
    for (int i = 0; i < count; ++i) {
      cut_taper(whole, i / count, (i + 1) / count, values);
      if (sleeve) {
        values["at"] = start + i * values.value("length", 0.0);
        draft_.append("elements", entry);
      } else {
        draft_.add_element(static_cast<int>(first) + i, entry);
      }
    }
  }

  std::string path_;  // of the deck
  Draft& draft_;
  TableReader tables_;
  bool numbers_read_ = false;
  std::string last_support_;  // "bearings" or "seals"
  std::size_t included_bytes_ = 0;
};

}  // namespace

void read_keyword_cards(const formats::Lines& lines, const std::string& path, bool stop_at_fault,
                        Draft& draft) {
  formats::Document& document = draft.document;
  CardReader reader(path, draft);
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
}

}  // namespace rotordeck::rotor
