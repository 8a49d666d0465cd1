// The mesh that was used, and its estimated error.
#include <fmt/core.h>

#include "report/json.hpp"
#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

// Without a mesh card, a larger error draws the notice. Bearings' coefficients are seldom known better.
constexpr double tolerated_mesh_error = 0.01;

class MeshReport final : public Report {
 public:
  MeshReport(const Run& run, std::optional<double> tolerance) : Report(run), tolerance_(tolerance) {}

  bool has_result() const override { return tolerance_ || run_.demand().highest > 0; }

  void add_json(Json& results) const override {
    results["mesh"] = {{"elements", run_.system.spans.size()},
                       {"highest_frequency", run_.demand().highest},
                       {"estimated_error", 100 * run_.error_of_mesh()}};
  }

  void add_tables(Tables& tables) const override {
    if (!tolerance_) return;
    TableMaker made("mesh", "The refined mesh",
                    {{"elements"},
                     {"highest_frequency", unit(Quantity::frequency)},
                     {"estimated_error", unit(Quantity::percent), 4},
                     {"tolerance", unit(Quantity::percent), 4}});
    made.row(
        {run_.system.spans.size(), run_.demand().highest, 100 * run_.error_of_mesh(), 100 * *tolerance_});
    made.table.note = "The results are given at the nodes of the deck, under their numbers there.";
    made.add_to(tables.main);
  }

  void add_notices(std::vector<Notice>& found) const override {
    const double error = run_.error_of_mesh();
    if (error <= tolerance_.value_or(tolerated_mesh_error)) return;
    found.push_back(
        {"mesh-coarse",
         fmt::format(
             "The mesh is too coarse for frequencies up to {} cyc/min: they may be too high by as much "
             "as {} %. {}",
             rpm_text(run_.demand().highest), report::readable(100 * error, 3),
             tolerance_ ? "It could not be refined to the tolerance; ask for fewer modes."
                        : "Add a mesh card, or divide the longest elements.")});
  }

 private:
  std::optional<double> tolerance_;
};

}  // namespace

std::unique_ptr<Report> mesh_report(const Run& run, std::optional<double> tolerance) {
  return std::make_unique<MeshReport>(run, tolerance);
}

}  // namespace rotordeck::rotor
