#include "formats/rotor/draft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/item.hpp"
#include "formats/limits.hpp"
#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor {

void Entry::set(const std::string& key, Json value, formats::Place place, Quantity quantity) {
  values[key] = std::move(value);
  places.push_back({key, std::move(place), model_unit(quantity).name});
}

Json Entry::take(const std::string& key) {
  Json value = values.contains(key) ? values[key] : Json();
  values.erase(key);
  return value;
}

void Entry::derive(const std::string& key, const Json& value, std::string_view origin, Quantity quantity) {
  if (!values.contains(key)) set(key, value, place_of(origin), quantity);
}

formats::Place Entry::place_of(std::string_view key) const {
  const auto found = std::find_if(places.begin(), places.end(), [&](const formats::FieldPlace& place) {
    return place.name.substr(0, place.name.find('[')) == key;
  });
  return found == places.end() ? card : found->place;
}

void Draft::put(Json& slot, const std::string& path, const Entry& entry) {
  if (!slot.is_null()) throw DeckError(entry.card, "this card has been given already");
  slot = entry.values;
  document.fields.push_back({path, entry.card});
  for (const formats::FieldPlace& place : entry.places) {
    if (!entry.values.contains(place.name.substr(0, place.name.find_first_of("[."))))
      continue;  // a shorthand
    document.fields.push_back({path + "." + place.name, place.place, place.unit});
  }
}

void Draft::append(const std::string& list, const Entry& entry) {
  Json& entries = tree[list];
  if (entries.size() >= most_records)
    throw DeckError(entry.card, fmt::format("a rotor may have {} {}", most_records, list));
  entries.push_back(nullptr);
  put(entries.back(), formats::indexed(list, entries.size() - 1), entry);
}

void Draft::add_material(const std::string& name, const Entry& entry) {
  if (tree["materials"].size() > most_names) throw DeckError(entry.card, "there are too many materials");
  put(tree["materials"][name], "materials." + name, entry);
}

const Json* Draft::material(const std::string& name) const {
  const auto materials = tree.find("materials");
  return materials != tree.end() && materials->contains(name) ? &materials->at(name) : nullptr;
}

void Draft::add_imported_element(int node, Entry entry) {
  for (const std::string key : {"od", "id"}) {
    const auto right = entry.values.find(key + "_right");
    if (right != entry.values.end() && *right == entry.values.value(key, Json(0))) entry.values.erase(right);
  }
  add_element(node, std::move(entry));
}

void Draft::add_element(int node, Entry entry) {
  if (node + 1 >= most_nodes)
    throw DeckError(entry.card, fmt::format("a rotor may have {} nodes", most_nodes));
  entry.values["from"] = node;
  entry.values["to"] = node + 1;
  append("elements", entry);
  last_node = std::max(last_node, node + 1);
}

void Draft::warn(formats::Place place, std::string message, std::string hint) {
  constexpr std::size_t most_warnings = formats::limits::faults / 2;  // the rest is room for errors
  if (document.diagnostics.size() > most_warnings) return;
  if (document.diagnostics.size() == most_warnings) message += "; further warnings are left out";
  document.diagnostics.push_back({.severity = formats::Severity::warning,
                                  .place = std::move(place),
                                  .message = std::move(message),
                                  .hint = std::move(hint)});
}

void Draft::warn_once(const std::string& topic, formats::Place place, std::string message, std::string hint) {
  if (topics_.size() >= formats::limits::faults || std::ranges::find(topics_, topic) != topics_.end()) return;
  topics_.push_back(topic);
  warn(std::move(place), std::move(message), std::move(hint));
}

}  // namespace rotordeck::rotor
