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
  // A peak whose amplification is unknown is asked to clear the range as the sharpest would.
  const std::optional<double> amplification = peak.undamped ? std::nullopt : peak.amplification();
  if (amplification && *amplification <= rules.amplification_limit) return result;
  const double growth = rules.slope * (amplification ? 1 - 1 / (*amplification - rules.offset) : 1);
  const double required = below ? std::min(rules.most_below, rules.base_below + growth)
                                : std::min(rules.most_above, rules.base_above + growth);
  result.required = std::max(required, 0.0);
  result.met = result.actual > 0 && result.actual >= required;
  if (result.met == false && !amplification && !peak.undamped) result.met.reset();
  return result;
}

Range speeds_to_clear(const MarginsRequest& rules) {
  return {.low = std::max(0.0, rules.operating.low * (1 - rules.most_below / 100)),
          .high = rules.operating.high * (1 + rules.most_above / 100)};
}

std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads) {
  const std::vector<double> speeds = initial_speeds(system, range);
  std::vector<std::optional<ModeAtSpeed>> least(speeds.size());
  const auto keep_lesser = [](std::optional<ModeAtSpeed>& kept, const ModeAtSpeed& other) {
    if (!kept || other.mode.log_dec() < kept->mode.log_dec()) kept = other;
  };
  numerics::parallel_for(speeds.size(), threads, [&](std::size_t i) {
    for (DampedMode& mode :
         modes_up_to(system, speeds[i], 2 * range.high * system.fastest_ratio(), 10).modes) {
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

void MarginsAnalysis::validate(const Run& run) const {
  require_affordable(run.system,
                     radius_for(run.system, 2 * request.operating.high * run.system.fastest_ratio(), 10),
                     initial_speeds(run.system, request.operating).size());
}

void MarginsAnalysis::solve(const Run& run, unsigned threads) {
  instability = survey_stability(run.system, request.operating, threads);
  Margins margins{.least_damped = least_damped_mode(run.system, request.operating, threads)};
  if (const auto& least = margins.least_damped) {
    margins.damping_met = least->mode.log_dec() > request.least_log_dec;
    instability.meet(least->speed, least->mode.eigenvalue);
    demand.add(least->speed, least->mode.eigenvalue);
  }
  // A limit below 0 accepts some growth, but only of a mode that was measured against it.
  const bool unstable =
      instability.diverges ||
      (instability.whirl && DampedMode{instability.whirl->eigenvalue}.log_dec() <= request.least_log_dec);
  if (unstable) margins.damping_met = false;
  const auto* response = run.find<UnbalanceAnalysis>();
  if (response != nullptr && response->result) {
    for (const ResponsePeak& peak : response->result->peaks)
      margins.separations.push_back(separation(peak, request));
    const Range needed = speeds_to_clear(request);
    const auto [lowest, highest] = std::ranges::minmax(response->request.speeds);
    const Rotor& rotor = run.model.rotor;
    const auto acts = [&](const auto& load) {
      return load.amount > 0 && same_order(std::abs(rotor.ratio_at(load.node)), response->request.order);
    };
    const bool excited = rotor.motions.lateral && (std::ranges::any_of(rotor.unbalances, acts) ||
                                                   std::ranges::any_of(rotor.bows, acts));
    margins.response_covers = excited && lowest <= needed.low * (1 + speed_rounding) &&
                              highest >= needed.high * (1 - speed_rounding);
    const auto some_are = [&](std::optional<bool> verdict) {
      return std::ranges::find(margins.separations, verdict, &Separation::met) != margins.separations.end();
    };
    if (margins.response_covers && !some_are(std::nullopt)) margins.separations_met = true;
    if (some_are(false)) margins.separations_met = false;
  }
  result = std::move(margins);
}

}  // namespace rotordeck::rotor
