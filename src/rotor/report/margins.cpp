#include <fmt/core.h>

#include <algorithm>

#include "formats/text/strings.hpp"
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
    {"damping-unchecked", "There is no mode up to twice the highest operating speed.",
     "The verdict on the damping is null."},
    {"separation-unchecked",
     "There is no unbalance response over all the speeds at which a peak would be too near, or a peak's "
     "amplification is unknown.",
     "The verdict is null, unless another peak fails. Widen the range of unbalance_response."}};

class MarginsReport final : public ReportOn<MarginsAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["margins"] = {{"least_damped_mode", mode_at_speed_json(result().least_damped)},
                          {"damping_met", verdict_json(result().damping_met)},
                          {"separations_met", verdict_json(result().separations_met)}};
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("least_damped_mode", "Least damped mode in operation",
                    joined(joined({{"speed", unit(Quantity::speed)}}, mode_headings(rotor_.motions)),
                           {{"required"}, {"verdict"}}));
    if (const auto& least = result().least_damped) {
      made.row(joined(joined({least->speed}, mode_cells(least->mode, rotor_.motions)),
                      {request_.least_log_dec, too_little_damping()           ? "TOO LITTLE"
                                               : result().damping_met == true ? "enough"
                                                                              : "UNSTABLE"}));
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

  std::string danger() const override {
    std::vector<std::string> missed;
    if (too_little_damping()) missed.emplace_back("a mode has too little damping in the operating range");
    if (result().separations_met == false)
      missed.emplace_back("a sharp peak lies in or too near the operating range");
    return formats::join(missed, "; ");
  }

  void add_notices(std::vector<Notice>& found) const override {
    if (!result_) return;
    const Margins& margins = result();
    const auto* response = run_.find<UnbalanceAnalysis>();
    const auto first = std::find_if(margins.separations.begin(), margins.separations.end(),
                                    [](const Separation& separation) { return separation.met == false; });
    if (first != margins.separations.end() && response != nullptr && response->result) {
      const ResponsePeak& peak = response->result->peaks[first - margins.separations.begin()];
      found.push_back(
          {"separation-short",
           fmt::format("The peak at {} rev/min (node {}) clears the operating range by {:.1f} %, "
                       "where {:.1f} % is required.",
                       rpm_text(peak.speed), peak.node, first->actual, first->required.value_or(0))});
    }
    if (margins.least_damped && too_little_damping()) {
      const auto& [speed, mode, order] = *margins.least_damped;
      found.push_back({"damping-low", fmt::format("At {} rev/min the mode of {} cyc/min has a log decrement "
                                                  "of {:.3f}, which should exceed {:g}.",
                                                  rpm_text(speed), rpm_text(mode.frequency()), mode.log_dec(),
                                                  request_.least_log_dec)});
    }
    if (!margins.damping_met.has_value()) {
      found.push_back(
          {"damping-unchecked",
           "There is no mode up to twice the highest operating speed, so the damping was not judged."});
    }
    if (!margins.response_covers) {
      const Range needed = speeds_to_clear(request_);
      found.push_back(
          {"separation-unchecked",
           fmt::format("To judge every separation, the response to an unbalance must cover {} to {} rev/min.",
                       rpm_text(needed.low), rpm_text(needed.high))});
    }
    const auto turns_otherwise = [&](const Shaft& shaft) {
      return !same_order(std::abs(shaft.speed_ratio), response->request.order);
    };
    if (response != nullptr && std::ranges::any_of(rotor_.shafts, turns_otherwise)) {
      found.push_back(
          {"separation-unchecked", fmt::format("Only the shafts with the speed ratio {:.6g} were judged. For "
                                               "another, set 'shaft' in unbalance_response.",
                                               response->request.order)});
    }
    for (std::size_t i = 0; i < margins.separations.size(); ++i) {
      if (margins.separations[i].met.has_value()) continue;
      const ResponsePeak& peak = run_.result_of<UnbalanceAnalysis>()->peaks[i];
      found.push_back(
          {"separation-unchecked",
           fmt::format(
               "The peak at {} rev/min (node {}) has no half-power speed, so its separation was not judged.",
               rpm_text(peak.speed), peak.node)});
    }
  }

 private:
  bool too_little_damping() const {
    const auto& least = result().least_damped;
    return least && least->mode.log_dec() <= request_.least_log_dec;
  }
};

}  // namespace

AnalysisKind margins_kind() {
  return {.name = "margins", .add_to = add_analysis<MarginsReport>, .notices = margins_catalogue};
}

}  // namespace rotordeck::rotor
