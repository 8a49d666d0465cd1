#include "rotor/analyses/stability_screen.hpp"

#include <fmt/core.h>

#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry screen_catalogue[] = {
    {"screen-missed",
     "The rotor has too little damping, or too little reserve, against the anticipated cross-coupling.",
     "Analyse it with the coefficients of its seals and impellers, or change the shaft or the bearings."}};

class ScreenReport final : public ReportOn<ScreenAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    const Screen& screen = result();
    Json stages = Json::array();
    for (std::size_t i = 0; i < screen.stages.size(); ++i)
      stages.push_back({{"node", rotor_.stages[i].node}, {"cross_coupling", screen.stages[i]}});
    const auto point_json = [](const Screen::Point& point) {
      return Json{{"cross_coupling", point.cross_coupling},
                  {"log_dec", point.log_dec},
                  {"frequency", point.frequency}};
    };
    results["stability_screen"] = {{"speed", request_.speed},
                                   {"anticipated", screen.anticipated.cross_coupling},
                                   {"stages", std::move(stages)},
                                   {"log_dec", screen.anticipated.log_dec},
                                   {"frequency", screen.anticipated.frequency},
                                   {"curve", report::json_array(screen.curve, point_json)},
                                   {"threshold", report::or_null(screen.threshold)},
                                   {"ratio", report::or_null(screen.ratio)},
                                   {"met", screen.met()}};
  }

  void add_tables(Tables& tables) const override {
    const Screen& screen = result();
    const Unit stiffness = unit(Quantity::stiffness);
    TableMaker made("stability_screen", "Stability screen",
                    {{"speed", unit(Quantity::speed)},
                     {"anticipated", stiffness},
                     {"frequency", unit(Quantity::frequency)},
                     {"log_dec", {}, 3},
                     {"threshold", stiffness},
                     {"ratio", {}, 2},
                     {"verdict"}});
    made.row({request_.speed, screen.anticipated.cross_coupling, screen.anticipated.frequency,
              screen.anticipated.log_dec, screen.threshold, screen.ratio, screen.met() ? "met" : "MISSED"});
    made.table.note = fmt::format(
        "The cross-coupling acts at {}, in place of any seals. The screen asks for a log decrement of {:g} "
        "and a ratio of {:g}. "
        "The rule that it follows asks no ratio of axial machines, and 10 of a compressor whose mean gas "
        "density exceeds 60 kg/m^3, or "
        "whose speed over its first critical speed exceeds a limit that falls from 2.5 at 16.5 kg/m^3 to 2.0 "
        "at 60. "
        "It does not show compliance with any standard.",
        request_.node ? fmt::format("node {}", *request_.node) : "the stages", request_.min_log_dec,
        request_.min_ratio);
    made.table.leading = true;
    made.add_to(tables.main);

    TableMaker stages("stages", "Cross-coupling of the stages",
                      {{"node"},
                       {"power", unit(Quantity::power)},
                       {"diameter", unit(Quantity::length)},
                       {"width", unit(Quantity::length)},
                       {"beta"},
                       {"density_ratio"},
                       {"cross_coupling", stiffness}});
    for (std::size_t i = 0; i < screen.stages.size(); ++i) {
      const Stage& stage = rotor_.stages[i];
      stages.row({stage.node, stage.power, stage.diameter, stage.width, stage.beta, stage.density_ratio,
                  screen.stages[i]});
    }
    stages.add_to(tables.main);
    TableMaker curve(
        "screen_curve", "Log decrement against cross-coupling",
        {{"cross_coupling", stiffness}, {"frequency", unit(Quantity::frequency)}, {"log_dec", {}, 4}});
    for (const Screen::Point& point : screen.curve)
      curve.row({point.cross_coupling, point.frequency, point.log_dec});
    curve.add_to(tables.main);
  }

  void add_figures(Figures& figures) const override {
    const Screen& screen = result();
    const double size = unit(Quantity::stiffness).size;
    report::Plot plot{
        .name = "stability-screen",
        .title = fmt::format("Log decrement against cross-coupling, at {} rev/min", rpm_text(request_.speed)),
        .x = {label("cross-coupled stiffness", Quantity::stiffness)},
        .y = {"log decrement"},
        .series = {{.trace = report::Trace::line_and_markers}},
        .x_marks = {{screen.anticipated.cross_coupling / size, "anticipated"}},
        .y_marks = {{request_.min_log_dec, "required", true}, {0}},
        .caption = "The least damped forward mode. Below zero the rotor whirls unstably."};
    for (const Screen::Point& point : screen.curve)
      add_point(plot.series[0], point.cross_coupling / size, point.log_dec);
    if (screen.threshold && *screen.threshold <= screen.curve.back().cross_coupling)
      plot.x_marks.push_back({*screen.threshold / size, "threshold", true});
    figures.main.push_back(draw(plot));
  }

  void add_headlines(Headlines& headlines) const override {
    headlines.main.push_back(headline("screen_log_dec", "log decrement under cross-coupling",
                                      result().anticipated.log_dec, Quantity::plain));
    headlines.main.push_back(headline("screen_ratio", "threshold over anticipated cross-coupling",
                                      result().ratio, Quantity::plain));
  }

  std::string danger() const override {
    return result().met() ? "" : "the rotor misses the stability screen";
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (!result_ || result().met()) return;
    std::string message = fmt::format(
        "At {} rev/min the log decrement under the anticipated cross-coupling is {:.3f}, where {:g} is "
        "required",
        rpm_text(request_.speed), result().anticipated.log_dec, request_.min_log_dec);
    if (const auto ratio = result().ratio)
      message += fmt::format("; the threshold is {:.2f} times that cross-coupling, where {:g} is required",
                             *ratio, request_.min_ratio);
    found.push_back({"screen-missed", message + "."});
  }
};

}  // namespace

AnalysisKind stability_screen_kind() {
  return {.name = "stability_screen", .add_to = add_analysis<ScreenReport>, .notices = screen_catalogue};
}

}  // namespace rotordeck::rotor
