// Static condensation (Guyan, 1965): the slave freedoms follow the masters as they would under static loads.
#pragma once

#include <vector>

#include "numerics/vibrating_system.hpp"

namespace rotordeck::numerics {

struct Condensation {
  // T: every freedom, in its original place, from the masters. Row i is also the reduced unit load on i.
  Eigen::MatrixXd transformation;
  VibratingSystem system;  // T^T M T, T^T C T and T^T K T
};

// Keeps `masters` (counted from 0), in the order given.
Condensation condense(const VibratingSystem& system, const std::vector<int>& masters);

}  // namespace rotordeck::numerics
