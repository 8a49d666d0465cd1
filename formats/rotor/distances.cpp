#include "formats/rotor/distances.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "formats/rotor/analysis_keys.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/shorthands.hpp"

namespace rotordeck::rotor {
namespace {

// Of the shaft's length. Nearer places are one: a drawing's rounding must not leave a sliver of an element.
constexpr double same_place = 1e-4;

// Calls visit(key, object, path) for each key of nodes that a record of the tree could have.
template <class Tree, class Visit>
void for_each_node_key(Tree& tree, const Visit& visit) {
  for (const Record& record : records()) {
    const std::string path(record.path);
    Tree& holder = record.placement == Placement::analysis ? tree.at("analyses") : tree;
    if (!holder.contains(path)) continue;
    for (const Key& key : record.keys) {
      if (key.by_distance.empty()) continue;
      if (record.placement == Placement::analysis) {
        visit(key, holder.at(path), "analyses." + path);
        continue;
      }
      for (std::size_t i = 0; record.placement == Placement::list && i < holder.at(path).size(); ++i)
        visit(key, holder.at(path).at(i), formats::indexed(path, i));
    }
  }
}

template <class Visit>
void for_each_number(Json& value, const std::string& path, const Visit& visit) {
  if (!value.is_array()) return visit(value, path);
  for (std::size_t i = 0; i < value.size(); ++i) visit(value[i], formats::indexed(path, i));
}

class ShaftCutter {
 public:
  ShaftCutter(const Json& tree, formats::Faults& faults) : cut_{tree, {}}, faults_(faults) {}

  CutTree cut() {
    if (!is_single_shaft() || !measure_shaft()) return std::move(cut_);
    const Json elements = std::exchange(cut_.tree["elements"], Json::array());
    for (std::size_t i = 0; i < elements.size(); ++i) {
      if (!elements[i].contains("at")) continue;
      const std::string path = formats::indexed("elements", i);
      add_place(elements[i]["at"], path + ".at");
      add_place(elements[i]["at"].get<double>() + elements[i]["length"].get<double>(), path + ".length");
    }
    for_each_node_key(cut_.tree, [&](const Key& key, Json& object, const std::string& path) {
      const std::string twin(key.by_distance);
      if (!object.contains(twin)) return;
      for_each_number(object[twin], path + "." + twin,
                      [&](Json& z, const std::string& at) { add_place(z, at); });
    });
    z_.assign(places_.begin(), places_.end());
    for_each_node_key(
        cut_.tree, [&](const Key& key, Json& object, const std::string& path) { place(key, object, path); });
    // Sleeves go last, so that the first layer of each span is the shaft.
    for (const bool sleeves : {false, true}) {
      for (std::size_t i = 0; i < elements.size(); ++i) {
        if (elements[i].contains("at") == sleeves && !add_pieces(elements[i], i)) return std::move(cut_);
      }
    }
    return std::move(cut_);
  }

 private:
  // Several shafts share their distances, and a coupling may have no length.
  bool is_single_shaft() {
    const Json& tree = cut_.tree;
    if (tree.value("shafts", Json()).size() < 2 && tree.value("couplings", Json()).empty()) return true;
    for_each_node_key(tree, [&](const Key& key, const Json& object, const std::string& path) {
      if (!object.contains(std::string(key.by_distance))) return;
      faults_.error(fmt::format("{}.{}", path, key.by_distance),
                    "in a model with couplings or several shafts, nothing is placed by distance",
                    fmt::format("give '{}'", key.name));
    });
    return false;
  }

  bool measure_shaft() {
    std::vector<double> spans;
    for (const Json& element : cut_.tree["elements"]) {
      if (!element.contains("from")) continue;
      const std::size_t node = element["from"];
      spans.resize(std::max(spans.size(), node + 1));
      if (spans[node] == 0) spans[node] = element["length"];
    }
    if (const auto gap = std::ranges::find(spans, 0.0); gap != spans.end() || spans.empty()) {
      const auto left = gap - spans.begin();
      faults_.error("elements", fmt::format("no element joins nodes {} and {}", left, left + 1),
                    "distances are measured along the elements that have no 'at'");
      return false;
    }
    for (const double span : spans) given_z_.push_back(given_z_.back() + span);
    places_.insert(given_z_.begin(), given_z_.end());
    return true;
  }

  void add_place(double z, const std::string& path) {
    const double length = given_z_.back(), tolerance = same_place * length;
    if (z > length + tolerance) {
      faults_.error(path, fmt::format("{:g} m lies beyond the end of the shaft, at {:g} m", z, length));
    } else if (const auto near = places_.lower_bound(z - tolerance);
               near == places_.end() || *near > z + tolerance) {
      places_.insert(z);
    }
  }

  int nearest_node(double z) const {
    auto after = std::lower_bound(z_.begin() + 1, z_.end() - 1, z);
    if (z - *(after - 1) < *after - z) --after;
    return static_cast<int>(after - z_.begin());
  }

  void place(const Key& key, Json& object, const std::string& path) {
    const std::string name(key.name), twin(key.by_distance);
    if (object.contains(twin)) {
      Json nodes = object[twin];
      for_each_number(nodes, path, [&](Json& z, const std::string&) { z = nearest_node(z); });
      object[name] = std::move(nodes);
    } else if (object.contains(name)) {
      for_each_number(object[name], path + "." + name,
                      [&](Json& node, const std::string& at) { renumber(node, at); });
    }
  }

  void renumber(Json& node, const std::string& path) {
    const int given = node, count = static_cast<int>(given_z_.size());
    if (given >= count) return check_node(given, count, path, faults_);
    node = nearest_node(given_z_[given]);
    if (node == given || std::exchange(warned_, true)) return;
    faults_.warning(
        path,
        fmt::format("the shaft is cut where parts are placed by distance, so node {} of the deck, at "
                    "{:g} m, is node {} in the results",
                    given, given_z_[given], node.get<int>()),
        "every part stays where the deck puts it; place this one by distance too, and no number differs");
  }

  bool add_pieces(Json element, std::size_t origin) {
    const bool sleeve = element.contains("at");
    const double length = element["length"];
    const std::size_t from = element.value("from", 0);
    const int first = nearest_node(sleeve ? element["at"].get<double>() : given_z_[from]);
    const int last = nearest_node(sleeve ? element["at"].get<double>() + length : given_z_[from + 1]);
    const std::string path = formats::indexed("elements", origin);
    if (element.contains("to") && (sleeve || element["to"] != from + 1))
      faults_.error(path + ".to",
                    sleeve ? "a layer placed with 'at' ends after its length" : "this must be 'from' + 1");
    if (first == last) faults_.error(path + ".length", "this is too short to be placed by distance");
    if (std::ssize(z_) > most_nodes || cut_.origins.size() + (last - first) > most_records) {
      faults_.error(path, fmt::format("when it is cut, the rotor has more than {} nodes or {} elements",
                                      most_nodes, most_records));
      return false;
    }
    element.erase("at");
    const Json whole = element;
    for (int node = first; node < last; ++node) {
      const double span = z_[node + 1] - z_[node];
      const double reach = z_[last] - z_[first];
      cut_taper(whole, (z_[node] - z_[first]) / reach, (z_[node + 1] - z_[first]) / reach, element);
      element["from"] = node;
      element["to"] = node + 1;
      element["length"] = sleeve ? span : length * (span / reach);
      cut_.tree["elements"].push_back(element);
      cut_.origins.push_back(origin);
    }
    return true;
  }

  CutTree cut_;
  formats::Faults& faults_;
  std::vector<double> given_z_{0};  // of the nodes as the deck counts them
  std::set<double> places_;
  std::vector<double> z_;  // of the nodes of the cut shaft
  bool warned_ = false;
};

}  // namespace

bool has_distances(const Json& tree) {
  bool found = false;
  for_each_node_key(tree, [&](const Key& key, const Json& object, const std::string&) {
    found = found || object.contains(std::string(key.by_distance));
  });
  return found;
}

CutTree cut_at_distances(const Json& tree, formats::Faults& faults) {
  return ShaftCutter(tree, faults).cut();
}

}  // namespace rotordeck::rotor
