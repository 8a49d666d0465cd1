#include "formats/rotor/bearing_cards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/card_values.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

// Each type, and the record that holds its keys.
constexpr std::pair<std::string_view, std::string_view> design_types[] = {
    {"plain", "film"},   {"lobed", "film"},     {"tilting", "film"}, {"short", "film"},
    {"ball", "rolling"}, {"roller", "rolling"}, {"damper", "damper"}};

// What a card may leave out, at the price of a warning.
constexpr double usual_supply_c = 45;
constexpr double usual_tilting_cover = 0.8;  // of the bore, by the pads
constexpr double usual_groove_deg = 20;

const Key* key_named(const Record& record, const Word& word) {
  const auto found = std::ranges::find(record.keys, usual_key(record, word.text), &Key::name);
  return found == record.keys.end() ? nullptr : &*found;
}

std::vector<std::string> types_within(const Record& holder) {
  std::vector<std::string> types;
  for (const auto& [type, keyword] : design_types) {
    if (std::ranges::count(designs_within(holder), keyword) > 0) types.emplace_back(type);
  }
  return types;
}

}  // namespace

DesignOnCard::DesignOnCard(const Record& holder, const KeywordCard& card)
    : holder_(holder), entry_{.card = card.keyword.place} {
  if (holder.placement == Placement::design)
    throw DeckError(entry_.card, "these keys go on the card of the bearing or pedestal, with its type=");
  if (designs_within(holder).empty()) return;
  for (const auto& [key, values] : card.assignments) {
    if (formats::upper(key.text) != "TYPE") continue;
    const std::vector<std::string> types = types_within(holder);
    for (const auto& [type, keyword] : design_types) {
      if (formats::upper(type) != formats::upper(values[0].text) || std::ranges::count(types, type) == 0)
        continue;
      type_ = type;
      design_ = &record_named(keyword);
      return;
    }
    throw DeckError(values[0].place, "expected " + formats::join(types, " or "),
                    formats::suggestion(values[0].text, types));
  }
}

bool DesignOnCard::read(const Assignment& assignment, Draft& draft) {
  const Word& word = assignment.key;
  if (designs_within(holder_).empty() || key_named(holder_, word) != nullptr) return false;
  if (design_ == nullptr) {
    for (const std::string_view keyword : designs_within(holder_)) {
      if (key_named(record_named(keyword), word) == nullptr) continue;
      throw DeckError(word.place, formats::quote(word.text) + " needs a type on this card",
                      "give type=" + formats::join(types_within(holder_), " or "));
    }
    return false;
  }
  if (const Key* key = key_named(*design_, word)) {
    read_values(*key, assignment, entry_, draft);
    return true;
  }
  std::vector<std::string> known;
  for (const Record* record : {design_, &holder_}) {
    for (const Key& key : record->keys) known.emplace_back(key.name);
  }
  const std::string hint = key_suggestion(*design_, word.text, known);
  throw DeckError(word.place, fmt::format("unknown key {} for type={}", formats::quote(word.text), type_),
                  hint.empty() ? "the keys are " + formats::join(known, ", ") : hint);
}

void DesignOnCard::add_to(Entry& holder, Draft& draft) {
  if (design_ == nullptr) return;
  entry_.values["type"] = type_;
  if (type_ == "damper") entry_.take("type");
  expand_oil();
  if (design_->keyword == "film") assume_the_usual(draft);
  const std::string path(design_->path);
  holder.values[path] = entry_.values;
  for (const formats::FieldPlace& place : entry_.places) {
    if (entry_.values.contains(place.name))
      holder.places.push_back({path + "." + place.name, place.place, place.unit});
  }
}

void DesignOnCard::expand_oil() {
  const Json oil = entry_.take("oil");
  if (oil.is_null()) return;
  if (entry_.values.contains("grade"))
    throw DeckError(entry_.place_of("oil"), "give either 'oil' or 'grade'");
  const std::string name = formats::upper(oil.get<std::string>());
  std::string_view rest = name;
  for (const std::string_view prefix : {"ISO", " ", "-", "VG", " ", "-"}) {
    if (rest.starts_with(prefix)) rest.remove_prefix(prefix.size());
  }
  const std::optional<Measurement> grade = split_measurement(rest);
  if (!grade || !grade->unit.empty())
    throw DeckError(entry_.place_of("oil"), "expected an ISO grade, such as VG32",
                    "for another oil give grade and nu100, or viscosity");
  entry_.derive("grade", grade->number, "oil", Quantity::plain);
}

void DesignOnCard::assume_the_usual(Draft& draft) {
  const Json& values = entry_.values;
  const double pads = values.value("pads", 0.0);
  if ((type_ == "lobed" || type_ == "tilting") && pads >= 1 && pads <= 12 && !values.contains("arc_deg")) {
    const double arc =
        std::round(type_ == "tilting" ? usual_tilting_cover * 360 / pads : 360 / pads - usual_groove_deg);
    entry_.derive("arc_deg", arc, "pads", Quantity::degrees);
    draft.warn(entry_.place_of("pads"), fmt::format("each pad is taken to span {:g} degrees", arc),
               "give arc_deg from the drawing");
  }
  if (values.contains("grade") && !values.contains("viscosity") && !values.contains("temperature_c") &&
      !values.contains("supply_temperature_c")) {
    entry_.derive("supply_temperature_c", usual_supply_c, "grade", Quantity::temperature);
    draft.warn(entry_.place_of("grade"),
               fmt::format("the oil is taken to be supplied at {:g} C", usual_supply_c),
               "give supply_temperature_c, or the film's temperature_c");
  }
}

}  // namespace rotordeck::rotor
