// A linear bearing or seal. Its matrices in x and y change with speed, and come from Bearing::at().
#pragma once

#include <cmath>
#include <limits>

#include "formats/rotor/model.hpp"
#include "rotor/elements/part.hpp"

namespace rotordeck::rotor {

// The part that does not change with speed: the tilt spring.
inline NodeMatrices matrices_of(const Bearing& bearing) {
  return {.stiffness = {0, bearing.tilt_stiffness}};
}

inline bool is_conservative(const Coefficients& row) {
  return row.damping == std::array<double, 4>{} && row.stiffness[1] == row.stiffness[2];
}

// Above this frequency the coefficients take more energy from any orbit than they feed to it.
inline double highest_driven_frequency(const Coefficients& row) {
  const double circulatory = std::abs(row.stiffness[1] - row.stiffness[2]) / 2;
  const double cross = (row.damping[1] + row.damping[2]) / 2;
  const double determinant = row.damping[0] * row.damping[3] - cross * cross;
  const bool absorbs = row.damping[0] >= 0 && row.damping[3] >= 0 && determinant >= 0;
  if (absorbs && circulatory == 0) return 0;
  return absorbs && determinant > 0 ? circulatory / std::sqrt(determinant)
                                    : std::numeric_limits<double>::infinity();
}

}  // namespace rotordeck::rotor
