#include "rotor/analyses/prescribed_unbalance.hpp"

#include <fmt/core.h>

#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

class PrescribedReport final : public ReportOn<PrescribedAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    const auto placed_json = [](const Prescribed::Placed& placed) {
      const Unbalance& item = placed.unbalance;
      return Json{
          {"node", item.node}, {"mass", placed.mass}, {"amount", item.amount}, {"phase_deg", item.phase_deg}};
    };
    results["prescribed_unbalance"] = {{"critical_speed", result().critical_speed},
                                       {"count", result().placed.size()},
                                       {"unbalances", report::json_array(result().placed, placed_json)}};
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("prescribed_unbalance", "Prescribed unbalance",
                    {{"node"},
                     {"mass", unit(Quantity::mass)},
                     {"amount", unit(Quantity::unbalance)},
                     {"phase", unit(Quantity::degrees), 1}});
    for (const auto& [item, mass] : result().placed) made.row({item.node, mass, item.amount, item.phase_deg});
    made.table.note = fmt::format(
        "This is {:g} times the residual unbalance for {} rev/min. It is placed to excite forward critical "
        "speed {}, which "
        "without damping is {} rev/min, and it joins the model's own unbalances.",
        request_.factor, rpm_text(request_.speed), request_.mode, rpm_text(result().critical_speed));
    made.add_to(tables.main);
  }

  void add_figures(Figures& figures) const override {
    const std::vector<double> z = drawn_positions();
    report::Plot plot{
        .name = "prescribed-unbalance",
        .title = fmt::format("Prescribed unbalance, on the undamped mode of {} rev/min",
                             rpm_text(result().critical_speed)),
        .x = {label("position", Quantity::length)},
        .y = {"relative deflection"},
        .series = {{"mode shape", z, result().shape}, {.label = "unbalance", .trace = report::Trace::stems}},
        .height = 260};
    for (const auto& [item, mass] : result().placed)
      add_point(plot.series[1], z[item.node], result().shape[item.node]);
    for (const std::size_t i : {0, 1})
      plot.x_marks.push_back({z[rotor_.bearings[i].node], support_name(rotor_, i)});
    figures.appendix.push_back(draw(plot));
  }
};

}  // namespace

AnalysisKind prescribed_unbalance_kind() {
  return {.name = "prescribed_unbalance", .add_to = add_analysis<PrescribedReport>};
}

}  // namespace rotordeck::rotor
