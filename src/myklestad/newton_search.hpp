// The original's search for critical speeds, and its drawings (Paran and Si, lines 950-1320 and 1610-2040).
#pragma once

#include <vector>

#include "myklestad/model.hpp"

namespace rotordeck::myklestad {

enum class SearchEnd { complete, sank_to_zero, zero_divisor, no_convergence };

struct Search {
  std::vector<double> roots;  // rad/s, in the order found and with their sign
  SearchEnd end = SearchEnd::complete;
  bool loses_digits = false;  // 56 bits could not have placed some root to 1e-6
  bool overflows = false;     // some product of residuals passes 1.7e38
};

// Newton's method on the determinant of the residuals, with the roots found so far divided out.
Search newton_search(const Model& model, int count);

// The curve that the original draws: the given left end, and no deflection at the right one.
std::vector<double> drawn_shape(const Model& model, double omega, numerics::ChainEnd left);

}  // namespace rotordeck::myklestad
