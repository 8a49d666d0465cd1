// What a part at one node adds to the equations, and what any part adds to the mass properties.
#pragma once

#include <array>

namespace rotordeck::rotor {

// The diagonals of its matrices in one plane: deflection, then slope.
struct NodeMatrices {
  std::array<double, 2> mass{};
  std::array<double, 2> polar{};  // G's block in the x equations, for counterclockwise spin
  std::array<double, 2> stiffness{};
};

struct RigidBody {
  double mass = 0;
  double offset = 0;  // of its centre of gravity from its node, along z
  double polar_inertia = 0;
  double diametral_inertia = 0;  // about its centre of gravity
};

}  // namespace rotordeck::rotor
