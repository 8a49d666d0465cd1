// How the utilisations change with the logarithm of each section's diameter, all found in time in proportion
// to the rows.
#pragma once

#include <span>
#include <vector>

#include "numerics/optimise_sparse.hpp"
#include "shaft1/utilisation.hpp"

namespace rotordeck::shaft1 {

// The variables are the sections, then auxiliaries: running sums of weight, moment and twist.
struct Sensitivities {
  std::vector<numerics::SparseRow> gradients;    // one for each utilisation
  std::vector<numerics::SparseRow> definitions;  // one for each auxiliary
};

// `utilisations` must have been found for `diameters`. The integrals are good to about 1e-3.
Sensitivities sensitivities_of(const Utilisations& utilisations, std::span<const double> diameters);

}  // namespace rotordeck::shaft1
