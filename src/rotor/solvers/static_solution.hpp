// K q = f.
#pragma once

#include <array>
#include <vector>

#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {

struct StaticSolution {
  std::vector<double> displacements{};  // of every freedom
  std::vector<std::array<double, 2>>
      support_loads{};  // x and y, from the shaft's motion through each support
};

// The bearings' tables are read at `speed`. Throws NumericalError if K is singular.
StaticSolution solve_static(const System& system, double speed, const std::vector<double>& loads);

}  // namespace rotordeck::rotor
