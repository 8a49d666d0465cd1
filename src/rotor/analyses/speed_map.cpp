#include "rotor/analyses/speed_map.hpp"

#include <cmath>

#include "numerics/parallel.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

Coefficients isotropic(double stiffness) {
  return {.stiffness = {stiffness, 0, 0, stiffness}};
}

std::vector<Bearing> plain_bearings(const System& system, double stiffness) {
  std::vector<Bearing> bearings;
  for (const Support& support : system.supports) {
    if (support.bearing.seal) continue;
    Bearing bearing{.node = support.bearing.node,
                    .table = {isotropic(stiffness)},
                    .tilt_stiffness = support.bearing.tilt_stiffness,
                    .pedestal = support.bearing.pedestal};
    if (auto& pedestal = bearing.pedestal) {
      pedestal->mount = isotropic((pedestal->mount.stiffness[0] + pedestal->mount.stiffness[3]) / 2);
    }
    bearings.push_back(std::move(bearing));
  }
  return bearings;
}

System on_plain_bearings(System system, double stiffness) {
  system.span_damping.clear();
  set_supports(system, plain_bearings(system, stiffness));
  return system;
}

// In circular whirl at the speed of the spin, the gyroscopic moment acts as a diametral inertia of -Ip
// (forward, `direction` 1) or +Ip (backward, -1). The critical speeds are then natural frequencies at rest.
std::vector<double> synchronous_speeds(System system, double direction, int count) {
  for (Span& span : system.spans) {
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) span.mass[i][j] -= direction * system.sense * span.polar[i][j];
    }
  }
  const std::vector<DampedMode> both_planes = lowest_modes(system, 0, 2 * count, 1).modes;
  std::vector<double> speeds;
  for (std::size_t i = 0; i < both_planes.size(); i += 2) speeds.push_back(both_planes[i].frequency());
  return speeds;
}

}  // namespace

SpeedMap critical_speed_map(const System& system, const MapRequest& request, unsigned threads) {
  const Range& range = request.stiffness;
  const std::vector<double> exponents =
      Range{std::log10(range.low), std::log10(range.high)}.divide(request.points);
  SpeedMap map{std::vector<SpeedMap::Point>(request.points)};
  numerics::parallel_for(request.points, threads, [&](std::size_t i) {
    const double stiffness = i == 0                      ? range.low
                             : i + 1 == exponents.size() ? range.high
                                                         : std::pow(10.0, exponents[i]);
    const System plain = on_plain_bearings(system, stiffness);
    map.points[i] = {stiffness, synchronous_speeds(plain, 1, request.modes),
                     synchronous_speeds(plain, -1, request.modes)};
  });
  return map;
}

SpeedMapAnalysis::SpeedMapAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.stiffness = keys.get<Range>("stiffness"),
             .points = keys.get<int>("points"),
             .modes = keys.get<int>("modes")};
}

void SpeedMapAnalysis::validate(const Run& run) const {
  const System& system = run.system;
  if (1.0 * request.points * request.modes * request.modes * (system.nodes() + 20 * request.modes) > 2e8) {
    throw TooLarge("this would take hours; ask for fewer points or modes");
  }
  const System stiffest = on_plain_bearings(system, request.stiffness.high);
  require_affordable(stiffest, first_search(stiffest, 0, 2 * request.modes, 1).radius, 1);
}

void SpeedMapAnalysis::solve(const Run& run, unsigned threads) {
  // The softer bearings of the map are not the machine's, but a shaft that buckles on the stiffest is at
  // fault.
  instability.diverges = buckles(on_plain_bearings(run.system, request.stiffness.high), std::array{0.0});
  result = critical_speed_map(run.system, request, threads);
  for (const SpeedMap::Point& point : result->points) {
    for (const double speed : point.forward) demand.add(speed, {0, speed});
    for (const double speed : point.backward) demand.add(speed, {0, speed});
  }
}

}  // namespace rotordeck::rotor
