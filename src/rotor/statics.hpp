// Sag and bearing reactions under gravity and steady forces.
#pragma once

#include <array>
#include <vector>

#include "rotor/system.hpp"

namespace rotordeck::rotor {

struct Sag {
  struct Reaction {
    std::array<double, 2> force{};     // on the shaft, x then y
    std::array<double, 2> pedestal{};  // its displacement, if there is one
  };
  std::vector<std::array<double, node_freedoms>> nodes;
  std::vector<Reaction> reactions{};  // of each support
};

// The system must be restrained at the request's speed.
Sag static_sag(const System& system, const std::vector<Force>& forces, const StaticRequest& request);

}  // namespace rotordeck::rotor
