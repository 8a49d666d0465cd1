#include "numerics/condensation.hpp"

#include <algorithm>

namespace rotordeck::numerics {

Condensation condense(const VibratingSystem& system, std::span<const int> masters) {
  const DenseMatrix& stiffness = system.stiffness;
  std::vector<int> slaves;
  for (int freedom = 0; freedom < stiffness.rows(); ++freedom) {
    if (std::find(masters.begin(), masters.end(), freedom) == masters.end()) slaves.push_back(freedom);
  }
  const DenseMatrix influence =
      solve_positive_definite(stiffness.select(slaves, slaves), stiffness.select(slaves, masters));

  DenseMatrix transformation(stiffness.rows(), std::ssize(masters));
  for (int master = 0; master < transformation.columns(); ++master) {
    transformation(masters[master], master) = 1;
    for (int slave = 0; slave < influence.rows(); ++slave) {
      transformation(slaves[slave], master) = -influence(slave, master);
    }
  }
  return {transformation,
          {congruence(system.mass, transformation), congruence(system.damping, transformation),
           congruence(stiffness, transformation)}};
}

}  // namespace rotordeck::numerics
