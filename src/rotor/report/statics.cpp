#include "rotor/analyses/statics.hpp"
#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

class StaticReport final : public ReportOn<StaticAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json nodes = Json::array();
    for (std::size_t i = 0; i < result().nodes.size(); ++i) {
      const auto& node = result().nodes[i];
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
      const Sag::Node& node = result().nodes[i];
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
    reactions.add_to(tables.main);
  }

  void add_figures(Figures& figures) const override {
    const std::vector<double> z = drawn_positions();
    report::Plot plot{"sag",
                      "Static deflection",
                      {label("position", Quantity::length)},
                      {label("deflection", Quantity::amplitude)},
                      {{"y, upward", z}, {"x", z, {}, report::Trace::dashed}}};
    for (const auto& node : result().nodes) {
      plot.series[0].y.push_back(node.y / unit(Quantity::amplitude).size);
      plot.series[1].y.push_back(node.x / unit(Quantity::amplitude).size);
    }
    plot.height = 260;
    figures.main.push_back(draw(plot));
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (!run_.system.restrained(request_.speed))
      found.push_back(
          {"rotor-not-held", "The bearings leave the rotor free to fall or tilt, so it has no static sag."});
  }
};

}  // namespace

AnalysisKind statics_kind() {
  return {.name = "static", .add_to = add_analysis<StaticReport>};
}

}  // namespace rotordeck::rotor
