// Where a bearing leaves what its model covers, or what is good for it.
#pragma once

#include "rotor/bearings/film.hpp"

namespace rotordeck::rotor::bearings {

// A figure and its limit, in SI units or degrees Celsius.
struct Limit {
  bool crossed = false;
  double figure = 0;
  double limit = 0;
};

struct FilmLimits {
  Limit held{};           // the speed, and the one whose figures stand in for it
  Limit unloaded{};       // the load, and the one that stands in for it
  Limit thin{};           // the least film
  Limit overloaded{};     // the load over length times diameter
  Limit turbulent{};      // the Reynolds number
  Limit hot{};            // the oil's temperature
  Limit floating{};       // the number of floating pads
  Limit too_long{};       // a short bearing's length over its diameter
  Limit too_eccentric{};  // a short bearing's eccentricity
};

// `load` is the one that the point was asked for.
FilmLimits film_limits(const Film& film, const BearingLoad& load, const OperatingPoint& point);

struct DamperLimits {
  Limit hot{};
  Limit too_long{};  // a land's length over its diameter
};

DamperLimits damper_limits(const Damper& damper);

// Whether an orbit of this major semi-axis, relative to the housing, is too large for linear coefficients.
Limit film_orbit_limit(double min_film, double orbit);
Limit damper_orbit_limit(const Damper& damper, double orbit);

}  // namespace rotordeck::rotor::bearings
