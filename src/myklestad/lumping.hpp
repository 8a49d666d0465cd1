// What it costs to put the shaft's mass at the stations, as both modes do.
#pragma once

#include <optional>

#include "myklestad/model.hpp"

namespace rotordeck::myklestad {

// The same shaft with each section cut into equal parts.
Model subdivided(const Model& model, int parts);

struct LumpingError {
  int mode = 0;           // from 1
  double lumped = 0;      // rad/s
  double continuous = 0;  // the estimate for a shaft whose mass is spread along it

  double fraction() const { return lumped / continuous - 1; }
};

// Of the lowest `count` speeds, the one that lumping moves most. Empty if there is none, or no mass to
// spread.
std::optional<LumpingError> lumping_error(const Model& model, int count);

}  // namespace rotordeck::myklestad
