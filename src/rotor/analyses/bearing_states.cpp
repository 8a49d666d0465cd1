#include "rotor/analyses/bearing_states.hpp"

#include <algorithm>

#include "rotor/analyses/bearing_performance.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/analyses/unbalance_response.hpp"

namespace rotordeck::rotor {
namespace {

void meet_orbit(LargestOrbit& largest, double speed, const bearings::Limit& orbit, double gap) {
  const bearings::Limit& worst = largest.worst.limit;
  if (worst.limit == 0 || orbit.figure / orbit.limit > worst.figure / worst.limit)
    largest.worst = {.limit = orbit, .speed = speed};
  if (orbit.crossed) largest.too_large = Range{largest.too_large ? largest.too_large->low : speed, speed};
  largest.closes_gap = largest.closes_gap || orbit.figure > gap;
}

// Those of the response: the speeds asked for, the curve that crowds near each resonance, and the peaks.
std::vector<double> response_speeds(const UnbalanceResults& results) {
  std::vector<double> speeds;
  for (const Response& response : results.at_speeds) speeds.push_back(response.speed);
  for (const Response& response : results.curve) speeds.push_back(response.speed);
  for (const ResponsePeak& peak : results.peaks) speeds.push_back(peak.speed);
  std::ranges::sort(speeds);
  return speeds;
}

}  // namespace

std::vector<FilmState> film_states(const Run& run, std::size_t bearing) {
  const ComputedBearing& computed = run.computed->each[bearing];
  const BearingDesign* design = computed.typed.design.get();
  if (design == nullptr || !design->film) return {};
  std::vector<bearings::OperatingPoint> points = computed.points;
  if (const auto* performance = run.result_of<PerformanceAnalysis>()) {
    for (const PerformanceAtSpeed& row : *performance) {
      if (const auto& point = row.bearings[bearing].film) points.push_back(*point);
    }
  }
  std::ranges::stable_sort(points, {}, &bearings::OperatingPoint::speed);
  const double ratio = spin_of(run.model.rotor, computed.typed).ratio;
  const std::optional<Range>& running = run.computed->running;
  std::vector<FilmState> states;
  for (const bearings::OperatingPoint& point : points) {
    if (!states.empty() && states.back().point.speed == point.speed) continue;
    states.push_back(
        {.point = point,
         .limits = bearings::film_limits(*design->film, computed.load, point),
         .running = running && point.speed >= ratio * running->low && point.speed <= ratio * running->high});
  }
  return states;
}

std::optional<LimitAtSpeed> worst_when_running(const std::vector<FilmState>& states,
                                               bearings::Limit bearings::FilmLimits::*which) {
  const double worse = which == &bearings::FilmLimits::thin ? -1 : 1;
  std::optional<LimitAtSpeed> worst;
  for (const FilmState& state : states) {
    const bearings::Limit& limit = state.limits.*which;
    if (state.running && limit.limit != 0 && (!worst || worse * limit.figure >= worse * worst->limit.figure))
      worst = {.limit = limit, .speed = state.point.speed};
  }
  return worst;
}

std::vector<LargestOrbit> largest_orbits(const Run& run) {
  const auto* results = run.result_of<UnbalanceAnalysis>();
  const Rotor& rotor = run.model.rotor;
  if (results == nullptr || rotor.unbalances.empty()) return {};
  std::vector<int> nodes;
  for (const Bearing& bearing : rotor.bearings) nodes.push_back(bearing.node);
  const std::vector<Response> responses = unbalance_response(
      {.system = run.system, .unbalances = rotor.unbalances, .nodes = nodes}, response_speeds(*results), 1);
  std::vector<LargestOrbit> found;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const ComputedBearing& computed = run.computed->each[i];
    if (!computed.typed.design) continue;
    const BearingDesign& design = *computed.typed.design;
    LargestOrbit journal{.bearing = i};
    LargestOrbit pedestal{.bearing = i, .in_pedestal = true};
    for (const Response& response : responses) {
      const double speed = spin_of(rotor, computed.typed).ratio * response.speed;
      const Orbit& housing = response.pedestals[i];
      const double orbit = Orbit{response.nodes[i].x - housing.x, response.nodes[i].y - housing.y}.major();
      if (computed.curve) {
        const double film = computed.curve->min_film(speed);
        meet_orbit(journal, speed, bearings::film_orbit_limit(film, orbit), film);
      }
      if (const auto& damper = design.damper)
        meet_orbit(journal, speed, bearings::damper_orbit_limit(*damper, orbit), damper->clearance);
      if (const auto& damper = design.pedestal_damper)
        meet_orbit(pedestal, speed, bearings::damper_orbit_limit(*damper, housing.major()),
                   damper->clearance);
    }
    if (computed.curve || design.damper) found.push_back(journal);
    if (design.pedestal_damper) found.push_back(pedestal);
  }
  return found;
}

}  // namespace rotordeck::rotor
