#include "rotor/analyses/bearing_performance.hpp"

#include <fmt/core.h>

#include "formats/units.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int usual_performance_points = 11;
constexpr double most_bearing_states = 1e5;  // some minutes of solving, and tens of megabytes as JSON

BearingAtSpeed bearing_at(const Run& run, std::size_t index, double speed, bearings::FilmCurves& films) {
  const Bearing& bearing = run.model.rotor.bearings[index];
  const JournalSpin spin = spin_of(run.model.rotor, bearing);
  const double own_speed = spin.ratio * speed;
  BearingAtSpeed found{.coefficients = bearing.at(own_speed)};
  if (bearing.pedestal) found.pedestal = bearing.pedestal->mount_at(own_speed);
  if (!bearing.design) return found;
  const ComputedBearing& computed = run.computed->each[index];
  if (const auto& film = bearing.design->film) {
    found.film = films.bearing(*film, spin.clockwise).at(own_speed, computed.load);
    found.load = found.film->load;
  } else if (bearing.design->rolling) {
    found.load = {.size = computed.load.size, .angle_deg = bearings::within_turn(computed.load.angle_deg)};
  }
  found.coefficients =
      coefficients_with(computed, own_speed, found.film ? found.film->coefficients : Coefficients{});
  return found;
}

}  // namespace

PerformanceAnalysis::PerformanceAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request.speeds =
      keys.has("speeds")
          ? keys.get<std::vector<double>>("speeds")
          : keys.get<Range>("range").divide(keys.find<int>("points").value_or(usual_performance_points));
}

void PerformanceAnalysis::validate(const Run& run) const {
  if (1.0 * request.speeds.size() * run.model.rotor.bearings.size() > most_bearing_states)
    throw TooLarge("this is over 100,000 operating points; ask for fewer speeds");
}

void PerformanceAnalysis::solve(const Run& run, unsigned) {
  const Rotor& rotor = run.model.rotor;
  bearings::FilmCurves films;
  std::vector<PerformanceAtSpeed> found;
  for (const double speed : request.speeds) found.push_back({.speed = speed});
  for (std::size_t i = 0; i < rotor.bearings.size() && !rotor.bearings[i].seal; ++i) {
    for (PerformanceAtSpeed& row : found) {
      try {
        row.bearings.push_back(bearing_at(run, i, row.speed, films));
      } catch (const NumericalError& error) {
        throw NumericalError(fmt::format("in {}, at {:.6g} rev/min, {}", bearing_name(rotor, i),
                                         units::rpm(row.speed), error.what()));
      }
    }
  }
  result = std::move(found);
}

}  // namespace rotordeck::rotor
