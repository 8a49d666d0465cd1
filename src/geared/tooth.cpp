#include "geared/tooth.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::geared {
namespace {

using std::numbers::pi;

double involute(double angle) {
  return std::tan(angle) - angle;
}

// In modules. The old 14.5 degree standard has the shallower root.
double dedendum(double pressure_angle) {
  return pressure_angle < 0.3 ? 1.157 : 1.25;
}

}  // namespace

double Energy::compliance(double angle) const {
  const double across = std::cos(angle);
  const double along = std::sin(angle);
  return 2 * (a * across * across + b * across * along + c * along * along);
}

Tooth::Tooth(const Gear& gear, double pitch, double pressure_angle)
    : gear_(gear),
      pitch_radius_(gear.teeth / (2 * pitch)),
      base_radius_(pitch_radius_ * std::cos(pressure_angle)),
      tip_radius_(pitch_radius_ + 1 / pitch),
      root_radius_(pitch_radius_ - dedendum(pressure_angle) / pitch),
      base_angle_(pi / (2 * gear.teeth) + involute(pressure_angle)) {
  // The flank passes through both ends of the involute.
  const double foot_radius = std::max(base_radius_, root_radius_);
  const double foot_offset = foot_radius * std::sin(half_angle(foot_radius));
  const double foot_height = foot_radius * std::cos(half_angle(foot_radius));
  const double tip_offset = tip_radius_ * std::sin(half_angle(tip_radius_));
  const double tip_height = tip_radius_ * std::cos(half_angle(tip_radius_));
  slope_ = (foot_offset - tip_offset) / (tip_height - foot_height);
  apex_ = foot_height + foot_offset / slope_;
}

double Tooth::tip_curvature() const {
  return std::sqrt((tip_radius_ - base_radius_) * (tip_radius_ + base_radius_));
}

double Tooth::contact_softness() const {
  const double poisson = gear_.youngs_modulus / (2 * gear_.shear_modulus) - 1;
  return (1 - poisson * poisson) / (gear_.youngs_modulus * gear_.face);
}

double Tooth::half_angle(double radius) const {
  return base_angle_ - involute(std::acos(base_radius_ / radius));
}

// Twice the smaller root x of x^2 + (apex - x / slope)^2 = radius^2, in a form that does not cancel.
double Tooth::thickness(double radius) const {
  const double excess = (apex_ - radius) * (apex_ + radius);
  return 2 * slope_ * excess / (apex_ + std::sqrt(radius * radius - slope_ * slope_ * excess));
}

// Equations 3.17, 3.19 and 3.21.
WedgeEnergies Tooth::energies(double curvature) const {
  const double ratio = thickness(std::hypot(base_radius_, curvature)) / thickness(root_radius_);
  const double square = ratio * ratio;
  const double log = -std::log(ratio);
  const double taper = 2 * slope_;
  const double e = gear_.youngs_modulus * gear_.face;
  const double g = gear_.shear_modulus * gear_.face;
  return {
      .shear = {3 / (5 * g * taper) * (1.5 * log - 0.75 * square + 2 * ratio - 1.25),
                3 / (10 * g) * (2 * ratio - 1.5 * square - 0.5), 9 * taper / (80 * g) * (1 - square)},
      .bending = {6 / (e * taper * taper * taper) * (log - square / 2 + 2 * ratio - 1.5),
                  -6 / (e * taper * taper) * (square / 2 - ratio + 0.5), 3 / (4 * e * taper) * (1 - square)},
      .compression = {.c = log / (2 * e * taper)}};
}

Compliance Tooth::compliance(double curvature, double base_angle) const {
  const auto [shear, bending, compression] = energies(curvature);
  const double angle = curvature / base_radius_ - base_angle;
  return {shear.compliance(angle), bending.compliance(angle), compression.compliance(angle)};
}

double hertz_compliance(double force, const std::array<double, 2>& curvatures, double softness) {
  const auto [first, second] = curvatures;
  const double width_squared = 1.6 * 1.6 * 2 * force * softness * first * second / (first + second);
  return softness / (2 * pi) * (std::log(16 * first * second / width_squared) - 1.0 / 3);
}

}  // namespace rotordeck::geared
