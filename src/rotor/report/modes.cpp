#include <fmt/core.h>

#include <algorithm>

#include "report/json.hpp"
#include "rotor/analyses/modes.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/report/motion.hpp"
#include "rotor/report/notices.hpp"
#include "rotor/report/train_view.hpp"

namespace rotordeck::rotor {
namespace {

class ModesReport final : public ReportOn<ModesAnalysis> {
 public:
  using ReportOn::ReportOn;

  void add_json(Json& results) const override {
    Json all = Json::array();
    for (std::size_t i = 0; i < result().size(); ++i) {
      Json modes = Json::array();
      for (const DampedMode& mode : result()[i].modes) {
        modes.push_back(mode_json(mode));
        for (std::size_t node = 0; request_.with_shapes && node < nodes_.size(); ++node) {
          modes.back()["shape"].push_back(orbit_json("node", node, mode.orbits[nodes_[node]]));
        }
      }
      all.push_back(
          {{"speed", request_.speeds[i]}, {"count", result()[i].modes.size()}, {"modes", std::move(modes)}});
    }
    results["modes"] = std::move(all);
  }

  void add_tables(Tables& tables) const override {
    TableMaker made("modes", "Damped modes",
                    joined({{"speed", unit(Quantity::speed)}, {"mode"}}, mode_headings(rotor_.motions)));
    TableMaker shapes(
        "mode_shapes", "Mode shapes",
        joined({{"speed", unit(Quantity::speed)}, {"mode"}, {"node"}}, orbit_headings({}, rotor_.motions)));
    for (std::size_t i = 0; i < result().size(); ++i) {
      for (std::size_t k = 0; k < result()[i].modes.size(); ++k) {
        const DampedMode& mode = result()[i].modes[k];
        made.row(joined({request_.speeds[i], k + 1}, mode_cells(mode, rotor_.motions)));
        for (std::size_t node = 0; request_.with_shapes && node < nodes_.size(); ++node) {
          shapes.row(joined({request_.speeds[i], k + 1, node},
                            orbit_cells(mode.orbits[nodes_[node]], rotor_.motions)));
        }
      }
    }
    if (made.table.rows.empty()) made.table.note = "There is no mode within the limits given.";
    made.add_to(tables.main);
    shapes.add_to(tables.main);
  }

  void add_figures(Figures& figures) const override {
    const std::size_t most_shapes = is_train(rotor_) ? 24 : 8;  // a train has more kinds of mode
    const std::vector<DampedMode>& modes = result().back().modes;
    const double speed = request_.speeds.back();
    const std::vector<double> z = drawn_mesh_positions();
    for (std::size_t k = 0; k < std::min(modes.size(), most_shapes); ++k) {
      const DampedMode& mode = modes[k];
      const std::string state =
          speed == 0 ? "at rest"
                     : fmt::format("{} at {} rev/min",
                                   mode.kind() == Motion::lateral ? to_string(mode.whirl) : kind_name(mode),
                                   rpm_text(speed));
      const std::string name = fmt::format("mode-{}", k + 1);
      const std::string title = fmt::format("Mode {}: {} cyc/min, log decrement {:.3f}, {}", k + 1,
                                            rpm_text(mode.frequency()), mode.log_dec(), state);
      if (is_train(rotor_)) {
        figures.appendix.push_back(draw_train_mode(run_, mode, name, title));
        continue;
      }
      report::ShaftSketch made = sketch(name, title, false);
      made.curves = {{"deflection at one instant", z},
                     {"major axis of the orbit", z, {}, report::Trace::dashed}};
      double along = 0;  // how much more of the motion at that instant is along x than along y
      for (const Orbit& orbit : mode.orbits) along += std::abs(orbit.x.real()) - std::abs(orbit.y.real());
      for (const Orbit& orbit : mode.orbits) {
        made.curves[0].y.push_back((along >= 0 ? orbit.x : orbit.y).real());
        made.curves[1].y.push_back(orbit.major());
      }
      made.curves[0].label = along >= 0 ? "x at one instant" : "y at one instant";
      figures.appendix.push_back(draw(made));
    }
  }

  void add_headlines(Headlines& headlines) const override {
    const std::vector<DampedMode>& modes = result().front().modes;
    headlines.main.push_back(headline("lowest_frequency_cpm", "lowest frequency",
                                      modes.empty() ? std::optional<double>() : modes.front().frequency(),
                                      Quantity::frequency));
  }

  void add_notices(std::vector<Notice>& found) const override {
    note_if_capped(run_.system, request_.max_log_dec, found);
    if (!result_) return;
    const int count = request_.max_frequency ? 0 : request_.count.value_or(0);
    for (const Spectrum& spectrum : result()) {
      if (std::ssize(spectrum.modes) < count) note_fewer_modes(found);
    }
  }

 private:
  const std::vector<int>& nodes_ = run_.system.mesh_nodes;
};

}  // namespace

AnalysisKind modes_kind() {
  return {.name = "modes", .add_to = add_analysis<ModesReport>};
}

}  // namespace rotordeck::rotor
