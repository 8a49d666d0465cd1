#include "formats/rotor/train_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/key_makers.hpp"

namespace rotordeck::rotor {
namespace {

Key node_key(std::string_view name, std::string_view meaning) {
  return key_makers::whole(name, meaning, 0, most_nodes - 1);
}

Key angle_key(std::string_view name, std::string_view meaning, double limit) {
  return key_makers::number(name, Quantity::degrees, meaning).between(-limit, limit).with_default(0);
}

Record coupling_record() {
  using enum Quantity;
  using key_makers::amount;
  return {
      "coupling",
      Placement::list,
      "couplings",
      "massless springs between neighbouring nodes",
      {key_makers::whole("from", "left node; on cards, by default the last node so far", 0, most_nodes - 2),
       node_key("to", "right node: from + 1").optional(), key_makers::text("name", "for the report"),
       amount("length", length, "by default 0, or that of the elements under it").between(0, 1e6).optional(),
       amount("k_torsion", tilt_stiffness, "torque per twist").with_default(0),
       amount("c_torsion", tilt_damping, "torque per rate of twist").with_default(0),
       amount("k_axial", stiffness, "force per stretch").with_default(0),
       amount("c_axial", damping, "force per rate of stretch").with_default(0),
       amount("k_tilt", tilt_stiffness, "moment per angle between its ends").with_default(0),
       amount("k_radial", stiffness, "force per offset, at mid-length").with_default(0)}};
}

Record gears_record() {
  using enum Quantity;
  using key_makers::number;
  return {"gears",
          Placement::list,
          "meshes",
          "two external gears in mesh; their inertias are disks",
          {node_key("from", "node of the driving gear"), node_key("to", "node of the driven gear"),
           key_makers::text("name", "for the report"),
           Key{"teeth", Type::range, plain, "of the driving and the driven gear"}.between(1e-6, 1e6),
           key_makers::size("pitch_diameter", "of the driving gear"),
           number("pressure_angle_deg", degrees, "in the normal plane").between(0, 60).with_default(20),
           angle_key("helix_angle_deg", "positive if the driver is right-handed", 75),
           angle_key("orientation_deg", "of the driven gear's centre from the driver's, from +x towards +y",
                     3600),
           number("stiffness", stiffness, "along the tooth normal; without it the mesh is rigid")
               .at_least(1e-6)
               .optional(),
           key_makers::amount("damping", damping, "along the tooth normal").with_default(0)}};
}

Record excitation_record() {
  using enum Quantity;
  using key_makers::number;
  return {"excitation",
          Placement::list,
          "excitations",
          "a harmonic force, torque or transmission error",
          {key_makers::node().optional(), key_makers::text("on", "x, y, x_slope, y_slope, z or theta"),
           key_makers::whole("mesh", "in place of node and on: a pair of gears, counted from 0", 0,
                             most_links - 1)
               .optional(),
           number("order", plain, "cycles per turn of its shaft, or per tooth; by default 1")
               .between(1e-9, 1e6)
               .optional(),
           number("frequency", frequency, "a fixed one, in place of order").between(1e-6, 1e12).optional(),
           key_makers::speeds("rising speeds of its shaft; amplitude and phase may then be lists").optional(),
           Key{"amplitude", Type::column, plain, "zero to peak: a force, a moment, or at a mesh a length"},
           Key{"torque", Type::column, moment, "in place of on=theta and amplitude"}.cards_only(),
           Key{"phase_deg", Type::column, degrees, "in amplitude cos(w t + phase)"}
               .between(-36000, 36000)
               .with_default(0)}};
}

void check_harmonic(const KeyCheck& check) {
  const Rotor& rotor = check.rotor;
  check.speeds_or_range();
  for (const char* key : {"nodes", "sections"}) {
    if (check.keys.has(key)) check.nodes_exist(key);
  }
  const auto sections = check.keys.find<std::vector<int>>("sections").value_or(std::vector<int>());
  const int nodes = rotor.node_count();
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const int node = sections[i];
    if (node + 1 == nodes || shaft_of(rotor.shafts, node) != shaft_of(rotor.shafts, node + 1)) {
      check.faults.error(formats::indexed(check.path + ".sections", i),
                         fmt::format("node {} ends its shaft, so no section starts there", node));
    }
  }
  if (rotor.unbalances.empty() && rotor.bows.empty() && rotor.excitations.empty() &&
      !check.analyses.has("prescribed_unbalance"))
    check.faults.error(check.path, "there is no load", "give an excitation, an unbalance or a bow");
  const bool all_fixed = rotor.unbalances.empty() && rotor.bows.empty() &&
                         std::ranges::all_of(rotor.excitations, [](const HarmonicLoad& load) {
                           return load.frequency.has_value();
                         });
  const char* key = check.keys.has("speeds") ? "speeds" : "range";
  if (all_fixed || !check.keys.has(key)) return;
  const auto speeds = check.keys.get<std::vector<double>>(key);
  if (const auto rest = std::ranges::find(speeds, 0.0); rest != speeds.end()) {
    check.faults.error(formats::indexed(check.path + "." + key, rest - speeds.begin()),
                       "at a speed of 0, a load that goes with the speed has no frequency", "start above 0");
  }
}

}  // namespace

std::vector<Record> train_records() {
  using enum Quantity;
  using key_makers::number;
  return {{"shaft_line",
           Placement::list,
           "shafts",
           "starts one of several shafts",
           {node_key("node", "its first; on cards, by default the next after all so far"),
            key_makers::text("name", "for the report"),
            number("speed_ratio", plain, "to the reference speed; by default from the gears, or 1")
                .between(-1e6, 1e6)
                .optional(),
            number("z", length, "position of its first node, for the report")
                .between(-1e6, 1e6)
                .with_default(0)}},
          coupling_record(),
          gears_record(),
          {"bow",
           Placement::list,
           "bows",
           "a point of a bowed shaft's centre line",
           {key_makers::node(), key_makers::amount("amount", length, "distance from the axis"),
            angle_key("phase_deg", "angle ahead of +x, in its shaft's sense of rotation", 3600)}},
          excitation_record()};
}

Record harmonic_response_record() {
  using enum Quantity;
  Key sections = Key{"sections", Type::wholes, plain, "left nodes of the spans whose loads are wanted"}
                     .between(0, most_nodes - 1)
                     .optional();
  sections.by_distance = "sections_at";
  return {
      .keyword = "harmonic_response",
      .placement = Placement::analysis,
      .path = "harmonic_response",
      .meaning = "motions, torques, stresses and mesh forces from all loads",
      .keys =
          {key_makers::speeds("reference speeds").optional(), key_makers::range().optional(),
           key_makers::whole("points", "evenly spaced speeds of the range; by default 101", 2, 200'001)
               .optional(),
           Key{"nodes", Type::wholes, plain, "where the motion is wanted"}
               .between(0, most_nodes - 1)
               .optional(),
           sections,
           key_makers::amount("loss_factor", plain, "of the springs in torsion and stretch").with_default(0)},
      .check = check_harmonic};
}

std::vector<Key> with_train_keys(std::vector<Key> keys) {
  using enum Quantity;
  using key_makers::amount;
  keys.insert(keys.end(),
              {amount("c_tilt", tilt_damping, "moment per rate of slope; by default 0").optional(),
               amount("kzz", stiffness, "axial force per displacement; by default 0").optional(),
               amount("czz", damping, "axial force per velocity; by default 0").optional(),
               amount("k_torsion", tilt_stiffness, "torque per twist; by default 0").optional(),
               amount("c_torsion", tilt_damping, "torque per rate of twist; by default 0").optional(),
               node_key("to_node", "another node that carries it, in place of the ground").optional()});
  return keys;
}

Key key_acting_on(const Key& key, std::string_view on) {
  Key acting = key;
  if (key.name == "amplitude")
    acting.quantity = on.empty() ? Quantity::length : on.size() == 1 ? Quantity::force : Quantity::moment;
  return acting;
}

void require_single_shaft(const KeyCheck& check) {
  const Rotor& rotor = check.rotor;
  const auto between_nodes = [](const Bearing& bearing) { return bearing.to_node.has_value(); };
  const char* obstacle = rotor.shafts.size() > 1                              ? "several shafts"
                         : rotor.shafts.front().speed_ratio != 1              ? "a speed_ratio"
                         : std::ranges::any_of(rotor.bearings, between_nodes) ? "a bearing between two nodes"
                         : rotor.elements.empty()                             ? "no shaft elements"
                                                                              : nullptr;
  if (obstacle != nullptr)
    check.faults.error(
        check.path, fmt::format("this analysis is of one shaft in bending, but the model has {}", obstacle));
}

}  // namespace rotordeck::rotor
