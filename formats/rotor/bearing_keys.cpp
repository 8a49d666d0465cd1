#include "formats/rotor/bearing_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/bearing_designs.hpp"
#include "formats/rotor/key_makers.hpp"
#include "formats/rotor/train_keys.hpp"

namespace rotordeck::rotor {
namespace {

using enum Quantity;
using key_makers::flag, key_makers::max_frequency, key_makers::node, key_makers::number, key_makers::range,
    key_makers::size, key_makers::speeds, key_makers::text, key_makers::top_speed, key_makers::whole;

Key angle_key(std::string_view name, std::string_view meaning) {
  return number(name, degrees, meaning).between(-3600, 3600);
}

Key oil_temperature(std::string_view name, std::string_view meaning) {
  return number(name, temperature, meaning).between(-60, 300).optional();
}

Key one_speed(std::string_view meaning) {
  return number("speed", speed, meaning).between(1e-3, top_speed);
}

std::vector<Key> with_oil(std::vector<Key> keys, bool heat_balance) {
  const Oil usual;
  keys.insert(
      keys.end(),
      {number("viscosity", viscosity, "of the oil in the film, in place of grade")
           .between(1e-6, 1e3)
           .optional(),
       number("grade", plain, "ISO VG number: the viscosity at 40 C, in mm^2/s").between(1.5, 1e4).optional(),
       text("oil", "the grade, written as VG32").cards_only(),
       number("nu100", plain, "viscosity at 100 C, in mm^2/s; known for the grades from 22 to 220")
           .between(0.5, 1e3)
           .optional(),
       number("density", density, "of the oil").between(0.1, 2e4).with_default(usual.density),
       oil_temperature("temperature_c", "of the oil in the film")});
  if (!heat_balance) return keys;
  keys.insert(
      keys.end(),
      {oil_temperature("supply_temperature_c", "in place of temperature_c, which a heat balance then gives"),
       number("supply_flow", flow, "that carries the heat away; by default the side flow")
           .between(1e-12, 1e3)
           .optional(),
       number("heat_share", plain, "of the rise from supply to drain at which the film works")
           .between(0, 1)
           .with_default(usual.heat_share),
       number("specific_heat", plain, "of the oil, in J/(kg K)")
           .between(100, 1e5)
           .with_default(usual.specific_heat)});
  return keys;
}

std::vector<Key> film_keys() {
  const Film usual;
  return with_oil(
      {Key{"type", Type::text, plain, "plain, lobed, tilting or short"}, size("diameter", "of the journal"),
       size("length", "along the shaft"), size("clearance", "radial, as assembled"),
       whole("pads", "lobes or tilting pads", 1, 12).optional(),
       number("arc_deg", degrees, "of each pad").between(5, 360).optional(),
       number("preload", plain, "1 - clearance / the pad's own clearance")
           .between(0, 0.9)
           .with_default(usual.preload),
       number("offset", plain, "of the pivot from the leading edge, as a share of the arc")
           .between(0, 1.5)
           .with_default(usual.offset),
       angle_key("pad_angle_deg", "of the first pivot, from +x towards +y")
           .with_default(usual.pad_angle_deg)},
      true);
}

void check_performance(const KeyCheck& check) {
  check.speeds_or_range();
  if (check.rotor.bearings.empty() || check.rotor.bearings.front().seal)
    check.faults.error(check.path, "this needs at least one bearing");
}

void require_bending_alone(const KeyCheck& check) {
  require_single_shaft(check);
  if (!check.rotor.motions.only_lateral())
    check.faults.error(check.path, "this analysis is of bending alone", "set motions to lateral");
}

void check_screen(const KeyCheck& check) {
  require_bending_alone(check);
  const bool placed = check.keys.has("node");
  if (placed)
    check_node(check.keys.get<int>("node"), check.rotor.node_count(), check.path + ".node", check.faults);
  if (check.rotor.stages.empty() && !(placed && check.keys.has("anticipated")))
    check.faults.error(check.path, "the screen needs stages, or else both 'anticipated' and 'node'");
}

void check_prescribed(const KeyCheck& check) {
  require_bending_alone(check);
  const std::vector<Bearing>& all = check.rotor.bearings;
  const auto count = std::ranges::count(all, false, &Bearing::seal);
  if (count != 2) {
    check.faults.error(check.path,
                       fmt::format("this needs exactly two bearings, but the rotor has {}", count));
  } else if (all[0].node == all[1].node) {
    check.faults.error(check.path, "the two bearings must stand at different nodes");
  }
}

}  // namespace

std::vector<Key> with_load_keys(std::vector<Key> keys) {
  keys.push_back(number("load", force, "on a film or rolling bearing; by default from the statics")
                     .between(0, 1e12)
                     .optional());
  keys.push_back(
      angle_key("load_angle_deg", "of that load, from +x towards +y; by default 270, downward").optional());
  return keys;
}

std::vector<Record> design_records() {
  return {
      {"film", Placement::design, "film", "further keys of a bearing card, for an oil film", film_keys()},
      {"rolling",
       Placement::design,
       "rolling",
       "further keys of a bearing card, for balls or rollers",
       {Key{"type", Type::text, plain, "ball or roller"}, whole("count", "of the balls or rollers", 3, 1000),
        number("contact_angle_deg", degrees, "contact angle").between(0, 80).with_default(0),
        size("ball_diameter", "of each ball").optional(), size("roller_length", "of each roller").optional(),
        number("damping_time", duration, "damping over stiffness")
            .between(0, 1)
            .with_default(RollingBearing{}.damping_time)}},
      {"damper", Placement::design, "damper",
       "further keys of a bearing or pedestal card, for a squeeze film",
       with_oil({text("type", "damper").cards_only(), size("diameter", "of the film"),
                 size("length", "of one land"), size("clearance", "radial"),
                 whole("lands", "side by side", 1, 100).with_default(1),
                 number("orbit", plain, "assumed radius over the clearance; below 0.9")
                     .between(0, 0.9)
                     .with_default(0),
                 flag("cavitated", "only half of the film carries pressure", false)},
                false)},
      {"stage",
       Placement::list,
       "stages",
       "an impeller or a row of blades, for the stability screen",
       {node(), number("power", power, "at the speed of the screen").between(1e-6, 1e12),
        size("diameter", "of the impeller, or the blades' pitch diameter"),
        size("width", "least flow width at the discharge, or the blades' height"),
        number("beta", plain, "Alford's factor; 1.5 for an axial stage")
            .between(1e-3, 1e3)
            .with_default(Stage{}.beta),
        number("density_ratio", plain, "discharge over suction").between(1e-3, 1e3).with_default(1)}}};
}

std::vector<Record> bearing_analysis_records() {
  return {{"bearing_performance",
           Placement::analysis,
           "bearing_performance",
           "each bearing's film, losses and coefficients",
           {speeds("spin speeds").optional(), range().optional(),
            whole("points", "evenly spaced speeds of the range; by default 11", 2, 10'001).optional()},
           check_performance},
          {"stability_screen",
           Placement::analysis,
           "stability_screen",
           "how much aerodynamic cross-coupling the rotor bears",
           {one_speed("highest continuous speed"),
            whole("node", "where the cross-coupling acts; by default at the stages", 0, most_nodes - 1)
                .optional(),
            number("anticipated", stiffness, "cross-coupling; by default the sum of the stages'")
                .between(1e-6, 1e15)
                .optional(),
            max_frequency("highest frequency examined; by default the speed"),
            whole("points", "of the curve, from 0 to ten times the anticipated", 2, 1001).with_default(11),
            number("min_log_dec", plain, "asked at the anticipated cross-coupling")
                .between(0, 10)
                .with_default(0.1),
            number("min_ratio", plain, "asked of the threshold over the anticipated")
                .between(0, 1000)
                .with_default(2)},
           check_screen},
          {"prescribed_unbalance",
           Placement::analysis,
           "prescribed_unbalance",
           "places a test unbalance for unbalance_response",
           {one_speed("highest continuous speed"),
            whole("mode", "the forward critical speed to excite", 1, 50).with_default(1),
            number("factor", plain, "times the residual unbalance, 6350 M / N in g mm")
                .between(1e-6, 1e6)
                .with_default(2)},
           check_prescribed}};
}

std::span<const std::string_view> designs_within(const Record& record) {
  static constexpr std::string_view designs[] = {"film", "rolling", "damper"};
  return std::span(designs).last(record.keyword == "bearing" ? 3 : record.keyword == "pedestal" ? 1 : 0);
}

}  // namespace rotordeck::rotor
