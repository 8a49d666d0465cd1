#include "rotor/solvers/static_solution.hpp"

#include <cmath>

#include "formats/errors.hpp"
#include "rotor/solvers/dynamic_stiffness.hpp"

namespace rotordeck::rotor {

StaticSolution solve_static(const System& system, double speed, const std::vector<double>& loads) {
  std::vector<Lanes> motion(loads.size());
  for (std::size_t i = 0; i < loads.size(); ++i) motion[i] = all_lanes(loads[i]);
  DynamicStiffness<Lanes> stiffness(system);
  stiffness.factorise({}, all_lanes(speed));
  stiffness.solve(motion);
  StaticSolution solution;
  for (const Lanes& entry : motion) {
    if (!std::isfinite(entry[0]))
      throw NumericalError("the stiffness is singular: the bearings do not hold the rotor");
    solution.displacements.push_back(entry[0] + 0.0);  // never -0
  }
  for (int i = 0; i < std::ssize(system.supports); ++i) {
    const std::array<Lanes, 2> load = stiffness.load(i, motion);
    solution.support_loads.push_back({load[0][0], load[1][0]});
  }
  return solution;
}

}  // namespace rotordeck::rotor
