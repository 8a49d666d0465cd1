#include "rotor/bearings/formulas.hpp"

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "rotor/bearings/oil.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor::bearings {

Coefficients damper_coefficients(const Damper& damper, double speed) {
  const double u = damper.lands * stated_viscosity(damper.oil) * damper.diameter / 2 *
                   std::pow(damper.length / damper.clearance, 3);
  const double s = 1 - damper.orbit * damper.orbit;
  const double damping = finite_result(pi * u / std::pow(s, 1.5) / (damper.cavitated ? 2 : 1));
  const double stiffness = damper.cavitated ? finite_result(2 * u * speed * damper.orbit / (s * s)) : 0;
  return {.stiffness = {stiffness, 0, 0, stiffness}, .damping = {damping, 0, 0, damping}};
}

// The constants are those of Friswell, Penny, Garvey and Lees (2010), in SI units.
Coefficients rolling_coefficients(const RollingBearing& bearing, const BearingLoad& load) {
  if (!(load.size > 0)) throw NumericalError("a rolling bearing without load has no stiffness");
  const bool balls = bearing.type == RollingType::ball;
  const double n = bearing.count;
  const double cosine = std::cos(bearing.contact_angle_deg * degree);
  const double along =
      finite_result(balls ? 13e6 * std::cbrt(n * n * bearing.ball_diameter * load.size * std::pow(cosine, 5))
                          : 1e9 * std::pow(n, 0.9) * std::pow(bearing.roller_length, 0.8) *
                                std::pow(load.size, 0.1) * std::pow(cosine, 1.9));
  // The share of that across the load, for 8, 12 and 16 balls or rollers.
  const std::array shares = balls ? std::array{0.46, 0.64, 0.73} : std::array{0.49, 0.66, 0.74};
  const double share = std::lerp(shares[1], shares[n < 12 ? 0 : 2], std::min(std::abs(n - 12) / 4, 1.0));
  const Matrix2 stiffness = turned(Matrix2{along, 0, 0, share * along}, direction(load.angle_deg * degree));
  return {.stiffness = stiffness, .damping = plus({}, bearing.damping_time, stiffness)};
}

}  // namespace rotordeck::rotor::bearings
