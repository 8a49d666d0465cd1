// Combined stress, and its concentration at a shoulder.
#pragma once

#include <cmath>

namespace rotordeck::shaft1 {

// By the maximum-strain theory, with Poisson's ratio 0.3. `bending` is a resultant.
inline double combined_stress(double bending, double torsion) {
  return 0.35 * bending + 0.65 * std::sqrt(bending * bending + 4 * torsion * torsion);
}

struct Factors {
  double bending = 1;
  double torsion = 1;
};

// The bending moment that alone would give the same intensified combined stress.
inline double equivalent_moment(double moment, double torque, const Factors& factors = {}) {
  return combined_stress(moment * factors.bending, torque / 2 * factors.torsion);
}

// A filleted change between two diameters, in either order.
class Shoulder {
 public:
  Shoulder(double one_diameter, double other_diameter, double radius);

  // From the tables of Popa (1978), linear in both directions. Both are 1 if the diameters are equal.
  Factors factors() const;
  // True where the tables hold no measurements, only their author's guesses.
  bool outside_tables() const;

  static constexpr Factors largest_factors{2, 3};

 private:
  double radius_ratio_;    // r/d
  double height_ratio_;    // h/r
  double diameter_ratio_;  // D/d
};

}  // namespace rotordeck::shaft1
