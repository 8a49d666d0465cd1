#include "formats/rotor/schema.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/key_makers.hpp"
#include "formats/rotor/train_keys.hpp"

namespace rotordeck::rotor {
namespace {

using enum Quantity;
using key_makers::amount, key_makers::flag, key_makers::max_frequency, key_makers::node, key_makers::number,
    key_makers::range, key_makers::size, key_makers::speeds, key_makers::text, key_makers::top_speed,
    key_makers::whole;

constexpr std::size_t most_probes = 8;  // at one node; each is a curve of its plot

Key orders() {
  return Key{"orders", Type::numbers, plain,
             "multiples of the speed; by default those of the shafts and excitations"}
      .between(1e-9, 1e9)
      .optional();
}

Key max_log_dec() {
  return amount("max_log_dec", plain, "modes damped this much or more are left out").with_default(10);
}

std::vector<Key> with_coefficients(std::vector<Key> keys, Type type) {
  constexpr std::string_view meanings[] = {"x force per x displacement", "x force per y displacement",
                                           "y force per x displacement", "y force per y displacement",
                                           "x force per x velocity",     "x force per y velocity",
                                           "y force per x velocity",     "y force per y velocity"};
  for (int i = 0; i < 8; ++i) {
    keys.push_back(Key{coefficient_names[i], type, i < 4 ? stiffness : damping, meanings[i]}.with_default(0));
  }
  keys.push_back(Key{"k", type, stiffness, "kxx and kyy alike"}.cards_only());
  keys.push_back(Key{"c", type, damping, "cxx and cyy alike"}.cards_only());
  return keys;
}

std::vector<Key> bearing_keys() {
  std::vector<Key> keys =
      with_coefficients({node(), text("name", "for the report"),
                         speeds("rising speeds of its table; each coefficient is then a list").optional()},
                        Type::column);
  constexpr std::string_view meanings[] = {
      "x force per x acceleration; by default 0", "x force per y acceleration; by default 0",
      "y force per x acceleration; by default 0", "y force per y acceleration; by default 0"};
  for (int i = 0; i < 4; ++i)
    keys.push_back(Key{mass_coefficient_names[i], Type::column, mass, meanings[i]}.optional());
  keys.push_back(Key{"m", Type::column, mass, "mxx and myy alike"}.cards_only());
  keys.push_back(text("table", "a file with its speeds and coefficients").cards_only());
  keys.push_back(amount("k_tilt", tilt_stiffness, "moment per slope, to the ground").with_default(0));
  return with_train_keys(std::move(keys));
}

std::vector<Record> machine_records() {
  return {
      {"material",
       Placement::named,
       "materials",
       "a material, named after the keyword",
       {number("E", modulus, "Young's modulus").between(1e-3, 1e30),
        number("G", modulus, "shear modulus; by default E / 2.6").between(1e-3, 1e30).optional(),
        number("nu", plain, "Poisson's ratio, in place of G").between(-0.99, 0.5).cards_only(),
        number("rho", density, "density").between(0, 1e15)}},
      {"shaft",
       Placement::list,
       "elements",
       "a cylinder or a cone; those between the same nodes are layers",
       {whole("from", "left node; on cards, by default the last node so far", 0, most_nodes - 2),
        whole("to", "right node: from + 1", 1, most_nodes - 1).optional(), size("length", "length"),
        whole("elements", "divides the length into so many equal elements", 1, most_nodes - 1).cards_only(),
        size("od", "outer diameter"), amount("id", length, "inner diameter").with_default(0),
        size("od_right", "outer diameter at the right end of a cone; by default od").optional(),
        amount("id_right", length, "inner diameter there; by default id").optional(),
        number("I", second_moment, "second moment of area, in place of od and id")
            .between(1e-36, 1e20)
            .cards_only(),
        amount("weight_per_length", force_per_length, "of the section and all that it carries").cards_only(),
        text("material", "may be left out if there is only one; on cards, the last one given"),
        flag("shear", "shear deformation", true),
        flag("rotary_inertia", "rotary inertia of the sections", true),
        flag("gyroscopic", "gyroscopic moments of the sections", true),
        flag("lumped_mass", "half of the mass at each end", false),
        number("axial_force", force, "positive in tension; layers add").with_default(0),
        amount("added_mass", mass_per_length, "carried along it, without stiffness").with_default(0),
        amount("alpha", plain, "non-rotating damping per mass, in 1/s; by default 0").optional(),
        amount("beta", plain, "non-rotating damping per stiffness, in s; by default 0").optional()}},
      {"disk",
       Placement::list,
       "disks",
       "a rigid disk or a point mass",
       {node(), text("name", "for the report"), amount("mass", mass, "mass"),
        amount("weight", force, "in place of mass").cards_only(),
        amount("Ip", inertia, "polar moment of inertia").with_default(0),
        amount("Id", inertia, "diametral moment of inertia").with_default(0),
        size("diameter", "with width, gives mass, Ip and Id of a plain disk").cards_only(),
        amount("bore", length, "of a plain disk").cards_only(), size("width", "of a plain disk").cards_only(),
        text("material", "of a plain disk; by default the last one given").cards_only()}},
      {"bearing", Placement::list, "bearings", "a bearing, from its coefficients or its geometry",
       with_load_keys(bearing_keys())},
      {"seal", Placement::list, "seals", "like a bearing, but left out of the critical speed map",
       bearing_keys()},
      {"pedestal", Placement::pedestal, "pedestal",
       "a mass under the last bearing or seal, and its mount to the ground",
       with_coefficients({amount("mass", mass, "mass")}, Type::number)},
      {"table",
       Placement::include,
       "table",
       "a station table of shaft sections, materials, disks or bearings",
       {text("file", "its name, from the deck's folder").cards_only()}},
      {"unbalance",
       Placement::list,
       "unbalances",
       "an unbalance",
       {node(), amount("amount", unbalance, "mass times radius"),
        number("phase_deg", degrees, "angle ahead of +x, in the sense of rotation")
            .between(-3600, 3600)
            .with_default(0)}},
      {"force",
       Placement::list,
       "forces",
       "a steady force, for the static analysis",
       {node(), number("fx", force, "along x").with_default(0),
        number("fy", force, "along y, upward").with_default(0)}}};
}

void check_range(const KeyCheck& check) {
  check.range_rises();
}

void check_static(const KeyCheck& check) {
  if (check.rotor.elements.empty() && check.rotor.couplings.empty())
    check.faults.error(check.path, "there is no shaft to sag");
}

void check_map(const KeyCheck& check) {
  check.range_rises("stiffness");
  require_single_shaft(check);
  if (check.rotor.bearings.empty() || check.rotor.bearings.front().seal)
    check.faults.error(check.path, "the map needs at least one bearing");
}

void check_response(const KeyCheck& check) {
  check.nodes_exist("nodes");
  if (check.keys.has("angles_deg") && check.keys.get<std::vector<double>>("angles_deg").size() > most_probes)
    check.faults.error(check.path + ".angles_deg", fmt::format("a node may have {} probes", most_probes));
  check.speeds_or_range();
  const Rotor& rotor = check.rotor;
  const int shaft = check.keys.find<int>("shaft").value_or(0);
  if (shaft >= std::ssize(rotor.shafts)) {
    return check.faults.error(
        check.path + ".shaft",
        fmt::format("there is no shaft {}: the model has {}, counted from 0", shaft, rotor.shafts.size()));
  }
  const auto acts = [&](const auto& load) {
    return same_order(std::abs(rotor.ratio_at(load.node)), std::abs(rotor.shafts[shaft].speed_ratio));
  };
  if (!rotor.motions.lateral) {
    check.faults.warning(check.path, "lateral motion is held, so the response is 0");
  } else if (std::ranges::none_of(rotor.unbalances, acts) && std::ranges::none_of(rotor.bows, acts) &&
             !check.analyses.has("prescribed_unbalance")) {
    check.faults.warning(check.path, fmt::format("{} has no unbalance, so the response is 0",
                                                 rotor.shafts.size() > 1 ? "that shaft" : "the rotor"));
  }
}

void check_margins(const KeyCheck& check) {
  check.range_rises("range", true);
  if (check.keys.get("offset") >= check.keys.get("amplification"))
    check.faults.error(check.path + ".offset", "'offset' must be less than 'amplification'");
}

std::vector<Record> analysis_records() {
  const auto analysis = [](std::string_view name, std::string_view meaning, std::vector<Key> keys,
                           void (*check)(const KeyCheck&) = nullptr) {
    return Record{.keyword = name,
                  .placement = Placement::analysis,
                  .path = name,
                  .meaning = meaning,
                  .keys = std::move(keys),
                  .check = check};
  };
  const MarginsRequest rules;
  return {
      analysis("mesh", "divides the elements until the frequencies reported have converged",
               {number("tolerance", percent, "largest estimated error of a frequency")
                    .between(0.001, 10)
                    .with_default(0.1)}),
      analysis("static", "sag and bearing reactions",
               {number("gravity", acceleration, "along -y").with_default(units::standard_gravity),
                number("speed", speed, "at which tables are read; by default the lowest in all of them")
                    .between(0, top_speed)
                    .optional(),
                Key{"seals", Type::flag, plain, "whether the seals carry load; by default yes"}.optional()},
               check_static),
      analysis("modes", "damped modes, up to max_frequency or count",
               {speeds("spin speeds; by default 0").optional(), max_frequency("highest damped frequency"),
                whole("count", "only so many of the lowest modes; 12 if there is no max_frequency", 1, 200)
                    .optional(),
                max_log_dec(), flag("shapes", "also give each mode's orbit at every node", false)}),
      analysis("campbell", "the Campbell diagram",
               {range(), whole("points", "evenly spaced speeds", 2, 10'001).with_default(51),
                whole("modes", "so many of the lowest modes at every speed", 1, 200).with_default(8),
                max_log_dec(), orders()},
               check_range),
      analysis("critical_speeds", "the speeds at which a damped frequency equals an order of the spin",
               {range(), max_log_dec(), orders()}, check_range),
      analysis("instability_onset", "the lowest speed with a negative log decrement",
               {range(), max_frequency("highest frequency examined; by default chosen from the model")},
               check_range),
      analysis(
          "critical_speed_map", "undamped critical speeds against bearing stiffness",
          {Key{"stiffness", Type::range, stiffness, "lowest and highest, for every bearing"}.at_least(1e-6),
           whole("points", "stiffnesses, in geometric steps", 2, 1001).with_default(21),
           whole("modes", "critical speeds at each", 1, 50).with_default(3)},
          check_map),
      analysis(
          "unbalance_response", "steady response, at speeds or over a range",
          {Key{"nodes", Type::wholes, plain, "where it is wanted"}.between(0, most_nodes - 1),
           Key{"angles_deg", Type::numbers, degrees, "of probes at each of the nodes, from +x towards +y"}
               .between(-360, 360)
               .optional(),
           speeds("spin speeds").optional(), range().optional(),
           whole("points", "evenly spaced speeds of the range; by default 101", 2, 200'001).optional(),
           whole("shaft", "whose unbalances and bows act, counted from 0; by default 0", 0, most_links - 1)
               .optional()},
          check_response),
      harmonic_response_record(),
      analysis(
          "margins", "damping and separation against the operating speeds",
          {range("lowest and highest operating speed"),
           amount("amplification", plain, "peaks sharper than this need a separation")
               .with_default(rules.amplification_limit),
           amount("slope", percent, "separation = base + slope (1 - 1 / (AF - offset))")
               .with_default(rules.slope),
           number("offset", plain, "in that rule").with_default(rules.offset),
           amount("base_below", percent, "for a peak below the range").with_default(rules.base_below),
           amount("base_above", percent, "for a peak above the range").with_default(rules.base_above),
           amount("most_below", percent, "largest separation asked below").with_default(rules.most_below),
           amount("most_above", percent, "largest separation asked above").with_default(rules.most_above),
           number("log_dec", plain, "the least log decrement should exceed this")
               .with_default(rules.least_log_dec)},
          check_margins)};
}

// Gives each key of nodes its twin of distances. A shaft placed by distance ends after its length.
void add_distance_keys(Record& record) {
  const bool shaft = record.keyword == "shaft";
  // These make a train, in which nothing is placed by distance.
  if (record.path == "shafts" || record.path == "couplings" || record.path == "meshes") return;
  const std::pair<std::string_view, std::string_view> twins[] = {{"node", "at"},
                                                                 {"nodes", "at"},
                                                                 {"from", shaft ? "at" : "from_at"},
                                                                 {"to", shaft ? "" : "to_at"},
                                                                 {"to_node", "to_at"}};
  for (auto key = record.keys.begin(); key != record.keys.end(); ++key) {
    for (const auto& [name, twin] : twins) {
      if (key->name == name && key->by_distance.empty()) key->by_distance = twin;
    }
    if (key->by_distance.empty()) continue;
    const Key twin{key->by_distance, key->list() ? Type::numbers : Type::number, length,
                   shaft ? "distance from node 0 at which a layer starts, in place of from"
                         : "distance from node 0, in place of a node"};
    key = record.keys.insert(key + 1, twin.at_least(0).optional());
  }
}

}  // namespace

Key Key::between(double low, double high) const {
  Key key = *this;
  key.lowest = low;
  key.highest = high;
  return key;
}

Key Key::optional() const {
  Key key = *this;
  key.required = false;
  return key;
}

Key Key::with_default(double value) const {
  Key key = optional();
  key.default_value = value;
  return key;
}

Key Key::cards_only() const {
  Key key = optional();
  key.shorthand = true;
  return key;
}

std::string Key::limits() const {
  if (lowest == Key{}.lowest) return {};
  if (highest == Key{}.highest) return fmt::format("at least {:g}", lowest);
  return fmt::format("from {:g} to {:g}", lowest, highest);
}

const std::vector<Record>& records() {
  static const std::vector<Record> all = [] {
    std::vector<Record> list = machine_records();
    for (Record& record : train_records()) list.push_back(std::move(record));
    for (Record& record : design_records()) list.push_back(std::move(record));
    for (Record& record : analysis_records()) list.push_back(std::move(record));
    for (Record& record : bearing_analysis_records()) list.push_back(std::move(record));
    for (Record& record : list) add_distance_keys(record);
    return list;
  }();
  return all;
}

const std::vector<Setting>& settings() {
  static const std::vector<Setting> all = {
      {"title", "title", "the heading of the report"},
      {"source", "source", "where the data come from"},
      {"units", "report_units", "of the cards and the report; JSON is always SI", {"si", "inch-pound", "mm"}},
      {"rotation",
       "rotation",
       "seen from +z; counterclockwise carries +x towards +y",
       {"counterclockwise", "clockwise"}},
      {"motions",
       "motions",
       "those that are free, one or more; the others are held",
       {"lateral", "torsional", "axial"},
       true}};
  return all;
}

const Record& record_named(std::string_view keyword) {
  return *std::find_if(records().begin(), records().end(),
                       [&](const Record& record) { return record.keyword == keyword; });
}

}  // namespace rotordeck::rotor
