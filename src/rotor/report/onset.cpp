#include <fmt/core.h>

#include "report/json.hpp"
#include "rotor/analyses/onset.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"

namespace rotordeck::rotor {
namespace {

class OnsetReport final : public ReportOn<OnsetAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    results["instability_onset"] = mode_at_speed_json(result().first_unstable);
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("instability_onset", "Onset of instability",
                    joined({{"speed", unit(Quantity::speed)}}, mode_headings(rotor_.motions)));
    if (const auto& first = result().first_unstable)
      made.row(joined({first->speed}, mode_cells(first->mode, rotor_.motions)));
    made.table.note =
        fmt::format("{}{}Modes up to {} cyc/min were examined.",
                    result().diverges ? "The rotor is statically unstable. " : "",
                    result().first_unstable ? "" : "No log decrement is negative in the range. ",
                    rpm_text(result().max_frequency, 6));
    made.table.leading = true;
    made.add_to(tables.main);
  }

  void add_headlines(Headlines& headlines) const override {
    const auto& first = result().first_unstable;
    headlines.main.push_back(headline("instability_onset_rpm", "onset of instability",
                                      first ? first->speed : std::optional<double>(), Quantity::speed));
  }
};

}  // namespace

AnalysisKind onset_kind() {
  return {.name = "instability_onset", .add_to = add_analysis<OnsetReport>};
}

}  // namespace rotordeck::rotor
