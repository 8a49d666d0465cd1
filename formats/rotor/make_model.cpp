#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/bearing_keys.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
#include "formats/rotor/train_keys.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::indexed;

template <class Value>
std::optional<Value> optional(const Json& object, const char* key) {
  return object.contains(key) ? std::optional(object[key].get<Value>()) : std::nullopt;
}

std::string name_of(const Json& object) {
  return optional<std::string>(object, "name").value_or("");
}

// Row `row` of a table; a coefficient given as one number holds for every row.
Coefficients coefficients(const Json& object, std::size_t row) {
  const auto entry = [&](std::string_view name) -> double {
    const auto column = object.find(std::string(name));
    return column == object.end() ? 0 : column_entry(*column, row);
  };
  Coefficients found;
  for (int i = 0; i < 4; ++i) {
    found.stiffness[i] = entry(coefficient_names[i]);
    found.damping[i] = entry(coefficient_names[4 + i]);
    found.mass[i] = entry(mass_coefficient_names[i]);
  }
  return found;
}

class ModelMaker {
 public:
  ModelMaker(const Json& tree, formats::Faults& faults) : tree_(tree), faults_(faults) {}

  Model make() {
    model_.title = optional<std::string>(tree_, "title").value_or("");
    model_.units = units_named(tree_["report_units"].get<std::string>());
    rotor_.reversed = tree_["rotation"] == "clockwise";
    each("elements", [&](const Json& item, const std::string& path) { add_element(item, path); });
    if (!make_shafts(tree_, rotor_, faults_)) return {};
    // Torsion or stretch of a single disk needs no element.
    const bool lone_disk =
        !rotor_.motions.lateral && tree_.contains("disks") && !tree_["disks"].empty() && !lacks_shaft(tree_);
    nodes_ = std::max(rotor_.node_count(), lone_disk ? 1 : 0);
    if (nodes_ == 0 && !lacks_shaft(tree_)) {
      faults_.error("elements", "the rotor has no shaft", "give at least one element, or shaft card");
      return {};
    }
    if (nodes_ == 0) check_without_shaft(tree_, faults_);
    each("disks", [&](const Json& item, const std::string& path) {
      rotor_.disks.push_back({.node = node(item, path),
                              .mass = item["mass"],
                              .polar_inertia = item["Ip"],
                              .diametral_inertia = item["Id"],
                              .name = name_of(item)});
    });
    each("bearings", [&](const Json& item, const std::string& path) { add_bearing(item, path, false); });
    each("seals", [&](const Json& item, const std::string& path) { add_bearing(item, path, true); });
    each("unbalances", [&](const Json& item, const std::string& path) {
      rotor_.unbalances.push_back(
          {.node = node(item, path), .amount = item["amount"], .phase_deg = item["phase_deg"]});
    });
    each("forces", [&](const Json& item, const std::string& path) {
      rotor_.forces.push_back({.node = node(item, path), .x = item["fx"], .y = item["fy"]});
    });
    each("stages", [&](const Json& item, const std::string& path) {
      rotor_.stages.push_back(make_stage(item, node(item, path)));
    });
    if (nodes_ > 0) make_train(tree_, rotor_, faults_);
    if (nodes_ > 0) check_inertia();
    for (const auto& [name, keys] : tree_["analyses"].items()) {
      if (const auto check = record_named(name).check; check && (nodes_ > 0 || name == "bearing_performance"))
        check({.keys = AnalysisKeys(keys),
               .path = "analyses." + name,
               .rotor = rotor_,
               .faults = faults_,
               .analyses = AnalysisKeys(tree_["analyses"])});
    }
    return std::move(model_);
  }

 private:
  template <class Visit>
  void each(const char* key, const Visit& visit) {
    if (!tree_.contains(key)) return;
    for (std::size_t i = 0; i < tree_[key].size(); ++i) visit(tree_[key][i], indexed(key, i));
  }

  int node(const Json& item, const std::string& path) {
    if (nodes_ == 0) return item.value("node", 0);
    check_node(item["node"], nodes_, path + ".node", faults_);
    return item["node"];
  }

  Material material(const Json& element, const std::string& path) {
    static const Json none = Json::object();
    const Json& materials = tree_.contains("materials") ? tree_["materials"] : none;
    const auto name = optional<std::string>(element, "material");
    const auto found = name                    ? materials.find(*name)
                       : materials.size() == 1 ? materials.begin()
                                               : materials.end();
    if (found != materials.end()) {
      const double modulus = (*found)["E"];
      return {.name = found.key(),
              .youngs_modulus = modulus,
              .shear_modulus = optional<double>(*found, "G").value_or(modulus / 2.6),  // Poisson's ratio 0.3
              .density = (*found)["rho"]};
    }
    if (unknown_materials_.insert(name.value_or("")).second) {
      std::vector<std::string> known;
      for (const auto& item : materials.items()) known.push_back(item.key());
      faults_.error(path + ".material",
                    name ? "there is no material " + formats::quote(*name) : "needs a material",
                    formats::suggestion(name.value_or(""), known));
    }
    return {.name = "", .youngs_modulus = 1, .shear_modulus = 1, .density = 1};  // raises no further fault
  }

  void add_element(const Json& item, const std::string& path) {
    const Element element{.node = item["from"],
                          .length = item["length"],
                          .outer_diameter = item["od"],
                          .inner_diameter = item["id"],
                          .material = material(item, path),
                          .shear = item["shear"],
                          .rotary_inertia = item["rotary_inertia"],
                          .gyroscopic = item["gyroscopic"],
                          .lumped_mass = item["lumped_mass"],
                          .axial_force = item["axial_force"],
                          .added_mass = item["added_mass"],
                          .mass_damping = optional<double>(item, "alpha").value_or(0),
                          .stiffness_damping = optional<double>(item, "beta").value_or(0),
                          .outer_right = optional<double>(item, "od_right"),
                          .inner_right = optional<double>(item, "id_right")};
    if (optional<int>(item, "to").value_or(element.node + 1) != element.node + 1) {
      faults_.error(path + ".to",
                    fmt::format("an element joins neighbouring nodes, so this must be {}", element.node + 1),
                    "divide a long sleeve at every node that it covers");
    }
    if (element.inner_diameter >= element.outer_diameter) {
      faults_.error(path + ".id", "the inner diameter must be less than the outer");
    } else if (element.inner_at(1) >= element.outer_at(1)) {
      faults_.error(path + (element.inner_right ? ".id_right" : ".od_right"),
                    "at the right end too, the inner diameter must be less than the outer");
    }
    rotor_.elements.push_back(element);
  }

  void add_bearing(const Json& item, const std::string& path, bool seal) {
    Bearing bearing{
        .node = node(item, path),
        .speeds = optional<std::vector<double>>(item, "speeds").value_or(std::vector<double>()),
        .tilt_stiffness = item["k_tilt"],
        .seal = seal,
        .name = name_of(item),
        .design = make_design(item, path, faults_),
        .tilt_damping = item.value("c_tilt", 0.0),
        .axial = {.stiffness = item.value("kzz", 0.0), .damping = item.value("czz", 0.0)},
        .torsion = {.stiffness = item.value("k_torsion", 0.0), .damping = item.value("c_torsion", 0.0)},
        .to_node = optional<int>(item, "to_node")};
    if (bearing.design && nodes_ == 1)
      faults_.error(path, "a bearing that is computed from its geometry needs a shaft");
    if (bearing.to_node) check_carrier(bearing, item, path);
    check_table(item, path, faults_);
    for (std::size_t row = 0; row < std::max<std::size_t>(1, bearing.speeds.size()); ++row)
      bearing.table.push_back(coefficients(item, row));
    if (item.contains("pedestal"))
      bearing.pedestal =
          Pedestal{.mass = item["pedestal"]["mass"], .mount = coefficients(item["pedestal"], 0)};
    rotor_.bearings.push_back(std::move(bearing));
  }

  void check_carrier(const Bearing& bearing, const Json& item, const std::string& path) {
    const int carrier = item["to_node"];
    check_node(carrier, nodes_, path + ".to_node", faults_);
    if (carrier == bearing.node) faults_.error(path + ".to_node", "this must be another node than its own");
    if (item.contains("pedestal"))
      faults_.error(path + ".pedestal", "a bearing between two nodes has no pedestal");
    if (bearing.design) {
      faults_.error(path + ".to_node", "a bearing between two nodes cannot be computed from its geometry",
                    "the formulas are for a housing at rest; give its coefficients");
    }
  }

  // Rigid translation and rigid tilt must each meet inertia or a bearing, or the equations are singular.
  void check_inertia() {
    if (is_train(rotor_)) return check_train_inertia();
    std::set<int> held;
    bool has_mass = false;
    bool tilt_held = false;
    for (const Element& element : rotor_.elements)
      tilt_held = has_mass = has_mass || element.material.density > 0 || element.added_mass > 0;
    for (const Disk& disk : rotor_.disks) {
      if (disk.mass > 0) held.insert(disk.node);
      has_mass = has_mass || disk.mass > 0;
      tilt_held = tilt_held || disk.diametral_inertia > 0;
    }
    for (const Bearing& bearing : rotor_.bearings) {
      held.insert(bearing.node);
      tilt_held = tilt_held || bearing.tilt_stiffness > 0;
    }
    if (!has_mass) {
      faults_.error("materials", "the rotor has no mass", "give a density or a disk");
    } else if (!tilt_held && held.size() < 2) {
      faults_.error("disks", "the massless shaft can tilt freely about its one mass",
                    "give a density, a disk's Id or another bearing");
    }
  }

  // A run looks at each freedom, once it has assembled them.
  void check_train_inertia() {
    const Motions& motions = rotor_.motions;
    const bool translates = motions.lateral || motions.axial;
    bool moves = false;
    for (const Element& element : rotor_.elements)
      moves = moves || element.material.density > 0 || (translates && element.added_mass > 0);
    for (const Disk& disk : rotor_.disks)
      moves = moves || (translates && disk.mass > 0) || (motions.torsional && disk.polar_inertia > 0);
    if (!moves)
      faults_.error(
          "disks", "the motions that are free have no inertia",
          "give a density or a disk; for a table of inertias and springs, set motions to torsional");
  }

  const Json& tree_;
  formats::Faults& faults_;
  Model model_;
  Rotor& rotor_ = model_.rotor;
  int nodes_ = 0;
  std::set<std::string> unknown_materials_;
};

}  // namespace

Model make_model(const Json& tree, formats::Faults& faults) {
  return ModelMaker(tree, faults).make();
}

}  // namespace rotordeck::rotor
