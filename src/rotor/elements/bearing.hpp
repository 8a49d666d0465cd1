// A linear bearing or seal. Its matrices in x and y change with speed, and come from Bearing::at().
#pragma once

#include <cmath>
#include <limits>

#include "formats/rotor/model.hpp"
#include "rotor/elements/part.hpp"

namespace rotordeck::rotor {

// The part that does not change with speed: the tilt spring and damper to the ground.
inline NodeMatrices matrices_of(const Bearing& bearing) {
  if (bearing.to_node) return {};
  return {.stiffness = {0, bearing.tilt_stiffness}, .damping = {0, bearing.tilt_damping}};
}

inline bool is_conservative(const Coefficients& row) {
  return row.damping == std::array<double, 4>{} && row.stiffness[1] == row.stiffness[2] &&
         row.mass[1] == row.mass[2];
}

// Whether the symmetric part of these four coefficients has no negative eigenvalue.
inline bool is_semidefinite(const std::array<double, 4>& matrix) {
  const double cross = (matrix[1] + matrix[2]) / 2;
  return matrix[0] >= 0 && matrix[3] >= 0 && matrix[0] * matrix[3] >= cross * cross;
}

// The symmetric stiffness whose eigenvalues are the real parts of the row's. It is what holds the shaft
// centred, without the circulatory force that pushes it round.
inline Coefficients restoring_part(const Coefficients& row) {
  const auto [xx, xy, yx, yy] = row.stiffness;
  if (xy == yx) return {.stiffness = row.stiffness};
  const double mean = (xx + yy) / 2;
  const double spread = (xx - yy) / 2;
  const double cross = (xy + yx) / 2;
  const double discriminant = spread * spread + xy * yx;
  const double kept = discriminant > 0 ? std::sqrt(discriminant) / std::hypot(spread, cross) : 0;
  return {.stiffness = {mean + kept * spread, kept * cross, kept * cross, mean - kept * spread}};
}

// Above this frequency the coefficients take more energy from any orbit than they feed to it.
inline double highest_driven_frequency(const Coefficients& row) {
  if (row.mass[1] != row.mass[2] || !is_semidefinite(row.mass))
    return std::numeric_limits<double>::infinity();
  const double circulatory = std::abs(row.stiffness[1] - row.stiffness[2]) / 2;
  const double cross = (row.damping[1] + row.damping[2]) / 2;
  const double determinant = row.damping[0] * row.damping[3] - cross * cross;
  const bool absorbs = is_semidefinite(row.damping);
  if (absorbs && circulatory == 0) return 0;
  return absorbs && determinant > 0 ? circulatory / std::sqrt(determinant)
                                    : std::numeric_limits<double>::infinity();
}

}  // namespace rotordeck::rotor
