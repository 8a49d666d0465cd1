#include "rotor/analyses/margins.hpp"

#include <algorithm>

#include "numerics/parallel.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {

Separation separation(const ResponsePeak& peak, const MarginsRequest& rules) {
  const auto [low, high] = rules.operating;
  const bool below = peak.speed < (low + high) / 2;
  Separation result;
  if (peak.speed < low) result.actual = 100 * (low - peak.speed) / low;
  if (peak.speed > high) result.actual = 100 * (peak.speed - high) / high;
  const double amplification = peak.amplification().value_or(0);
  if (!peak.undamped && amplification <= rules.amplification_limit) return result;
  const double growth = rules.slope * (peak.undamped ? 1 : 1 - 1 / (amplification - rules.offset));
  const double required = below ? std::min(rules.most_below, rules.base_below + growth)
                                : std::min(rules.most_above, rules.base_above + growth);
  result.required = std::max(required, 0.0);
  result.met = result.actual > 0 && result.actual >= required;
  return result;
}

std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads) {
  const std::vector<double> speeds = initial_speeds(system, range);
  require_affordable(system, radius_for(system, 2 * range.high, 10), speeds.size());
  std::vector<std::optional<ModeAtSpeed>> least(speeds.size());
  const auto keep_lesser = [](std::optional<ModeAtSpeed>& kept, const ModeAtSpeed& other) {
    if (!kept || other.mode.log_dec() < kept->mode.log_dec()) kept = other;
  };
  numerics::parallel_for(speeds.size(), threads, [&](std::size_t i) {
    for (DampedMode& mode : modes_up_to(system, speeds[i], 2 * range.high, 10).modes) {
      keep_lesser(least[i], {speeds[i], std::move(mode)});
    }
  });
  std::optional<ModeAtSpeed> overall;
  for (const auto& candidate : least) {
    if (candidate) keep_lesser(overall, *candidate);
  }
  return overall;
}

MarginsAnalysis::MarginsAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.operating = keys.get<Range>("range"),
             .amplification_limit = keys.get("amplification"),
             .slope = keys.get("slope"),
             .offset = keys.get("offset"),
             .base_below = keys.get("base_below"),
             .base_above = keys.get("base_above"),
             .most_below = keys.get("most_below"),
             .most_above = keys.get("most_above"),
             .least_log_dec = keys.get("log_dec")};
}

void MarginsAnalysis::solve(const Run& run, unsigned threads) {
  Margins margins{.least_damped = least_damped_mode(run.system, request.operating, threads)};
  margins.damping_met = !margins.least_damped || margins.least_damped->mode.log_dec() > request.least_log_dec;
  if (const UnbalanceResults* unbalance = run.result_of<UnbalanceAnalysis>()) {
    for (const ResponsePeak& peak : unbalance->peaks) {
      margins.separations.push_back(separation(peak, request));
      margins.separations_met = margins.separations_met && margins.separations.back().met;
    }
  }
  result = std::move(margins);
}

}  // namespace rotordeck::rotor
