#include "rotor/report/notices.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "rotor/report/analysis_report.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry shared_catalogue[] = {
    {"outside-bearing-table",
     "An analysis runs at a speed that the table of a bearing or seal does not cover.",
     "The nearest row is used. Extend the table or narrow the range."},
    {"rotor-not-held",
     "The static analysis was asked of a rotor that its bearings leave free to fall or tilt.",
     "There is no static result; the other analyses are unaffected."},
    {"rotor-diverges",
     "A real eigenvalue is positive: the shaft buckles, or a negative stiffness pushes it away.",
     "Such a motion has no frequency or log decrement, and is not listed as a mode."},
    {"rotor-unstable", "A log decrement is negative within the range of instability_onset.",
     "The unbalance response beyond that speed is the formal steady solution, which the rotor would not "
     "keep."},
    {"fewer-modes", "The model has fewer modes than were asked for.", "All that it has are given."},
    {"branch-ends", "A branch of the Campbell diagram becomes overdamped, or can no longer be recognised.",
     "Its later entries are null."},
    {"log-dec-capped", "max_log_dec is beyond the depth to which a model of this size is searched.",
     "Modes damped more heavily than that may be missing."}};

}  // namespace

std::span<const NoticeEntry> shared_notices() {
  return shared_catalogue;
}

void note_uncovered_tables(const Run& run, std::vector<Notice>& found) {
  Range used{.low = std::numeric_limits<double>::infinity(), .high = 0};
  for (const auto& analysis : run.analyses) {
    for (const double speed : analysis->speeds())
      used = {.low = std::min(used.low, speed), .high = std::max(used.high, speed)};
  }
  for (std::size_t i = 0; i < run.model.rotor.bearings.size(); ++i) {
    const Bearing& bearing = run.model.rotor.bearings[i];
    const std::vector<double>& speeds = bearing.speeds;
    if (speeds.empty() || (used.low >= speeds.front() * (1 - speed_rounding) &&
                           used.high <= speeds.back() * (1 + speed_rounding)))
      continue;
    found.push_back(
        {"outside-bearing-table",
         fmt::format(
             "The table of {} at node {} covers {} to {} rev/min, but the analyses run from {} to {}; "
             "its nearest row is used beyond it.",
             support_name(run.model.rotor, i), bearing.node, rpm_text(speeds.front()),
             rpm_text(speeds.back()), rpm_text(used.low), rpm_text(used.high))});
  }
}

void note_divergence(std::vector<Notice>& found) {
  found.push_back({"rotor-diverges",
                   "The rotor is statically unstable: it buckles, or a negative stiffness pushes it away."});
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
