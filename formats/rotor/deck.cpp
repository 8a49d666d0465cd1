#include "formats/rotor/deck.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::CardDescription;
using formats::Document;

void make_deck(const Json& tree, Document& document) {
  formats::Faults faults(document.diagnostics);
  auto complete = std::make_shared<const Json>(complete_tree(tree, faults));
  if (document.ok()) {
    Deck deck{make_model(*complete, faults), std::move(complete)};
    document.title = deck.model.title;
    document.deck = std::move(deck);
  }
  if (document.diagnostics.size() > formats::limits::faults)
    document.diagnostics.resize(formats::limits::faults);
}

formats::FieldDescription describe_key(const Record& record, const Key& key) {
  constexpr std::string_view types[] = {"number", "integer", "yes/no", "text",
                                        "list",   "list",    "pair",   "column"};
  const std::string holder =
      fmt::format(fmt::runtime(record.placement == Placement::named      ? "{}.NAME"
                               : record.placement == Placement::list     ? "{}[]"
                               : record.placement == Placement::pedestal ? "bearings[].{}"
                                                                         : "analyses.{}"),
                  record.path);
  std::string unit(deck_unit(key.quantity, Units::si).name);
  if (const auto other = deck_unit(key.quantity, Units::inch_pound).name; other != unit)
    unit += fmt::format(" or {}", other);
  std::string meaning(key.meaning);
  if (key.shorthand) meaning += " (cards only)";
  if (key.default_value && key.type == Type::flag)
    meaning += *key.default_value != 0 ? "; default yes" : "; default no";
  if (key.default_value && key.type != Type::flag) {
    meaning += fmt::format("; default {:g}", *key.default_value);
    if (*key.default_value != 0 && key.quantity == Quantity::acceleration) meaning += " m/s^2";
  }
  const std::string name = key.shorthand ? std::string(key.name) : fmt::format("{}.{}", holder, key.name);
  return {name, "", std::string(types[static_cast<int>(key.type)]), unit, meaning, key.limits()};
}

class KeywordFormat final : public formats::DeckFormat {
 public:
  Document read_cards(const formats::Source& source, const formats::ReadOptions& options) const override {
    Document document;
    if (!source.text) {
      document.diagnostics.push_back(
          {.place = formats::place_named(source.path), .message = "rotor reads one file, not a folder"});
      return document;
    }
    document.fields.push_back({"", formats::place_named(source.path)});
    const Json tree = read_keyword_cards(*source.text, options.glance, document);
    if (document.ok()) make_deck(tree, document);
    document.locate_diagnostics();
    document.fields.erase(document.fields.begin());
    return document;
  }

  Document read_tree(const Json& tree) const override {
    Document document;
    make_deck(tree, document);
    return document;
  }

  Json to_tree(const Document& document) const override { return *document.as<Deck>().tree; }

  std::vector<formats::TextFile> write_cards(const Document& document, formats::WriteStyle) const override {
    return {{"", write_keyword_cards(*document.as<Deck>().tree)}};
  }

  std::vector<CardDescription> describe() const override {
    std::vector<CardDescription> cards;
    for (const Setting& setting : settings()) {
      cards.push_back({.title = std::string(setting.keyword),
                       .format = "keyword and text",
                       .fields = {{std::string(setting.path), "", "text", "", std::string(setting.meaning),
                                   formats::join(setting.choices, " or ")}}});
    }
    for (const Record& record : records()) {
      cards.push_back(
          {.title = fmt::format("{}: {}", record.keyword, record.meaning), .format = "key=value"});
      for (const Key& key : record.keys) cards.back().fields.push_back(describe_key(record, key));
    }
    return cards;
  }

  bool bare_json() const override { return true; }
};

}  // namespace

const formats::DeckFormat& deck_format() {
  static const KeywordFormat format;
  return format;
}

}  // namespace rotordeck::rotor
