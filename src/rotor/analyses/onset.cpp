#include "rotor/analyses/onset.hpp"

#include <algorithm>
#include <cmath>

#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

// Up to four times the usual where a bearing can drive whirl there.
double frequency_to_examine(const System& system, const OnsetRequest& request) {
  if (request.max_frequency) return *request.max_frequency;
  const double usual = frequency_of_interest(system, request.range);
  return std::clamp(highest_driven_frequency(system), usual, 4 * usual);
}

double radius_to_examine(double frequency) {
  return frequency * std::hypot(1, 10 / (2 * std::numbers::pi));
}

}  // namespace

Onset instability_onset(const System& system, const OnsetRequest& request, unsigned threads) {
  const double highest = frequency_to_examine(system, request);
  const double wanted = radius_to_examine(highest);
  Boundary boundary{
      .gap = [](const DampedMode& mode, double) { return mode.log_dec() + least_growth; },
      .matters = [=](const DampedMode& mode) { return mode.frequency() <= highest && mode.log_dec() < 10; },
      .reach = [](double, double) { return 1.0; },
      .first_only = true};
  const Crossings crossings = find_crossings(system, request.range, wanted, std::move(boundary), threads);

  Onset onset{.max_frequency = highest, .diverges = crossings.instability.diverges};
  if (!crossings.beyond_at_end) return onset;
  // The search ends just beyond the onset, unless the rotor is unstable from the start.
  ModeAtSpeed first = *crossings.beyond_at_end;
  const double earliest = (1 - 2 * root_width) * first.speed;
  for (const ModeAtSpeed& crossing : crossings.found) {
    if (crossing.speed >= first.speed || crossing.speed < earliest) continue;
    first = crossing;
    first.mode.eigenvalue.real(0);
  }
  onset.first_unstable = std::move(first);
  return onset;
}

OnsetAnalysis::OnsetAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.range = keys.get<Range>("range"), .max_frequency = keys.find("max_frequency")};
}

void OnsetAnalysis::validate(const Run& run) const {
  require_affordable_scan(run.system, request.range,
                          radius_to_examine(frequency_to_examine(run.system, request)));
}

void OnsetAnalysis::solve(const Run& run, unsigned threads) {
  result = instability_onset(run.system, request, threads);
  instability.diverges = result->diverges;
  if (const auto& first = result->first_unstable) {
    instability.whirl = {.speed = first->speed, .eigenvalue = first->mode.eigenvalue};
    demand.add(first->speed, first->mode.eigenvalue);
  } else {
    demand.add_limit(request.range.high, std::min(request.range.high, result->max_frequency));
  }
}

}  // namespace rotordeck::rotor
