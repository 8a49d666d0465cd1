#include "formats/rotor/deck.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/distances.hpp"
#include "formats/rotor/read_table.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::CardDescription;
using formats::Document;

// Makes the faults that name an element of the cut shaft name the one that the deck gives.
void name_given_elements(std::span<formats::Diagnostic> faults, const std::vector<std::size_t>& origins) {
  constexpr std::string_view list = "elements[";
  for (formats::Diagnostic& fault : faults) {
    if (origins.empty() || !fault.field.starts_with(list)) continue;
    const std::size_t piece = std::stoul(fault.field.substr(list.size()));
    fault.field =
        formats::indexed("elements", origins.at(piece)) + fault.field.substr(fault.field.find(']') + 1);
  }
}

void make_deck(const Json& tree, Units typed, Document& document) {
  formats::Faults faults(document.diagnostics);
  const auto given = std::make_shared<const Json>(complete_tree(tree, faults));
  Deck deck{.model = {}, .tree = given, .given = given};
  std::vector<std::size_t> origins;
  if (document.ok() && !lacks_shaft(*given) && has_distances(*given)) {
    CutTree cut = cut_at_distances(*given, faults);
    deck.tree = std::make_shared<const Json>(std::move(cut.tree));
    origins = std::move(cut.origins);
  }
  if (document.ok()) {
    const std::size_t earlier = document.diagnostics.size();
    deck.model = make_model(*deck.tree, faults);
    if (document.ok()) {
      if (!deck.model.rotor.elements.empty()) doubt_machine(deck.model, typed, faults);
      doubt_supports(tree, faults);
    }
    name_given_elements(std::span(document.diagnostics).subspan(earlier), origins);
    document.title = deck.model.title;
    document.deck = std::move(deck);
  }
  if (document.diagnostics.size() > formats::limits::faults)
    document.diagnostics.erase(document.diagnostics.begin() + formats::limits::faults - 1,
                               document.diagnostics.end() - 1);
}

// False if the text is neither a ROSS model nor a station table.
bool read_others_file(const formats::Lines& lines, Draft& draft) {
  const bool ross = formats::is_json(lines) || is_ross_toml(lines);
  if (!ross && tables_in(lines).empty()) return false;
  try {
    ross ? read_ross(lines, draft) : TableReader(draft).read_model(lines);
  } catch (const DeckError& error) {
    draft.document.diagnostics.push_back(error.diagnostics().front());
  }
  // Such a file is known by its headings, so even a faulty one is more ours than another program's.
  draft.document.progress = formats::limits::values;
  return true;
}

formats::FieldDescription describe_key(const Record& record, const Key& key) {
  constexpr std::string_view types[] = {"number", "integer", "yes/no", "text",
                                        "list",   "list",    "pair",   "column"};
  const std::string holder = fmt::format(
      fmt::runtime(record.placement == Placement::named  ? "{}.NAME"
                   : record.placement == Placement::list ? "{}[]"
                   : record.placement == Placement::pedestal || record.placement == Placement::design
                       ? "bearings[].{}"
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
    Draft draft(document);
    if (!read_others_file(*source.text, draft))
      read_keyword_cards(*source.text, source.path, options.glance, draft);
    if (document.ok()) make_deck(draft.tree, draft.units, document);
    document.locate_diagnostics();
    document.fields.erase(document.fields.begin());
    return document;
  }

  Document read_tree(const Json& tree) const override {
    Document document;
    make_deck(tree, Units::si, document);
    return document;
  }

  Json to_tree(const Document& document) const override { return *document.as<Deck>().given; }

  std::vector<formats::TextFile> write_cards(const Document& document, formats::WriteStyle) const override {
    return {{"", write_keyword_cards(*document.as<Deck>().given)}};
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
