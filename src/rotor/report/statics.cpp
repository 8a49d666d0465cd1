#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/text/strings.hpp"
#include "report/json.hpp"
#include "rotor/analyses/statics.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry static_catalogue[] = {
    {"seals-carry-load", "The seals carry more than 2 % of the static load.",
     "A seal has no stiffness at rest. With seals=no, static puts the whole load on the bearings."}};
constexpr double real_share_of_load = 0.02;
constexpr std::size_t most_named_seals = 5;

class StaticReport final : public ReportOn<StaticAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json nodes = Json::array();
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const auto& node = result().nodes[nodes_[i]];
      nodes.push_back(
          {{"node", i}, {"x", node.x}, {"y", node.y}, {"x_slope", node.x_slope}, {"y_slope", node.y_slope}});
    }
    Json reactions = Json::array();
    for (std::size_t i = 0; i < result().reactions.size(); ++i) {
      const Sag::Reaction& reaction = result().reactions[i];
      const Bearing& bearing = rotor_.bearings[i];
      reactions.push_back({{"name", support_name(rotor_, i)},
                           {"node", bearing.node},
                           {"x", reaction.force[0]},
                           {"y", reaction.force[1]}});
      if (bearing.pedestal)
        reactions.back()["pedestal"] = {{"x", reaction.pedestal[0]}, {"y", reaction.pedestal[1]}};
    }
    results["static"] = {{"nodes", std::move(nodes)}, {"reactions", std::move(reactions)}};
  }

  void add_json_without_result(Json& results) const override { results["static"] = nullptr; }

  void add_tables(Tables& tables) const override {
    const std::vector<double> z = rotor_.positions();
    TableMaker nodes("sag", "Static deflection",
                     {{"node"},
                      {"position", unit(Quantity::length)},
                      {"x", unit(Quantity::amplitude)},
                      {"y", unit(Quantity::amplitude)},
                      {"x_slope", {"mrad", 1e-3}},
                      {"y_slope", {"mrad", 1e-3}}});
    for (std::size_t i = 0; i < z.size(); ++i) {
      const Sag::Node& node = result().nodes[nodes_[i]];
      nodes.row({i, z[i], node.x, node.y, node.x_slope, node.y_slope});
    }
    nodes.add_to(tables.main);
    TableMaker reactions("reactions", "Static reactions on the shaft",
                         {{"name"},
                          {"node"},
                          {"x", unit(Quantity::force)},
                          {"y", unit(Quantity::force)},
                          {"pedestal_x", unit(Quantity::amplitude)},
                          {"pedestal_y", unit(Quantity::amplitude)}});
    for (std::size_t i = 0; i < result().reactions.size(); ++i) {
      const auto& [load, pedestal] = result().reactions[i];
      reactions.row(joined<Cell>({support_name(rotor_, i), rotor_.bearings[i].node, load[0], load[1]},
                                 rotor_.bearings[i].pedestal ? Cells{pedestal[0], pedestal[1]} : Cells{}));
    }
    if (!request_.with_seals) reactions.table.note = "The seals are left out.";
    reactions.add_to(tables.main);
  }

  void add_figures(Figures& figures) const override {
    const std::vector<double> z = drawn_mesh_positions();
    report::Plot plot{"sag",
                      "Static deflection",
                      {label("position", Quantity::length)},
                      {label("deflection", Quantity::amplitude)},
                      {{"y, upward"}, {"x", {}, {}, report::Trace::dashed}}};
    const std::vector<Shaft>& shafts = run_.system.shafts;
    for (int node = 0; node < std::ssize(z); ++node) {
      if (node > 0 && shafts[shaft_of(shafts, node)].node == node) {
        for (report::Series& series : plot.series) add_point(series, z[node], NAN);  // another shaft begins
      }
      add_point(plot.series[0], z[node], result().nodes[node].y / unit(Quantity::amplitude).size);
      add_point(plot.series[1], z[node], result().nodes[node].x / unit(Quantity::amplitude).size);
    }
    plot.height = 260;
    figures.main.push_back(draw(plot));
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (result_) note_loaded_seals(found);
    if (!run_.find<StaticAnalysis>()->held)
      found.push_back(
          {"rotor-not-held", "The bearings leave the rotor free to fall or tilt, so it has no static sag."});
  }

 private:
  void note_loaded_seals(std::vector<Notice>& found) const {
    std::vector<std::pair<double, std::size_t>> seals;  // the size of each one's load, and its index
    double on_seals = 0;
    double on_all = 0;
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const double load = std::hypot(result().reactions[i].force[0], result().reactions[i].force[1]);
      on_all += load;
      if (!rotor_.bearings[i].seal || load == 0) continue;
      on_seals += load;
      seals.emplace_back(load, i);
    }
    if (on_seals <= real_share_of_load * on_all) return;
    std::ranges::sort(seals, std::greater());
    const Unit force = unit(Quantity::force);
    std::vector<std::string> names;
    for (const auto& [load, index] : std::span(seals).first(std::min(seals.size(), most_named_seals))) {
      names.push_back(fmt::format("{} at node {} with {} {}", support_name(rotor_, index),
                                  rotor_.bearings[index].node, report::readable(load / force.size, 3),
                                  force.name));
    }
    if (seals.size() > names.size()) names.push_back(fmt::format("and {} more", seals.size() - names.size()));
    found.push_back(
        {"seals-carry-load",
         fmt::format(
             "The seals carry {:.0f} % of the static load: {}. With seals=no, static leaves them out.",
             100 * on_seals / on_all, formats::join(names, ", "))});
  }

  const std::vector<int>& nodes_ = run_.system.mesh_nodes;
};

}  // namespace

AnalysisKind statics_kind() {
  return {.name = "static", .add_to = add_analysis<StaticReport>, .notices = static_catalogue};
}

}  // namespace rotordeck::rotor
