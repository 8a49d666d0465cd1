// Bearings from their geometry: from the tree to the model, with the rules between their keys.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/rotor/bearing_designs.hpp"
#include "formats/rotor/bearing_keys.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

// Radial clearance over radius. Bearings have about 0.0015, and dampers up to 0.01.
constexpr double widest_thin_film = 0.1;  // beyond this Reynolds' equation does not hold
constexpr Range usual_clearances{.low = 2e-4, .high = 0.02};
constexpr Range solvable_lengths{.low = 0.01, .high = 100};  // over the diameter

class DesignReader {
 public:
  DesignReader(const Json& values, std::string path, formats::Faults& faults)
      : values_(values), path_(std::move(path)), faults_(faults) {}

  Film film() const {
    const Film made{.type = static_cast<FilmType>(type_among({"plain", "lobed", "tilting", "short"})),
                    .diameter = values_["diameter"],
                    .length = values_["length"],
                    .clearance = values_["clearance"],
                    .pads = values_.value("pads", 0),
                    .arc_deg = values_.value("arc_deg", 0.0),
                    .preload = values_["preload"],
                    .offset = values_["offset"],
                    .pad_angle_deg = values_["pad_angle_deg"],
                    .oil = oil()};
    check_proportions();
    if (made.has_pads()) {
      check_pads(made);
    } else if (values_["type"] == "plain" || values_["type"] == "short") {
      refuse("film", {"pads", "arc_deg", "preload", "offset", "pad_angle_deg"},
             "only lobes and tilting pads have this");
    }
    return made;
  }

  RollingBearing rolling() const {
    const auto type = static_cast<RollingType>(type_among({"ball", "roller"}));
    const bool balls = type == RollingType::ball;
    require(balls ? "ball_diameter" : "roller_length");
    refuse("rolling", {balls ? "roller_length" : "ball_diameter"},
           balls ? "a ball bearing has no rollers" : "a roller bearing has no balls");
    return {.type = type,
            .count = values_["count"],
            .contact_angle_deg = values_["contact_angle_deg"],
            .ball_diameter = values_.value("ball_diameter", 0.0),
            .roller_length = values_.value("roller_length", 0.0),
            .damping_time = values_["damping_time"]};
  }

  Damper damper() const {
    check_proportions();
    if (values_["orbit"] >= 0.9) error("orbit", "must be below 0.9");
    return {.diameter = values_["diameter"],
            .length = values_["length"],
            .clearance = values_["clearance"],
            .lands = values_["lands"],
            .orbit = values_["orbit"],
            .cavitated = values_["cavitated"],
            .oil = oil()};
  }

 private:
  void error(const char* key, std::string message, std::string hint = {}) const {
    faults_.error(path_ + "." + key, std::move(message), std::move(hint));
  }

  std::optional<double> find(const char* key) const {
    return values_.contains(key) ? std::optional(values_[key].get<double>()) : std::nullopt;
  }

  void require(const char* key) const {
    if (!values_.contains(key)) faults_.error(path_, fmt::format("'{}' is missing", key));
  }

  // Keys that would have no effect, unless they only hold their defaults.
  void refuse(std::string_view keyword, std::initializer_list<const char*> names, const char* reason) const {
    const std::vector<Key>& keys = record_named(keyword).keys;
    for (const char* name : names) {
      if (values_.contains(name) && find(name) != std::ranges::find(keys, name, &Key::name)->default_value)
        error(name, reason);
    }
  }

  // The choices are in the order of their enumeration.
  int type_among(const std::vector<std::string>& choices) const {
    const std::string type = values_["type"];
    const auto found = std::ranges::find(choices, type);
    if (found != choices.end()) return static_cast<int>(found - choices.begin());
    error("type", "expected " + formats::join(choices, " or "), formats::suggestion(type, choices));
    return 0;
  }

  void check_proportions() const {
    const double diameter = values_["diameter"];
    const double clearance = 2 * values_["clearance"].get<double>() / diameter;
    const std::string told = fmt::format("the clearance is {:.3g} of the radius", clearance);
    const char* hint =
        "it is the radial clearance, often 0.0015 of the radius; a unit may follow it, as in 80um";
    if (clearance > widest_thin_film) {
      error("clearance", told + ", which is no thin film", hint);
    } else if (clearance < usual_clearances.low || clearance > usual_clearances.high) {
      faults_.warning(path_ + ".clearance", told, hint);
    }
    const double length = values_["length"].get<double>() / diameter;
    if (length < solvable_lengths.low || length > solvable_lengths.high)
      error("length", fmt::format("must be from {:g} to {:g} times the diameter", solvable_lengths.low,
                                  solvable_lengths.high));
  }

  void check_pads(const Film& made) const {
    require("pads");
    require("arc_deg");
    if (made.pads * made.arc_deg > 360 * (1 + 1e-9))
      error("arc_deg", fmt::format("{} pads overlap if each spans more than {:g} degrees", made.pads,
                                   360.0 / made.pads));
    if (made.type != FilmType::tilting) return;
    if (made.pads == 1 || made.pads == 2) error("pads", "a tilting-pad bearing needs at least 3 pads");
    if (made.offset < 0.5 || made.offset > 0.7) error("offset", "must be from 0.5 to 0.7 for a tilting pad");
  }

  Oil oil() const {
    Oil made{.viscosity = find("viscosity"),
             .grade = find("grade").value_or(0),
             .nu100 = find("nu100"),
             .temperature_c = find("temperature_c"),
             .supply_temperature_c = find("supply_temperature_c"),
             .supply_flow = find("supply_flow"),
             .density = values_["density"]};
    made.specific_heat = find("specific_heat").value_or(made.specific_heat);
    made.heat_share = find("heat_share").value_or(made.heat_share);
    if (!made.supply_temperature_c)
      refuse("film", {"supply_flow", "heat_share", "specific_heat"},
             "this belongs to the heat balance, which needs 'supply_temperature_c'");
    if (made.viscosity) {
      refuse("film", {"grade", "nu100", "temperature_c", "supply_temperature_c"},
             "give either 'viscosity', or a grade with its temperature");
    } else if (made.grade == 0) {
      faults_.error(path_, "the oil is missing", "give 'viscosity', or 'grade' with a temperature");
    } else {
      check_grade(made);
    }
    return made;
  }

  void check_grade(const Oil& made) const {
    if (made.temperature_c && made.supply_temperature_c)
      error("supply_temperature_c", "give either 'temperature_c' or 'supply_temperature_c'");
    if (!made.temperature_c && !made.supply_temperature_c)
      error("grade", "a grade needs 'temperature_c', or for a bearing's film 'supply_temperature_c'");
    if (!made.nu100 && !usual_nu100(made.grade))
      error("grade", "this grade needs 'nu100'", "it is known for 22, 32, 46, 68, 100, 150 and 220");
    if (made.nu100 && *made.nu100 >= made.grade)
      error("nu100", "must be less than the grade: oil thins as it warms");
  }

  const Json& values_;
  std::string path_;
  formats::Faults& faults_;
};

bool has_design(const Json& bearing) {
  return bearing.contains("film") || bearing.contains("rolling") || bearing.contains("damper");
}

}  // namespace

bool lacks_shaft(const Json& tree) {
  for (const char* list : {"elements", "couplings", "shafts"}) {
    if (tree.contains(list) && !tree[list].empty()) return false;
  }
  if (tree.contains("analyses") && tree["analyses"].contains("bearing_performance")) return true;
  return tree.contains("bearings") &&
         std::any_of(tree["bearings"].begin(), tree["bearings"].end(), has_design);
}

void check_without_shaft(const Json& tree, formats::Faults& faults) {
  const char* hint = "give at least one element, or shaft card";
  for (const Record& record : records()) {
    const std::string path(record.path);
    if (record.placement == Placement::list && path != "bearings" && tree.contains(path) &&
        !tree[path].empty())
      faults.error(path + "[0]", "this needs a shaft", hint);
    if (record.placement == Placement::analysis && path != "bearing_performance" &&
        tree["analyses"].contains(path))
      faults.error("analyses." + path, "without a shaft there is only bearing_performance", hint);
  }
  if (tree["analyses"].empty())
    faults.error("bearings[0]", "bearings without a shaft need bearing_performance, with its speeds");
  for (std::size_t i = 0; tree.contains("bearings") && i < tree["bearings"].size(); ++i) {
    const Json& bearing = tree["bearings"][i];
    if ((bearing.contains("film") || bearing.contains("rolling")) && !bearing.contains("load"))
      faults.error(formats::indexed("bearings", i), "without a shaft, the bearing needs its 'load'");
  }
}

std::shared_ptr<const BearingDesign> make_design(const Json& bearing, const std::string& path,
                                                 formats::Faults& faults) {
  BearingDesign design;
  if (bearing.contains("film")) design.film = DesignReader(bearing["film"], path + ".film", faults).film();
  if (bearing.contains("rolling"))
    design.rolling = DesignReader(bearing["rolling"], path + ".rolling", faults).rolling();
  if (bearing.contains("damper"))
    design.damper = DesignReader(bearing["damper"], path + ".damper", faults).damper();
  if (bearing.contains("pedestal") && bearing["pedestal"].contains("damper"))
    design.pedestal_damper =
        DesignReader(bearing["pedestal"]["damper"], path + ".pedestal.damper", faults).damper();
  if ((design.film && design.rolling) || (design.carries_load() && design.damper))
    faults.error(path, "a bearing may have only one of 'film', 'rolling' and 'damper'",
                 "a damper behind a bearing belongs to its pedestal");
  if (bearing.contains("load")) {
    design.load = {.size = bearing["load"],
                   .angle_deg = bearing.value("load_angle_deg", BearingLoad{}.angle_deg)};
    if (!design.carries_load()) faults.error(path + ".load", "only a film or a rolling bearing takes a load");
    if (design.rolling && design.load->size == 0)
      faults.error(path + ".load", "a rolling bearing without load has no stiffness");
  } else if (bearing.contains("load_angle_deg")) {
    faults.error(path + ".load_angle_deg", "this needs 'load'",
                 "without both, the statics gives the load and its direction");
  }
  return has_design(bearing) || design.pedestal_damper ? std::make_shared<const BearingDesign>(design)
                                                       : nullptr;
}

Stage make_stage(const Json& stage, int node) {
  return {.node = node,
          .power = stage["power"],
          .diameter = stage["diameter"],
          .width = stage["width"],
          .beta = stage["beta"],
          .density_ratio = stage["density_ratio"]};
}

}  // namespace rotordeck::rotor
