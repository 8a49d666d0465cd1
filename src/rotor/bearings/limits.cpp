#include "rotor/bearings/limits.hpp"

namespace rotordeck::rotor::bearings {
namespace {

constexpr double yielding_pressure = 3.5e6;  // Pa on the projected area; pads and pivots then give way
constexpr double turbulent_reynolds = 500;
constexpr double hottest_oil_c = 120;
// Beyond these the short bearing's formulas overrate the load.
constexpr double longest_short = 0.5;
constexpr double most_short_eccentricity = 0.7;

Limit at_most(double figure, double limit) {
  return {.crossed = figure > limit, .figure = figure, .limit = limit};
}

Limit at_least(double figure, double limit) {
  return {.crossed = figure < limit, .figure = figure, .limit = limit};
}

}  // namespace

FilmLimits film_limits(const Film& film, const BearingLoad& load, const OperatingPoint& point) {
  const double reynolds =
      film.oil.density * point.speed * film.diameter / 2 * film.clearance / point.viscosity;
  const bool is_short = film.type == FilmType::short_plain;
  return {.held = at_least(point.speed, point.solved_speed),
          .unloaded = at_least(load.size, point.load.size),
          .thin = at_least(point.min_film, 5e-6 + 4e-5 * film.diameter),  // Trumpler (1966)
          .overloaded = at_most(load.size / (film.length * film.diameter), yielding_pressure),
          .turbulent = at_most(reynolds, turbulent_reynolds),
          .hot = point.temperature_c ? at_most(*point.temperature_c, hottest_oil_c) : Limit{},
          .floating = at_most(static_cast<double>(point.floating_pads.size()), 0),
          .too_long = is_short ? at_most(film.length / film.diameter, longest_short) : Limit{},
          .too_eccentric = is_short ? at_most(point.eccentricity, most_short_eccentricity) : Limit{}};
}

DamperLimits damper_limits(const Damper& damper) {
  return {.hot = damper.oil.temperature_c ? at_most(*damper.oil.temperature_c, hottest_oil_c) : Limit{},
          .too_long = at_most(damper.length / damper.diameter, longest_short)};
}

Limit film_orbit_limit(double min_film, double orbit) {
  return at_most(orbit, min_film / 2);
}

Limit damper_orbit_limit(const Damper& damper, double orbit) {
  constexpr double leeway = 0.2;  // of the clearance, beyond the assumed orbit
  return at_most(orbit, (damper.orbit + leeway) * damper.clearance);
}

}  // namespace rotordeck::rotor::bearings
