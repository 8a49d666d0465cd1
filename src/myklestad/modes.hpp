// The exact modes of the lumped shaft.
#pragma once

#include <vector>

#include "myklestad/model.hpp"

namespace rotordeck::myklestad {

struct CriticalSpeed {
  double omega = 0;             // rad/s
  std::vector<double> shape{};  // the deflection of each station, the greatest being 1; may be empty
};

// The number of natural frequencies below `omega` > 0, rigid-body modes included.
int modes_below(const Model& model, double omega);

// The lowest `count` natural frequencies above zero, ascending; all of them if the model has fewer.
std::vector<double> exact_speeds(const Model& model, int count);

// The same with their shapes. Modes that share a frequency get shapes that are orthogonal in the mass.
std::vector<CriticalSpeed> exact_modes(const Model& model, int count);

// The shape of the mode whose frequency is within about 1e-5 of `omega`.
std::vector<double> exact_shape(const Model& model, double omega);

// Divides by the leftmost entry whose magnitude is within `tie` (relative) of the greatest.
void normalise(std::vector<double>& shape, double tie);

}  // namespace rotordeck::myklestad
