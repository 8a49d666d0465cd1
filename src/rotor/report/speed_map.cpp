#include <fmt/core.h>

#include <algorithm>

#include "report/json.hpp"
#include "rotor/analyses/speed_map.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

class SpeedMapReport final : public ReportOn<SpeedMapAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["critical_speed_map"] = report::json_array(result().points, [](const SpeedMap::Point& point) {
      return Json{{"stiffness", point.stiffness}, {"forward", point.forward}, {"backward", point.backward}};
    });
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("critical_speed_map", "Undamped critical speed map",
                    {{"stiffness", unit(Quantity::stiffness)},
                     {"mode"},
                     {"forward", unit(Quantity::speed)},
                     {"backward", unit(Quantity::speed)}});
    const auto entry = [](const std::vector<double>& speeds, std::size_t k) {
      return k < speeds.size() ? speeds[k] : Cell();
    };
    for (const SpeedMap::Point& point : result().points) {
      for (std::size_t k = 0; k < std::max(point.forward.size(), point.backward.size()); ++k) {
        made.row({point.stiffness, k + 1, entry(point.forward, k), entry(point.backward, k)});
      }
    }
    made.add_to(tables.appendix);
  }

  void add_figures(Figures& figures) const override {
    const double size = unit(Quantity::stiffness).size;
    report::Plot plot{"critical-speed-map",
                      "Undamped critical speed map",
                      {label("bearing stiffness", Quantity::stiffness), true},
                      {label("critical speed", Quantity::speed), true}};
    for (const bool forward : {true, false}) {
      for (std::size_t k = 0;; ++k) {
        report::Series series{forward ? fmt::format("mode {}", k + 1) : "",
                              {},
                              {},
                              forward ? report::Trace::line : report::Trace::dashed,
                              k};
        for (const SpeedMap::Point& point : result().points) {
          const std::vector<double>& speeds = forward ? point.forward : point.backward;
          if (k < speeds.size()) add_point(series, point.stiffness / size, in_rpm(speeds[k]));
        }
        if (series.x.empty()) break;
        plot.series.push_back(std::move(series));
      }
    }
    report::Series tables{"kxx and kyy of the bearings' tables",
                          {},
                          {},
                          report::Trace::markers,
                          result().points.front().forward.size()};
    const auto shown = [&](double k) {
      return k >= result().points.front().stiffness && k <= result().points.back().stiffness;
    };
    for (std::size_t i = 0; i < rotor_.bearings.size() && !rotor_.bearings[i].seal; ++i) {
      const Bearing& bearing = rotor_.bearings[i];
      for (std::size_t row = 0; row < bearing.speeds.size(); ++row) {
        for (const double k : {bearing.table[row].stiffness[0], bearing.table[row].stiffness[3]}) {
          if (shown(k) && bearing.speeds[row] > 0) add_point(tables, k / size, in_rpm(bearing.speeds[row]));
        }
      }
      const double k = bearing.table[0].stiffness[0];
      const bool marked = std::any_of(plot.x_marks.begin(), plot.x_marks.end(),
                                      [&](const auto& mark) { return mark.at == k / size; });
      if (bearing.speeds.empty() && shown(k) && !marked && plot.x_marks.size() < 4)
        plot.x_marks.push_back({k / size, "kxx of " + support_name(rotor_, i)});
    }
    if (!tables.x.empty()) plot.series.push_back(std::move(tables));
    plot.height = 420;
    plot.caption = "Forward whirl in full lines, backward whirl dashed.";
    figures.main.push_back(draw(plot));
  }
};

}  // namespace

AnalysisKind speed_map_kind() {
  return {.name = "critical_speed_map", .add_to = add_analysis<SpeedMapReport>};
}

}  // namespace rotordeck::rotor
