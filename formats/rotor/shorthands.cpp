#include "formats/rotor/shorthands.hpp"
#include "formats/rotor/schema.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rotordeck::rotor {
namespace {

void refuse_both(const Entry& entry, const char* shorthand, const char* key) {
  if (entry.values.contains(shorthand) && entry.values.contains(key))
    throw DeckError(entry.place_of(shorthand), fmt::format("give either '{}' or '{}'", shorthand, key));
}

// A number that is no node is refused later, with its place.
int node_within_limits(double node) {
  return static_cast<int>(std::clamp<double>(node, 0, most_nodes));
}

double density_for(const Entry& entry, const Draft& draft, std::string_view part) {
  const Json* material = draft.material(entry.values.value("material", draft.last_material));
  if (material == nullptr || !material->contains("rho"))
    throw DeckError(entry.place_of("material"),
                    fmt::format("{} needs a material card, with rho, before it", part));
  return material->at("rho");
}

}  // namespace

void expand_coefficients(Entry& entry) {
  const std::pair<std::string, Quantity> shorthands[] = {
      {"k", Quantity::stiffness}, {"c", Quantity::damping}, {"m", Quantity::mass}};
  for (const auto& [letter, quantity] : shorthands) {
    const Json both = entry.take(letter);
    if (both.is_null()) continue;
    for (const char* direction : {"xx", "yy"}) entry.derive(letter + direction, both, letter, quantity);
  }
}

void expand_material(Entry& entry) {
  refuse_both(entry, "nu", "G");
  const Json poisson = entry.take("nu");
  if (poisson.is_null() || !entry.values.contains("E")) return;
  entry.derive("G", entry.values["E"].get<double>() / (2 * (1 + poisson.get<double>())), "nu",
               Quantity::modulus);
}

void expand_disk(Entry& entry, const Draft& draft) {
  refuse_both(entry, "weight", "mass");
  if (const Json weight = entry.take("weight"); !weight.is_null())
    entry.derive("mass", weight.get<double>() / units::standard_gravity, "weight", Quantity::mass);

  // In a table of inertias for torsion alone, a disk needs no mass.
  if (entry.values.contains("Ip") && draft.tree.value("motions", Json()) == Json::array({"torsional"}))
    entry.derive("mass", 0, "Ip", Quantity::mass);

  const Json diameter = entry.take("diameter");
  const Json width = entry.take("width");
  const Json bore = entry.take("bore");
  if (diameter.is_null() && width.is_null() && bore.is_null() && !entry.values.contains("material")) return;
  if (diameter.is_null() || width.is_null() || entry.values.contains("mass") || entry.values.contains("Ip") ||
      entry.values.contains("Id")) {
    throw DeckError(entry.card, "a disk takes either mass, Ip and Id, or diameter, width and bore");
  }
  const double density = density_for(entry, draft, "a plain disk");
  entry.take("material");
  const double outer = std::pow(diameter.get<double>(), 2);
  const double inner = bore.is_null() ? 0 : std::pow(bore.get<double>(), 2);
  if (inner >= outer) throw DeckError(entry.place_of("bore"), "the bore must be less than the diameter");
  const double thickness = width;
  const double mass = density * std::numbers::pi / 4 * (outer - inner) * thickness;
  const double polar = mass * (outer + inner) / 8;
  entry.derive("mass", mass, "diameter", Quantity::mass);
  entry.derive("Ip", polar, "diameter", Quantity::inertia);
  entry.derive("Id", polar / 2 + mass * thickness * thickness / 12, "diameter", Quantity::inertia);
}

void expand_torque(Entry& entry) {
  for (const char* key : {"amplitude", "on", "mesh"}) refuse_both(entry, "torque", key);
  const Json torque = entry.take("torque");
  if (torque.is_null()) return;
  entry.derive("on", "theta", "torque", Quantity::plain);
  entry.derive("amplitude", torque, "torque", Quantity::moment);
}

void place_coupling(Entry& entry, Draft& draft) {
  entry.derive("from", draft.last_node, "", Quantity::plain);
  draft.last_node = std::max(draft.last_node, node_within_limits(entry.values["from"]) + 1);
}

void place_shaft_line(Entry& entry, Draft& draft) {
  if (!draft.tree.contains("shafts") && entry.values.value("node", 1.0 * draft.last_node) > 0)
    draft.append("shafts", {.values = {{"node", 0}}, .card = entry.card});  // the first needs no card
  entry.derive("node", draft.tree.contains("shafts") ? draft.last_node + 1 : 0, "", Quantity::plain);
  draft.last_node = std::max(draft.last_node, node_within_limits(entry.values["node"]));
}

void cut_taper(const Json& whole, double from, double to, Json& piece) {
  for (const std::string key : {"od", "id"}) {
    if (!whole.contains(key + "_right") || (key == "od" && !whole.contains(key))) continue;
    const double left = whole.value(key, 0.0);
    const double right = whole[key + "_right"];
    piece[key] = std::lerp(left, right, from);
    piece[key + "_right"] = std::lerp(left, right, to);
  }
}

// The one tube that has this I and this weight. If even a solid bar is lighter, the rest is added mass.
void expand_section(Entry& entry, const Draft& draft) {
  using std::numbers::pi;
  refuse_both(entry, "I", "od");
  refuse_both(entry, "I", "id");
  refuse_both(entry, "weight_per_length", "added_mass");
  for (const char* key : {"od_right", "id_right"}) {
    refuse_both(entry, "I", key);
    refuse_both(entry, "weight_per_length", key);
  }
  const Json second_moment = entry.take("I");
  const Json weight = entry.take("weight_per_length");
  const double density = weight.is_null() ? 0 : density_for(entry, draft, "a weight per length");
  const double mass = weight.is_null() ? 0 : weight.get<double>() / units::standard_gravity;
  if (!second_moment.is_null()) {
    const double solid_area = std::sqrt(4 * pi * second_moment.get<double>());
    if (mass < density * solid_area) {
      if (mass == 0) throw DeckError(entry.place_of("weight_per_length"), "for a massless shaft give rho=0");
      const double area = mass / density;
      const double mean_square = 8 * second_moment.get<double>() / area;  // of the two diameters
      entry.derive("od", std::sqrt(mean_square + 2 * area / pi), "I", Quantity::length);
      entry.derive("id", std::sqrt(std::max(0.0, mean_square - 2 * area / pi)), "I", Quantity::length);
      return;
    }
    entry.derive("od", std::sqrt(4 * solid_area / pi), "I", Quantity::length);
  }
  if (weight.is_null() || !entry.values.contains("od")) return;
  const double own =
      density * pi / 4 *
      (std::pow(entry.values["od"].get<double>(), 2) - std::pow(entry.values.value("id", 0.0), 2));
  constexpr double rounding = 0.005;  // of a weight that is given to three figures
  if (mass < own * (1 - rounding))
    throw DeckError(entry.place_of("weight_per_length"), "this is less than the section itself weighs");
  entry.derive("added_mass", std::max(0.0, mass - own), "weight_per_length", Quantity::mass_per_length);
}

}  // namespace rotordeck::rotor
