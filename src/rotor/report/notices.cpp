#include "rotor/report/notices.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/report/analysis_report.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry shared_catalogue[] = {
    {"outside-bearing-table",
     "An analysis runs at a speed that the table of a bearing, seal or excitation does not cover.",
     "The nearest row is used. Extend the table or narrow the range."},
    {"rotor-not-held",
     "The static analysis was asked of a rotor that its bearings leave free to fall or tilt.",
     "There is no static result; the other analyses are unaffected."},
    {"rotor-diverges",
     "A real eigenvalue is positive: the shaft buckles, or a negative stiffness pushes it away.",
     "Such a motion has no frequency or log decrement, and is not listed as a mode."},
    {"rotor-unstable", "An analysis met a mode with a negative log decrement.",
     "The unbalance response beyond that speed is the formal steady solution, which the rotor would not "
     "keep."},
    {"stability-unchecked", "The search for unstable modes behind a response or its margins failed.",
     "The rotor may be unstable. Ask for instability_onset with a lower max_frequency."},
    {"mesh-coarse",
     "The estimated error of the frequencies is above 1 %, or above the mesh card's tolerance.",
     "A coarse mesh is too stiff. A mesh card refines it, and keeps the node numbers."},
    {"gears-held", "The model has gear meshes and lateral motion, but no torsion.",
     "The gears cannot turn, so the teeth stiffen the shafts more than they really do. Add torsional to "
     "motions."},
    {"fewer-modes", "The model has fewer modes than were asked for.", "All that it has are given."},
    {"branch-ends", "A branch of the Campbell diagram becomes overdamped, or can no longer be recognised.",
     "Its later entries are null."},
    {"log-dec-capped", "max_log_dec is beyond the depth to which a model of this size is searched.",
     "Modes damped more heavily than that may be missing."}};

}  // namespace

std::span<const NoticeEntry> shared_notices() {
  return shared_catalogue;
}

void note_if_uncovered(const std::string& name, int node, const std::vector<double>& table, Range used,
                       std::vector<Notice>& found) {
  if (table.empty() ||
      (used.low >= table.front() * (1 - speed_rounding) && used.high <= table.back() * (1 + speed_rounding)))
    return;
  found.push_back(
      {"outside-bearing-table",
       fmt::format("The table of {} at node {} covers {} to {} rev/min, but the analyses run from {} to {}; "
                   "its nearest row is used beyond it.",
                   name, node, rpm_text(table.front()), rpm_text(table.back()), rpm_text(used.low),
                   rpm_text(used.high))});
}

void note_uncovered_tables(const Run& run, std::vector<Notice>& found) {
  Range used{.low = std::numeric_limits<double>::infinity(), .high = 0};
  for (const auto& analysis : run.analyses) {
    for (const double speed : analysis->speeds())
      used = {.low = std::min(used.low, speed), .high = std::max(used.high, speed)};
  }
  for (std::size_t i = 0; i < run.model.rotor.bearings.size(); ++i) {
    const Bearing& bearing = as_typed(run, i);
    const double ratio = std::abs(run.model.rotor.ratio_at(bearing.node));
    note_if_uncovered(support_name(run.model.rotor, i), bearing.node, bearing.speeds,
                      {.low = ratio * used.low, .high = ratio * used.high}, found);
  }
}

Instability instability_of(const Run& run) {
  Instability met;
  for (const auto& analysis : run.analyses) met.merge(analysis->instability);
  // With nothing to feed it energy, a mode can seem to grow only by rounding.
  if (!met.diverges && highest_driven_frequency(run.system) == 0) met.whirl.reset();
  return met;
}

void note_instability(const Instability& met, std::vector<Notice>& found) {
  if (met.diverges) {
    found.push_back(
        {"rotor-diverges",
         "The rotor is statically unstable: it buckles, or a negative stiffness pushes it away."});
  }
  if (met.whirl) {
    const DampedMode mode{met.whirl->eigenvalue};
    found.push_back(
        {"rotor-unstable",
         fmt::format(
             "The rotor is unstable at {} rev/min, in a mode of {} cyc/min{}.", rpm_text(met.whirl->speed),
             rpm_text(mode.frequency()),
             mode.log_dec() < 0 ? fmt::format(" with a log decrement of {:.3g}", mode.log_dec()) : "")});
  }
  if (met.unchecked) {
    found.push_back({"stability-unchecked",
                     "The bearings or seals could drive whirl, and the search for unstable modes failed."});
  }
}

std::string danger_of(const Instability& met) {
  if (met.diverges) return "the rotor buckles, or a negative stiffness pushes it away";
  return met.whirl ? fmt::format("the rotor is unstable at {} rev/min", rpm_text(met.whirl->speed)) : "";
}

void note_fewer_modes(std::vector<Notice>& found) {
  found.push_back({"fewer-modes", "The model has fewer modes than were asked for; all of them are given."});
}

void note_if_capped(const System& system, double max_log_dec, std::vector<Notice>& found) {
  const double deepest = deepest_log_dec(system);
  if (max_log_dec > deepest && !system.conservative())
    found.push_back(
        {"log-dec-capped", fmt::format("Modes with a log decrement above {:g} may be missing.", deepest)});
}

}  // namespace rotordeck::rotor
