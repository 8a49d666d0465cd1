// A pair of external spur or helical gears, whose teeth touch at the pitch point and never part.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "formats/rotor/model.hpp"

namespace rotordeck::rotor {

// How far the teeth are compressed by a unit motion of each freedom, in the order of Direction: those of the
// driver, then of the driven gear. `sense` is 1 if the driver spins from +x towards +y, and otherwise -1.
inline std::array<std::array<double, direction_count>, 2> compression_of(const GearMesh& mesh, double sense) {
  constexpr double degree = std::numbers::pi / 180;
  const double ux = std::cos(mesh.orientation_deg * degree);
  const double uy = std::sin(mesh.orientation_deg * degree);
  const double radial = std::sin(mesh.pressure_angle_deg * degree);
  const double driving = sense * std::cos(mesh.pressure_angle_deg * degree);
  const double tangential = driving * std::cos(mesh.helix_angle_deg * degree);
  const double axial = -driving * std::sin(mesh.helix_angle_deg * degree);
  const auto of_gear = [&](double sign, double radius) {
    return std::array{sign * (radial * ux - tangential * uy),
                      -radius * ux * axial,
                      sign * (radial * uy + tangential * ux),
                      -radius * uy * axial,
                      sign * axial,
                      radius * tangential};
  };
  const double radius = mesh.pitch_diameter / 2;
  return {of_gear(1, radius), of_gear(-1, radius * mesh.driven_teeth / mesh.driver_teeth)};
}

}  // namespace rotordeck::rotor
