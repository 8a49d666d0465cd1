#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/rotor/schema.hpp"
#include "formats/rotor/stages.hpp"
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
  Coefficients found;
  for (int i = 0; i < 8; ++i) {
    const Json& column = object[std::string(coefficient_names[i])];
    (i < 4 ? found.stiffness : found.damping)[i % 4] =
        column.is_array() ? column[std::min(row, column.size() - 1)] : column;
  }
  return found;
}

class ModelMaker {
 public:
  ModelMaker(const Json& tree, formats::Faults& faults) : tree_(tree), faults_(faults) {}

  Model make() {
    model_.title = optional<std::string>(tree_, "title").value_or("");
    model_.units = tree_["report_units"] == "si" ? Units::si : Units::inch_pound;
    rotor_.reversed = tree_["rotation"] == "clockwise";
    each("elements", [&](const Json& item, const std::string& path) { add_element(item, path); });
    nodes_ = rotor_.node_count();
    if (nodes_ == 0) {
      faults_.error("elements", "the rotor has no shaft", "give at least one element, or shaft card");
      return {};
    }
    check_chain();
    each("disks", [&](const Json& item, const std::string& path) {
      rotor_.disks.push_back({node(item, path), item["mass"], item["Ip"], item["Id"], name_of(item)});
    });
    each("bearings", [&](const Json& item, const std::string& path) { add_bearing(item, path, false); });
    each("seals", [&](const Json& item, const std::string& path) { add_bearing(item, path, true); });
    each("unbalances", [&](const Json& item, const std::string& path) {
      rotor_.unbalances.push_back({node(item, path), item["amount"], item["phase_deg"]});
    });
    each("forces", [&](const Json& item, const std::string& path) {
      rotor_.forces.push_back({node(item, path), item["fx"], item["fy"]});
    });
    check_inertia();
    add_analyses();
    return std::move(model_);
  }

 private:
  template <class Visit>
  void each(const char* key, const Visit& visit) {
    if (!tree_.contains(key)) return;
    for (std::size_t i = 0; i < tree_[key].size(); ++i) visit(tree_[key][i], indexed(key, i));
  }

  template <class Visit>
  void analysis(const char* key, const Visit& visit) {
    if (tree_["analyses"].contains(key)) visit(tree_["analyses"][key], std::string("analyses.") + key);
  }

  int known_node(int node, const std::string& path) {
    if (node >= nodes_)
      faults_.error(path, fmt::format("there is no node {}: the shaft has nodes 0 to {}", node, nodes_ - 1));
    return node;
  }

  int node(const Json& item, const std::string& path) { return known_node(item["node"], path + ".node"); }

  Material material(const Json& element, const std::string& path) {
    static const Json none = Json::object();
    const Json& materials = tree_.contains("materials") ? tree_["materials"] : none;
    const auto name = optional<std::string>(element, "material");
    const auto found = name                    ? materials.find(*name)
                       : materials.size() == 1 ? materials.begin()
                                               : materials.end();
    if (found != materials.end()) {
      const double modulus = (*found)["E"];
      return {found.key(), modulus, optional<double>(*found, "G").value_or(modulus / 2.6), (*found)["rho"]};
    }
    if (unknown_materials_.insert(name.value_or("")).second) {
      std::vector<std::string> known;
      for (const auto& item : materials.items()) known.push_back(item.key());
      faults_.error(path + ".material",
                    name ? "there is no material " + formats::quote(*name) : "needs a material",
                    formats::suggestion(name.value_or(""), known));
    }
    return {"", 1, 1, 1};
  }

  void add_element(const Json& item, const std::string& path) {
    const Element element{item["from"],
                          item["length"],
                          item["od"],
                          item["id"],
                          material(item, path),
                          item["shear"],
                          item["rotary_inertia"],
                          item["gyroscopic"],
                          item["lumped_mass"],
                          item["axial_force"],
                          item["added_mass"]};
    if (optional<int>(item, "to").value_or(element.node + 1) != element.node + 1) {
      faults_.error(path + ".to",
                    fmt::format("an element joins neighbouring nodes, so this must be {}", element.node + 1),
                    "divide a long sleeve at every node that it covers");
    }
    if (element.inner_diameter >= element.outer_diameter) {
      faults_.error(path + ".id", "the inner diameter must be less than the outer");
    }
    rotor_.elements.push_back(element);
  }

  // Every pair of neighbouring nodes is joined, by layers of one length.
  void check_chain() {
    std::vector<int> first_layer(nodes_ - 1, -1);
    for (int i = 0; i < std::ssize(rotor_.elements); ++i) {
      const Element& element = rotor_.elements[i];
      int& first = first_layer[element.node];
      if (first < 0) first = i;
      if (std::abs(element.length / rotor_.elements[first].length - 1) > 1e-6) {
        faults_.error(indexed("elements", i) + ".length",
                      fmt::format("layers must be equally long, but this differs from elements[{}], which "
                                  "also joins nodes {} and {}",
                                  first, element.node, element.node + 1));
      }
    }
    const auto gap = std::find(first_layer.begin(), first_layer.end(), -1);
    if (gap == first_layer.end()) return;
    const int beyond = *std::find_if(gap, first_layer.end(), [](int layer) { return layer >= 0; });
    const auto left = gap - first_layer.begin();
    faults_.error(indexed("elements", beyond) + ".from",
                  fmt::format("no element joins nodes {} and {}", left, left + 1),
                  "nodes count from 0, without gaps");
  }

  void add_bearing(const Json& item, const std::string& path, bool seal) {
    Bearing bearing{.node = node(item, path),
                    .speeds = optional<std::vector<double>>(item, "speeds").value_or(std::vector<double>()),
                    .tilt_stiffness = item["k_tilt"],
                    .seal = seal,
                    .name = name_of(item)};
    const std::vector<double>& speeds = bearing.speeds;
    const auto fall = std::adjacent_find(speeds.begin(), speeds.end(), std::greater_equal<>());
    if (fall != speeds.end())
      faults_.error(indexed(path + ".speeds", fall - speeds.begin() + 1), "the speeds of a table must rise");
    for (const std::string_view name : coefficient_names) {
      const Json& column = item[std::string(name)];
      if (!column.is_array() || column.size() == speeds.size()) continue;
      faults_.error(fmt::format("{}.{}", path, name),
                    speeds.empty()
                        ? "a list of coefficients needs the list 'speeds'"
                        : fmt::format("there are {} values for {} speeds", column.size(), speeds.size()));
    }
    for (std::size_t row = 0; row < std::max<std::size_t>(1, speeds.size()); ++row)
      bearing.table.push_back(coefficients(item, row));
    if (item.contains("pedestal"))
      bearing.pedestal = Pedestal{item["pedestal"]["mass"], coefficients(item["pedestal"], 0)};
    rotor_.bearings.push_back(std::move(bearing));
  }

  // Neither rigid translation nor rigid tilt may go unopposed.
  void check_inertia() {
    std::set<int> held;
    bool heavy = false;
    bool tilt_held = false;
    for (const Element& element : rotor_.elements)
      tilt_held = heavy = heavy || element.material.density > 0 || element.added_mass > 0;
    for (const Disk& disk : rotor_.disks) {
      if (disk.mass > 0) held.insert(disk.node);
      heavy = heavy || disk.mass > 0;
      tilt_held = tilt_held || disk.diametral_inertia > 0;
    }
    for (const Bearing& bearing : rotor_.bearings) {
      held.insert(bearing.node);
      tilt_held = tilt_held || bearing.tilt_stiffness > 0;
    }
    if (!heavy) {
      faults_.error("materials", "the rotor has no mass", "give a density or a disk");
    } else if (!tilt_held && held.size() < 2) {
      faults_.error("disks", "the massless shaft can tilt freely about its one mass",
                    "give a density, a disk's Id or another bearing");
    }
  }

  Range range(const Json& item, const std::string& path, const char* key = "range",
              bool may_be_one_value = false) {
    const Range found{item[key][0], item[key][1]};
    if (found.high < found.low || (found.high < found.low * (1 + 1e-9) && !may_be_one_value) ||
        found.high < 1e-6) {
      faults_.error(fmt::format("{}.{}[1]", path, key), "the range must rise");
    }
    return found;
  }

  void add_analyses() {
    Analyses& asked = model_.analyses;
    analysis("static", [&](const Json& item, const std::string&) {
      double tabulated = 0;
      for (const Bearing& bearing : rotor_.bearings) {
        if (!bearing.speeds.empty()) tabulated = std::max(tabulated, bearing.speeds.front());
      }
      asked.statics = StaticRequest{item["gravity"], optional<double>(item, "speed").value_or(tabulated)};
    });
    analysis("modes", [&](const Json& item, const std::string& path) {
      asked.modes = ModesRequest{optional<std::vector<double>>(item, "speeds").value_or(std::vector{0.0}),
                                 optional<double>(item, "max_frequency"), optional<int>(item, "count"),
                                 item["shapes"], item["max_log_dec"]};
      if (!asked.modes->max_frequency && !asked.modes->count)
        faults_.error(path, "needs 'max_frequency' or 'count'");
    });
    analysis("campbell", [&](const Json& item, const std::string& path) {
      asked.campbell = CampbellRequest{range(item, path), item["points"], item["modes"], item["max_log_dec"]};
    });
    analysis("critical_speeds", [&](const Json& item, const std::string& path) {
      asked.critical_speeds = CriticalSpeedsRequest{range(item, path), item["max_log_dec"]};
    });
    analysis("instability_onset", [&](const Json& item, const std::string& path) {
      asked.instability_onset = OnsetRequest{range(item, path), optional<double>(item, "max_frequency")};
    });
    analysis("critical_speed_map", [&](const Json& item, const std::string& path) {
      asked.critical_speed_map = MapRequest{range(item, path, "stiffness"), item["points"], item["modes"]};
      if (rotor_.bearings.empty() || rotor_.bearings.front().seal)
        faults_.error(path, "the map needs at least one bearing");
    });
    analysis("unbalance_response",
             [&](const Json& item, const std::string& path) { add_response(item, path); });
    analysis("margins", [&](const Json& item, const std::string& path) {
      asked.margins = MarginsRequest{range(item, path, "range", true),
                                     item["amplification"],
                                     item["slope"],
                                     item["offset"],
                                     item["base_below"],
                                     item["base_above"],
                                     item["most_below"],
                                     item["most_above"],
                                     item["log_dec"]};
      if (asked.margins->offset >= asked.margins->amplification_limit) {
        faults_.error(path + ".offset", "'offset' must be less than 'amplification'");
      }
    });
  }

  void add_response(const Json& item, const std::string& path) {
    ResponseRequest request{item["nodes"].get<std::vector<int>>()};
    for (std::size_t i = 0; i < request.nodes.size(); ++i)
      known_node(request.nodes[i], indexed(path + ".nodes", i));
    if (item.contains("speeds") == item.contains("range") ||
        (item.contains("speeds") && item.contains("points"))) {
      faults_.error(path, "needs either 'speeds', or 'range' with 'points'");
    } else if (item.contains("speeds")) {
      request.speeds = item["speeds"].get<std::vector<double>>();
    } else {
      request.speeds = range(item, path).divide(optional<int>(item, "points").value_or(101));
    }
    if (rotor_.unbalances.empty()) faults_.warning(path, "the rotor has no unbalance, so the response is 0");
    model_.analyses.unbalance_response = std::move(request);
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
