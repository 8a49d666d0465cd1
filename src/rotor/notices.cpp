#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "formats/rotor/units.hpp"
#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

constexpr NoticeEntry catalogue[] = {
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
     "Modes damped more heavily than that may be missing."},
    {"separation-short", "A sharp response peak lies in or too near the operating range.",
     "The table of peaks gives each separation beside the one required."},
    {"damping-low", "The least log decrement in the operating range does not exceed the limit.",
     "The table of the least damped mode gives its speed and frequency."},
    {"separation-unchecked",
     "There is no unbalance response over all the speeds at which a peak would be too near.",
     "Only the peaks found are judged. Widen the range of unbalance_response."}};

std::string rpm(double speed) {
  return report::readable(speed / deck_unit(Quantity::speed, Units::si).size, 5);
}

// The lowest and highest speed at which any analysis reads the tables.
Range speeds_used(const Analyses& asked) {
  Range used{std::numeric_limits<double>::infinity(), 0};
  const auto include = [&](const std::vector<double>& speeds) {
    for (const double speed : speeds) used = {std::min(used.low, speed), std::max(used.high, speed)};
  };
  if (asked.statics) include({asked.statics->speed});
  if (asked.modes) include(asked.modes->speeds);
  if (asked.campbell) include(asked.campbell->range.divide(2));
  if (asked.critical_speeds) include(asked.critical_speeds->range.divide(2));
  if (asked.instability_onset) include(asked.instability_onset->range.divide(2));
  if (asked.unbalance_response) include(asked.unbalance_response->speeds);
  if (asked.margins) include(asked.margins->operating.divide(2));
  return used;
}

void note_tables(const Model& model, std::vector<Notice>& found) {
  const Range used = speeds_used(model.analyses);
  for (std::size_t i = 0; i < model.rotor.bearings.size(); ++i) {
    const Bearing& bearing = model.rotor.bearings[i];
    const std::vector<double>& speeds = bearing.speeds;
    if (speeds.empty() ||
        (used.low >= speeds.front() * (1 - 1e-6) && used.high <= speeds.back() * (1 + 1e-6)))
      continue;
    found.push_back(
        {"outside-bearing-table",
         fmt::format(
             "The table of {} at node {} covers {} to {} rev/min, but the analyses run from {} to {}; "
             "its nearest row is used beyond it.",
             support_name(model.rotor, i), bearing.node, rpm(speeds.front()), rpm(speeds.back()),
             rpm(used.low), rpm(used.high))});
  }
}

void note_modes(const Results& results, const System& system, std::vector<Notice>& found) {
  const Analyses& asked = results.model.analyses;
  const auto any_spectrum = [&](const auto& test) {
    return results.modes && std::any_of(results.modes->begin(), results.modes->end(), test);
  };
  if ((results.onset && results.onset->diverges) ||
      any_spectrum([](const Spectrum& at) { return at.diverges; })) {
    found.push_back(
        {"rotor-diverges",
         "The rotor is statically unstable: it buckles, or a negative stiffness pushes it away."});
  }
  if (results.onset && results.onset->first_unstable) {
    const auto& [speed, mode] = *results.onset->first_unstable;
    found.push_back(
        {"rotor-unstable", fmt::format("The rotor is unstable at {} rev/min, in a mode of {} cyc/min.",
                                       rpm(speed), rpm(mode.frequency()))});
  }
  const int count = asked.modes && !asked.modes->max_frequency ? asked.modes->count.value_or(0) : 0;
  if (any_spectrum([&](const Spectrum& at) { return std::ssize(at.modes) < count; }) ||
      (results.campbell && asked.campbell &&
       std::ssize(results.campbell->branches) < asked.campbell->modes)) {
    found.push_back({"fewer-modes", "The model has fewer modes than were asked for; all of them are given."});
  }
  for (std::size_t k = 0; results.campbell && k < results.campbell->branches.size(); ++k) {
    const Campbell::Branch& branch = results.campbell->branches[k];
    if (branch.back()) continue;
    const auto end = std::find_if(branch.begin(), branch.end(), [](const auto& mode) { return !mode; });
    found.push_back({"branch-ends", fmt::format("Branch {} of the Campbell diagram ends before {} rev/min.",
                                                k + 1, rpm(results.campbell->speeds[end - branch.begin()]))});
  }
  const double deepest =
      std::max({asked.modes ? asked.modes->max_log_dec : 0, asked.campbell ? asked.campbell->max_log_dec : 0,
                asked.critical_speeds ? asked.critical_speeds->max_log_dec : 0});
  if (deepest > deepest_log_dec(system) && !system.conservative()) {
    found.push_back({"log-dec-capped", fmt::format("Modes with a log decrement above {:g} may be missing.",
                                                   deepest_log_dec(system))});
  }
}

void note_margins(const Results& results, const Margins& margins, const MarginsRequest& rules,
                  std::vector<Notice>& found) {
  const auto first = std::find_if(margins.separations.begin(), margins.separations.end(),
                                  [](const Separation& separation) { return !separation.met; });
  if (first != margins.separations.end() && results.unbalance) {
    const ResponsePeak& peak = results.unbalance->peaks[first - margins.separations.begin()];
    found.push_back({"separation-short",
                     fmt::format("The peak at {} rev/min (node {}) clears the operating range by {:.1f} %, "
                                 "where {:.1f} % is required.",
                                 rpm(peak.speed), peak.node, first->actual, first->required.value_or(0))});
  }
  if (!margins.damping_met && margins.least_damped) {
    const auto& [speed, mode] = *margins.least_damped;
    found.push_back(
        {"damping-low",
         fmt::format(
             "At {} rev/min the mode of {} cyc/min has a log decrement of {:.3f}, which should exceed {:g}.",
             rpm(speed), rpm(mode.frequency()), mode.log_dec(), rules.least_log_dec)});
  }
  const Range needed{std::max(0.0, rules.operating.low * (1 - rules.most_below / 100)),
                     rules.operating.high * (1 + rules.most_above / 100)};
  const auto covers = [&](const std::vector<double>& speeds) {
    const auto [low, high] = std::minmax_element(speeds.begin(), speeds.end());
    return *low <= needed.low * (1 + 1e-6) && *high >= needed.high * (1 - 1e-6);
  };
  const auto& response = results.model.analyses.unbalance_response;
  if (!response || !covers(response->speeds)) {
    found.push_back(
        {"separation-unchecked",
         fmt::format("To judge every separation, the unbalance response must cover {} to {} rev/min.",
                     rpm(needed.low), rpm(needed.high))});
  }
}

}  // namespace

std::vector<Notice> notices(const Results& results) {
  const Analyses& asked = results.model.analyses;
  const System system = assemble(results.model.rotor);
  std::vector<Notice> found;
  note_tables(results.model, found);
  if (asked.statics && !system.restrained(asked.statics->speed)) {
    found.push_back(
        {"rotor-not-held", "The bearings leave the rotor free to fall or tilt, so it has no static sag."});
  }
  note_modes(results, system, found);
  if (results.margins && asked.margins) note_margins(results, *results.margins, *asked.margins, found);
  return found;
}

std::span<const NoticeEntry> notice_catalogue() {
  return catalogue;
}

}  // namespace rotordeck::rotor
