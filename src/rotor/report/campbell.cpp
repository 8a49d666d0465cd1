#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/json.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/onset.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {
namespace {

std::string branch_label(const Campbell::Branch& branch, std::size_t index) {
  const auto last =
      std::find_if(branch.rbegin(), branch.rend(), [](const auto& mode) { return mode.has_value(); });
  const DampedMode mode = last->value_or(DampedMode{});
  return fmt::format("{} {}", index + 1,
                     mode.kind() == Motion::lateral ? to_string(mode.whirl) : kind_name(mode));
}

// Steep lines end at the top of the branches, and are named there.
void add_order_lines(const std::vector<double>& orders, Range speeds, report::Plot& plot) {
  if (orders == std::vector{1.0}) {
    const std::vector ends{speeds.low, speeds.high};
    return plot.series.push_back({"spin speed", ends, ends, report::Trace::dashed});
  }
  double top = orders.front() * speeds.high;
  for (const report::Series& branch : plot.series) {
    for (const double frequency : branch.y) top = std::max(top, 1.05 * frequency);
  }
  const std::size_t colour = plot.series.size();
  for (const double order : orders) {
    const double end = std::min(speeds.high, top / order);
    if (end <= speeds.low) break;
    plot.series.push_back({.label = plot.series.size() == colour ? "orders" : "",
                           .x = {speeds.low, end},
                           .y = {order * speeds.low, order * end},
                           .trace = report::Trace::dashed,
                           .colour = colour});
    plot.labels.push_back({.at = {end, order * end}, .text = fmt::format("{:.4g}x", order)});
  }
  plot.y.high = 1.04 * top;
}

class CampbellReport final : public ReportOn<CampbellAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json branches = Json::array();
    for (const Campbell::Branch& branch : result().branches) {
      Json frequency, log_dec, whirl, share, kind;
      for (const std::optional<DampedMode>& mode : branch) {
        frequency.push_back(mode ? Json(mode->frequency()) : Json());
        log_dec.push_back(mode ? Json(mode->log_dec()) : Json());
        whirl.push_back(mode ? whirl_json(*mode) : Json());
        share.push_back(mode ? report::or_null(forward_share(*mode)) : Json());
        kind.push_back(mode ? Json(kind_name(*mode)) : Json());
      }
      branches.push_back({{"frequency", std::move(frequency)},
                          {"log_dec", std::move(log_dec)},
                          {"whirl", std::move(whirl)},
                          {"forward_share", std::move(share)},
                          {"kind", std::move(kind)}});
    }
    results["campbell"] = {
        {"speeds", result().speeds}, {"branches", std::move(branches)}, {"orders", request_.orders}};
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("campbell", "Campbell diagram",
                    joined({{"branch"}, {"speed", unit(Quantity::speed)}}, mode_headings(rotor_.motions)));
    for (std::size_t k = 0; k < result().branches.size(); ++k) {
      for (std::size_t i = 0; i < result().speeds.size(); ++i) {
        if (const auto& mode = result().branches[k][i])
          made.row(joined({k + 1, result().speeds[i]}, mode_cells(*mode, rotor_.motions)));
      }
    }
    made.add_to(tables.appendix);
  }

  void add_figures(Figures& figures) const override {
    const Campbell& diagram = result();
    report::Plot frequencies =
        against_speed("campbell", rotor_.motions.lateral ? "Campbell diagram" : "Interference diagram",
                      label("damped frequency", Quantity::frequency));
    report::Plot damping = against_speed("stability", "Damping of the Campbell branches", "log decrement");
    bool damped = false;
    double largest = 0;
    for (std::size_t k = 0; k < diagram.branches.size(); ++k) {
      frequencies.series.push_back({branch_label(diagram.branches[k], k)});
      // A line cannot show a branch of one point, such as one that begins at the last speed.
      if (std::ranges::count_if(diagram.branches[k], [](const auto& mode) { return mode.has_value(); }) == 1)
        frequencies.series.back().trace = report::Trace::markers;
      damping.series.push_back(frequencies.series.back());
      for (std::size_t i = 0; i < diagram.speeds.size(); ++i) {
        const auto& mode = diagram.branches[k][i];
        add_point(frequencies.series.back(), in_rpm(diagram.speeds[i]),
                  mode ? in_rpm(mode->frequency()) : NAN);
        add_point(damping.series.back(), in_rpm(diagram.speeds[i]), mode ? mode->log_dec() : NAN);
        damped = damped || (mode && mode->log_dec() != 0);
        largest = std::max(largest, mode ? mode->log_dec() : 0);
      }
    }
    const std::vector ends{in_rpm(diagram.speeds.front()), in_rpm(diagram.speeds.back())};
    add_order_lines(request_.orders, {.low = ends[0], .high = ends[1]}, frequencies);
    report::Series crossings{"critical speeds", {}, {}, report::Trace::rings, diagram.branches.size()};
    const auto* criticals = run_.result_of<CriticalSpeedsAnalysis>();
    for (const ModeAtSpeed& critical : criticals != nullptr ? *criticals : std::vector<ModeAtSpeed>()) {
      if (in_rpm(critical.speed) >= ends[0] && in_rpm(critical.speed) <= ends[1])
        add_point(crossings, in_rpm(critical.speed), in_rpm(critical.order * critical.speed));
    }
    if (!crossings.x.empty()) frequencies.series.push_back(std::move(crossings));
    frequencies.y.low = 0;
    frequencies.height = 480;
    frequencies.caption = "Each branch follows one mode shape, and is named by its whirl at its last speed.";
    if (!rotor_.motions.only_lateral())
      frequencies.caption = "Each branch follows one mode shape, and is named as it is at its last speed.";
    if (!diagram.branches.empty() && !diagram.branches.back().front())
      frequencies.caption += " A branch that begins later has joined the lowest modes there.";
    figures.main.push_back(draw(frequencies));
    if (!damped) return;
    if (largest > 10) damping.y.high = 10;
    damping.y_marks = {{0, "unstable below", true}};
    if (const Onset* onset = run_.result_of<OnsetAnalysis>(); onset != nullptr && onset->first_unstable)
      damping.x_marks = {{in_rpm(onset->first_unstable->speed), "onset", true}};
    figures.main.push_back(draw(damping));
  }

  void add_notices(std::vector<Notice>& found) const override {
    note_if_capped(run_.system, request_.max_log_dec, found);
    if (!result_) return;
    if (std::ssize(result().branches) < request_.modes) note_fewer_modes(found);
    for (std::size_t k = 0; k < result().branches.size(); ++k) {
      const Campbell::Branch& branch = result().branches[k];
      if (branch.back()) continue;
      const auto end = std::find_if(branch.rbegin(), branch.rend(), [](const auto& mode) {
                         return mode.has_value();
                       }).base();
      found.push_back({"branch-ends", fmt::format("Branch {} of the Campbell diagram ends before {} rev/min.",
                                                  k + 1, rpm_text(result().speeds[end - branch.begin()]))});
    }
  }
};

}  // namespace

AnalysisKind campbell_kind() {
  return {.name = "campbell", .add_to = add_analysis<CampbellReport>};
}

}  // namespace rotordeck::rotor
