// Guyan's static condensation: the slave freedoms follow the masters as they would under static loads.
#pragma once

#include <span>

#include "numerics/dense_matrix.hpp"

namespace rotordeck::numerics {

struct Condensation {
  // T: every freedom, in its original place, from the masters. Row i is also the reduced unit load on i.
  DenseMatrix transformation;
  VibratingSystem system;  // T^T M T, T^T C T and T^T K T
};

// Keeps `masters` (counted from 0), in the order given.
Condensation condense(const VibratingSystem& system, std::span<const int> masters);

}  // namespace rotordeck::numerics
