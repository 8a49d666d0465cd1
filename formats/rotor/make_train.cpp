#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/train_keys.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::indexed;

class TrainMaker {
 public:
  TrainMaker(const Json& tree, Rotor& rotor, formats::Faults& faults)
      : tree_(tree), rotor_(rotor), faults_(faults) {}

  bool make_shafts() {
    if (tree_.contains("motions")) {
      const auto is_free = [&](const char* name) {
        return std::count(tree_["motions"].begin(), tree_["motions"].end(), name) > 0;
      };
      rotor_.motions = {
          .lateral = is_free("lateral"), .torsional = is_free("torsional"), .axial = is_free("axial")};
    }
    if (tree_.contains("shafts") && !tree_["shafts"].empty()) rotor_.shafts.clear();
    each("shafts", &TrainMaker::add_shaft);
    each("couplings", &TrainMaker::add_coupling);
    if (!failed_) check_spans();
    return !failed_;
  }

  void make_train() {
    nodes_ = rotor_.node_count();
    each("meshes", &TrainMaker::add_mesh);
    const auto between_nodes = [](const Bearing& bearing) { return bearing.to_node.has_value(); };
    if (std::ssize(rotor_.meshes) + std::ranges::count_if(rotor_.bearings, between_nodes) > most_links) {
      error(rotor_.meshes.empty() ? "bearings" : "meshes",
            fmt::format("a train may have {} gear meshes and bearings between nodes", most_links));
    }
    if (failed_) return;
    carry_ratios();
    each("bows", &TrainMaker::add_bow);
    if (!failed_) check_bows();
    each("excitations", &TrainMaker::add_excitation);
  }

 private:
  void each(const char* list, void (TrainMaker::*add)(const Json&, const std::string&)) {
    for (std::size_t i = 0; tree_.contains(list) && i < tree_[list].size(); ++i)
      (this->*add)(tree_[list][i], indexed(list, i));
  }

  void error(const std::string& path, const std::string& message, const std::string& hint = {}) {
    faults_.error(path, message, hint);
    failed_ = true;
  }

  int node(const Json& item, const char* key, const std::string& path) {
    const int found = item[key];
    check_node(found, nodes_, path + "." + key, faults_);
    failed_ = failed_ || found >= nodes_;
    return found;
  }

  void add_shaft(const Json& item, const std::string& path) {
    const Shaft shaft{.node = item["node"],
                      .speed_ratio = item.value("speed_ratio", 1.0),
                      .z = item["z"],
                      .name = item.value("name", "")};
    if (rotor_.shafts.empty() ? shaft.node != 0 : shaft.node <= rotor_.shafts.back().node)
      error(path + ".node", "the first nodes of the shafts must rise from 0");
    if (std::abs(shaft.speed_ratio) < 1e-9) error(path + ".speed_ratio", "a shaft's speed ratio cannot be 0");
    if (std::ssize(rotor_.shafts) == most_links)
      error(path, fmt::format("a train may have {} shafts", most_links));
    rotor_.shafts.push_back(shaft);
  }

  void add_coupling(const Json& item, const std::string& path) {
    const int from = item["from"];
    if (item.value("to", from + 1) != from + 1)
      error(path + ".to", fmt::format("a coupling joins neighbouring nodes, so this must be {}", from + 1));
    rotor_.couplings.push_back({.node = from,
                                .length = item.value("length", 0.0),
                                .torsion = {.stiffness = item["k_torsion"], .damping = item["c_torsion"]},
                                .axial = {.stiffness = item["k_axial"], .damping = item["c_axial"]},
                                .tilt_stiffness = item["k_tilt"],
                                .radial_stiffness = item["k_radial"],
                                .name = item.value("name", "")});
  }

  // Within a shaft every pair of neighbouring nodes is joined, by layers of one length.
  void check_spans() {
    struct FirstLayer {
      std::string path{};
      std::optional<double> length{};
    };
    std::vector<FirstLayer> spans(std::max(0, rotor_.node_count() - 1));
    const auto add_layer = [&](int from, std::optional<double> length, const std::string& path) {
      if (shaft_of(rotor_.shafts, from) != shaft_of(rotor_.shafts, from + 1))
        error(path + ".from", fmt::format("this would join two shafts: node {} starts another", from + 1));
      FirstLayer& first = spans[from];
      if (!first.length) first = {.path = path, .length = length};
      if (!length || !first.length || std::abs(*length - *first.length) <= 1e-6 * *first.length) return;
      faults_.error(
          path + ".length",
          fmt::format(
              "layers must be equally long, but this differs from {}, which also joins nodes {} and {}",
              first.path, from, from + 1));
    };
    for (std::size_t i = 0; i < rotor_.elements.size(); ++i)
      add_layer(rotor_.elements[i].node, rotor_.elements[i].length, indexed("elements", i));
    for (std::size_t i = 0; i < rotor_.couplings.size(); ++i) {
      const Coupling& coupling = rotor_.couplings[i];
      const bool stated = tree_["couplings"][i].contains("length");
      add_layer(coupling.node, stated ? std::optional(coupling.length) : std::nullopt,
                indexed("couplings", i));
    }
    for (Coupling& coupling : rotor_.couplings) coupling.length = spans[coupling.node].length.value_or(0);
    for (int left = 0; left < std::ssize(spans); ++left) {
      const int next = shaft_of(rotor_.shafts, left) + 1;
      if (!spans[left].path.empty() || next == shaft_of(rotor_.shafts, left + 1)) continue;
      const auto beyond = std::find_if(spans.begin() + left, spans.end(),
                                       [](const FirstLayer& span) { return !span.path.empty(); });
      return faults_.error(beyond != spans.end() ? beyond->path + ".from" : indexed("shafts", next) + ".node",
                           fmt::format("no element joins nodes {} and {}", left, left + 1),
                           "nodes count from 0, without gaps");
    }
  }

  void add_mesh(const Json& item, const std::string& path) {
    GearMesh mesh{.driver = node(item, "from", path),
                  .driven = node(item, "to", path),
                  .driver_teeth = item["teeth"][0],
                  .driven_teeth = item["teeth"][1],
                  .pitch_diameter = item["pitch_diameter"],
                  .pressure_angle_deg = item["pressure_angle_deg"],
                  .helix_angle_deg = item["helix_angle_deg"],
                  .orientation_deg = item["orientation_deg"],
                  .damping = item["damping"],
                  .name = item.value("name", "")};
    if (item.contains("stiffness")) mesh.stiffness = item["stiffness"].get<double>();
    if (shaft_of(rotor_.shafts, mesh.driver) == shaft_of(rotor_.shafts, mesh.driven))
      error(path + ".to", "both gears are on one shaft",
            "start the second shaft with a shaft_line card, or in 'shafts'");
    if (!mesh.stiffness && mesh.damping != 0)
      error(path + ".damping", "a rigid mesh cannot have damping", "give it a stiffness");
    rotor_.meshes.push_back(std::move(mesh));
  }

  // From the shafts that state a ratio; then from the first that has none, which takes 1; and so on.
  void carry_ratios() {
    constexpr double ratio_rounding = 1e-6;
    std::vector<Shaft>& shafts = rotor_.shafts;
    std::vector<bool> reached(shafts.size());
    const auto stated = [&](std::size_t i) {
      return tree_.contains("shafts") && i < tree_["shafts"].size() &&
             tree_["shafts"][i].contains("speed_ratio");
    };
    const auto carry = [&](int from, int to, double factor, std::size_t mesh, std::vector<int>& waiting) {
      const double ratio = shafts[from].speed_ratio * factor;
      if ((reached[to] || stated(to)) && std::abs(shafts[to].speed_ratio / ratio - 1) > ratio_rounding &&
          !failed_) {
        error(stated(to) ? indexed("shafts", to) + ".speed_ratio" : indexed("meshes", mesh) + ".teeth",
              fmt::format("meshes[{}] gives shaft {} the speed ratio {:.8g}, but it has {:.8g}", mesh, to,
                          ratio, shafts[to].speed_ratio),
              "external gears turn in opposite senses");
      }
      if (!(std::abs(ratio) > 1e-9 && std::abs(ratio) < 1e9) && !failed_)
        error(indexed("meshes", mesh) + ".teeth", fmt::format("no shaft has a speed ratio of {:g}", ratio));
      if (reached[to]) return;
      reached[to] = true;
      shafts[to].speed_ratio = ratio;
      waiting.push_back(to);
    };
    for (const bool stated_only : {true, false}) {
      for (int first = 0; first < std::ssize(shafts); ++first) {
        if (reached[first] || (stated_only && !stated(first))) continue;
        reached[first] = true;
        for (std::vector<int> waiting{first}; !waiting.empty();) {
          const int shaft = waiting.back();
          waiting.pop_back();
          for (std::size_t i = 0; i < rotor_.meshes.size(); ++i) {
            const GearMesh& mesh = rotor_.meshes[i];
            const int driver = shaft_of(shafts, mesh.driver);
            const int driven = shaft_of(shafts, mesh.driven);
            if (driver == shaft) carry(driver, driven, -mesh.driver_teeth / mesh.driven_teeth, i, waiting);
            if (driven == shaft) carry(driven, driver, -mesh.driven_teeth / mesh.driver_teeth, i, waiting);
          }
        }
      }
    }
  }

  void add_bow(const Json& item, const std::string& path) {
    rotor_.bows.push_back(
        {.node = node(item, "node", path), .amount = item["amount"], .phase_deg = item["phase_deg"]});
  }

  void check_bows() {
    std::vector<std::map<int, std::string>> points(rotor_.shafts.size());  // the path of the one at each node
    for (std::size_t i = 0; i < rotor_.bows.size(); ++i) {
      const int at = rotor_.bows[i].node;
      if (!points[shaft_of(rotor_.shafts, at)].emplace(at, indexed("bows", i)).second)
        error(indexed("bows", i) + ".node", "the bow has a point at this node already");
    }
    std::vector<bool> has_element(nodes_);
    for (const Element& element : rotor_.elements) has_element[element.node] = true;
    for (const auto& shaft : points) {
      if (shaft.empty()) continue;
      if (shaft.size() < 3) error(shaft.begin()->second, "a bowed shaft needs at least three points");
      const auto last = has_element.begin() + shaft.rbegin()->first;
      if (const auto gap = std::find(has_element.begin() + shaft.begin()->first, last, false); gap != last) {
        error(shaft.rbegin()->second + ".node",
              fmt::format("a bow needs elements all the way between its points, but none starts at node {}",
                          gap - has_element.begin()));
      }
    }
  }

  void place_excitation(const Json& item, const std::string& path, HarmonicLoad& load) {
    if (item.contains("mesh") == item.contains("node") || item.contains("node") != item.contains("on"))
      return error(path, "needs either 'node' with 'on', or 'mesh'");
    if (item.contains("mesh")) {
      const int mesh = item["mesh"];
      if (mesh >= std::ssize(rotor_.meshes))
        return error(path + ".mesh", fmt::format("there is no mesh {}: the model has {}, counted from 0",
                                                 mesh, rotor_.meshes.size()));
      load.mesh = mesh;
      load.node = rotor_.meshes[mesh].driver;
      return;
    }
    load.node = node(item, "node", path);
    const auto* name = std::ranges::find(direction_names, item["on"].get<std::string>());
    if (name == std::end(direction_names))
      return error(path + ".on", "expected x, y, x_slope, y_slope, z or theta");
    load.on = static_cast<Direction>(name - std::begin(direction_names));
  }

  void add_excitation(const Json& item, const std::string& path) {
    HarmonicLoad load{.order = item.value("order", 1.0),
                      .speeds = item.value("speeds", std::vector<double>())};
    place_excitation(item, path, load);
    if (item.contains("frequency")) load.frequency = item["frequency"].get<double>();
    if (load.frequency && item.contains("order"))
      error(path + ".frequency", "give either 'order' or 'frequency'");
    check_table(item, path, faults_);
    for (std::size_t row = 0; row < std::max<std::size_t>(1, load.speeds.size()); ++row)
      load.table.push_back({.amplitude = column_entry(item["amplitude"], row),
                            .phase_deg = column_entry(item["phase_deg"], row)});
    rotor_.excitations.push_back(std::move(load));
  }

  const Json& tree_;
  Rotor& rotor_;
  formats::Faults& faults_;
  int nodes_ = 0;
  bool failed_ = false;
};

}  // namespace

bool make_shafts(const Json& tree, Rotor& rotor, formats::Faults& faults) {
  return TrainMaker(tree, rotor, faults).make_shafts();
}

void make_train(const Json& tree, Rotor& rotor, formats::Faults& faults) {
  TrainMaker(tree, rotor, faults).make_train();
}

}  // namespace rotordeck::rotor
