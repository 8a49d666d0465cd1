#include <fmt/core.h>

#include <algorithm>

#include "report/json.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry margins_catalogue[] = {
    {"separation-short", "A sharp response peak lies in or too near the operating range.",
     "The table of peaks gives each separation beside the one required."},
    {"damping-low", "The least log decrement in the operating range does not exceed the limit.",
     "The table of the least damped mode gives its speed and frequency."},
    {"separation-unchecked",
     "There is no unbalance response over all the speeds at which a peak would be too near.",
     "Only the peaks found are judged. Widen the range of unbalance_response."}};

class MarginsReport final : public ReportOn<MarginsAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["margins"] = {
        {"least_damped_mode", mode_at_speed_json(result().least_damped)},
        {"damping_met", result().damping_met},
        {"separations_met",
         run_.result_of<UnbalanceAnalysis>() != nullptr ? Json(result().separations_met) : Json()}};
  }

  void add_tables(Tables& tables) const override {
    TableMaker made(
        "least_damped_mode", "Least damped mode in operation",
        joined(joined({{"speed", unit(Quantity::speed)}}, mode_headings()), {{"required"}, {"verdict"}}));
    if (const auto& least = result().least_damped) {
      made.row(joined(joined({least->speed}, mode_cells(least->mode)),
                      {request_.least_log_dec, result().damping_met ? "enough" : "TOO LITTLE"}));
    }
    made.table.note = fmt::format(
        "The operating range is {} to {} rev/min. These margins are a guide to design; they do not show "
        "compliance with any standard.",
        rpm_text(request_.operating.low, 6), rpm_text(request_.operating.high, 6));
    made.table.leading = true;
    made.add_to(tables.main);
  }

  void add_headlines(Headlines& headlines) const override {
    const auto& least = result().least_damped;
    headlines.main.push_back(headline("least_log_dec", "least log decrement in operation",
                                      least ? least->mode.log_dec() : std::optional<double>(),
                                      Quantity::plain));
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (!result_) return;
    const Margins& margins = result();
    const auto* response = run_.find<UnbalanceAnalysis>();
    const auto first = std::find_if(margins.separations.begin(), margins.separations.end(),
                                    [](const Separation& separation) { return !separation.met; });
    if (first != margins.separations.end() && response != nullptr && response->result) {
      const ResponsePeak& peak = response->result->peaks[first - margins.separations.begin()];
      found.push_back(
          {"separation-short",
           fmt::format("The peak at {} rev/min (node {}) clears the operating range by {:.1f} %, "
                       "where {:.1f} % is required.",
                       rpm_text(peak.speed), peak.node, first->actual, first->required.value_or(0))});
    }
    if (!margins.damping_met && margins.least_damped) {
      const auto& [speed, mode] = *margins.least_damped;
      found.push_back({"damping-low", fmt::format("At {} rev/min the mode of {} cyc/min has a log decrement "
                                                  "of {:.3f}, which should exceed {:g}.",
                                                  rpm_text(speed), rpm_text(mode.frequency()), mode.log_dec(),
                                                  request_.least_log_dec)});
    }
    const Range needed{std::max(0.0, request_.operating.low * (1 - request_.most_below / 100)),
                       request_.operating.high * (1 + request_.most_above / 100)};
    const auto covers = [&](const std::vector<double>& speeds) {
      const auto [low, high] = std::minmax_element(speeds.begin(), speeds.end());
      return *low <= needed.low * (1 + speed_rounding) && *high >= needed.high * (1 - speed_rounding);
    };
    if (response == nullptr || !covers(response->request.speeds)) {
      found.push_back(
          {"separation-unchecked",
           fmt::format("To judge every separation, the unbalance response must cover {} to {} rev/min.",
                       rpm_text(needed.low), rpm_text(needed.high))});
    }
  }
};

}  // namespace

AnalysisKind margins_kind() {
  return {.name = "margins", .add_to = add_analysis<MarginsReport>, .notices = margins_catalogue};
}

}  // namespace rotordeck::rotor
