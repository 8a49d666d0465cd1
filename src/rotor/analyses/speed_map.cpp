#include "rotor/analyses/speed_map.hpp"

#include <cmath>

#include "numerics/parallel.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

Coefficients isotropic(double stiffness) {
  return {.stiffness = {stiffness, 0, 0, stiffness}};
}

System on_equal_bearings(const System& system, double stiffness) {
  return on_plain_bearings(
      system, [=](const Bearing&) { return stiffness; }, 0);
}

std::vector<double> synchronous_speeds(const System& system, double direction, int count) {
  const std::vector<DampedMode> both_planes =
      lowest_modes(in_synchronous_whirl(system, direction), 0, 2 * count, 1).modes;
  std::vector<double> speeds;
  for (std::size_t i = 0; i < both_planes.size(); i += 2) speeds.push_back(both_planes[i].frequency());
  return speeds;
}

}  // namespace

System on_plain_bearings(System system, const std::function<double(const Bearing&)>& stiffness,
                         double speed) {
  std::vector<Bearing> bearings;
  for (const Support& support : system.supports) {
    if (support.bearing.seal) continue;
    Bearing bearing{.node = support.bearing.node,
                    .table = {isotropic(stiffness(support.bearing))},
                    .tilt_stiffness = support.bearing.tilt_stiffness};
    if (const auto& pedestal = support.bearing.pedestal) {
      const Coefficients mount = pedestal->mount_at(speed);
      bearing.pedestal = {.mass = pedestal->mass,
                          .mount = isotropic((mount.stiffness[0] + mount.stiffness[3]) / 2)};
    }
    bearings.push_back(std::move(bearing));
  }
  system.span_damping.clear();
  set_supports(system, bearings);
  return system;
}

System in_synchronous_whirl(System system, double direction) {
  for (Span& span : system.spans) {
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) span.mass[i][j] -= direction * system.sense * span.polar[i][j];
    }
  }
  return system;
}

SpeedMap critical_speed_map(const System& system, const MapRequest& request, unsigned threads) {
  const Range& range = request.stiffness;
  const std::vector<double> exponents =
      Range{std::log10(range.low), std::log10(range.high)}.divide(request.points);
  SpeedMap map{std::vector<SpeedMap::Point>(request.points)};
  numerics::parallel_for(request.points, threads, [&](std::size_t i) {
    const double stiffness = i == 0                      ? range.low
                             : i + 1 == exponents.size() ? range.high
                                                         : std::pow(10.0, exponents[i]);
    const System plain = on_equal_bearings(system, stiffness);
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
  const System system = assemble_divided(bending_part(run.model.rotor), run.divisions);
  if (1.0 * request.points * request.modes * request.modes * (system.nodes() + 20 * request.modes) > 2e8) {
    throw TooLarge("this would take hours; ask for fewer points or modes");
  }
  const System stiffest = on_equal_bearings(system, request.stiffness.high);
  require_affordable(stiffest, first_search(stiffest, 0, 2 * request.modes, 1).radius, 1);
}

void SpeedMapAnalysis::solve(const Run& run, unsigned threads) {
  const System system = assemble_divided(bending_part(run.model.rotor), run.divisions);
  // The softer bearings of the map are not the machine's, but a shaft that buckles on the stiffest is at
  // fault.
  instability.diverges = buckles(on_equal_bearings(system, request.stiffness.high), std::array{0.0});
  result = critical_speed_map(system, request, threads);
  for (const SpeedMap::Point& point : result->points) {
    for (const double speed : point.forward) demand.add(speed, {0, speed});
    for (const double speed : point.backward) demand.add(speed, {0, speed});
  }
}

}  // namespace rotordeck::rotor
