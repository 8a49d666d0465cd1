// Corrected mode's search: the lightest feasible shaft, or the limits that exclude every shaft.
#pragma once

#include <cstddef>
#include <vector>

#include "shaft1/shaft.hpp"

namespace rotordeck::shaft1 {

// Limits that cannot all be met, though any one of them could be dropped to meet the rest.
struct Conflict {
  std::vector<std::size_t> margins{};
  std::vector<double> closest{};  // the free diameters that come nearest to meeting just these
};

struct Optimum {
  std::vector<double> free_diameters{};  // if none are feasible, those that break the limits least
  bool feasible = false;
  std::vector<Conflict> conflicts{};
};

// The start need not be feasible. The result is the same on every run.
Optimum find_optimum(const Shaft& shaft);

}  // namespace rotordeck::shaft1
