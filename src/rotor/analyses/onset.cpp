#include "rotor/analyses/onset.hpp"

#include <algorithm>
#include <cmath>

#include "rotor/elements/bearing.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

// A log decrement above minus this is rounding noise, not instability.
constexpr double least_growth = 1e-7;

// Twice the top speed and the lowest eight modes; up to four times that where a bearing can drive it.
double frequency_to_examine(const System& system, Range range) {
  double usual = 2 * range.high;
  for (const DampedMode& mode : lowest_modes(system, range.low, 8, 10).modes)
    usual = std::max(usual, 1.2 * mode.frequency());
  double driven = 0;
  for (const Support& support : system.supports) {
    const Bearing& bearing = support.bearing;
    for (const Coefficients& row : bearing.table) driven = std::max(driven, highest_driven_frequency(row));
    if (bearing.pedestal) driven = std::max(driven, highest_driven_frequency(bearing.pedestal->mount));
  }
  return std::clamp(driven, usual, 4 * usual);
}

}  // namespace

Onset instability_onset(const System& system, const OnsetRequest& request, unsigned threads) {
  const double highest =
      request.max_frequency ? *request.max_frequency : frequency_to_examine(system, request.range);
  const double wanted = highest * std::hypot(1, 10 / (2 * std::numbers::pi));
  Boundary boundary{
      .gap = [](const DampedMode& mode, double) { return mode.log_dec() + least_growth; },
      .matters = [=](const DampedMode& mode) { return mode.frequency() <= highest && mode.log_dec() < 10; },
      .reach = [](double, double) { return 1.0; },
      .first_only = true};
  const Crossings crossings = find_crossings(system, request.range, wanted, std::move(boundary), threads);

  Onset onset{.max_frequency = highest, .diverges = crossings.diverges};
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

void OnsetAnalysis::solve(const Run& run, unsigned threads) {
  result = instability_onset(run.system, request, threads);
}

}  // namespace rotordeck::rotor
