// What a part at one node adds to the equations, and what any part adds to the mass properties.
#pragma once

#include <array>

namespace rotordeck::rotor {

// The diagonals of its matrices in one plane: deflection, then slope.
struct NodeMatrices {
  std::array<double, 2> mass{};
  std::array<double, 2> polar{};  // G's block in the x equations, for counterclockwise spin
  std::array<double, 2> stiffness{};
  std::array<double, 2> damping{};
};

// The elastic stiffness at a span's left end when its right end is clamped; the rest follows from statics.
using Cantilever = std::array<std::array<double, 2>, 2>;

inline void add_cantilever(Cantilever& sum, const Cantilever& term, double factor = 1) {
  for (int i = 0; i < 4; ++i) sum[i / 2][i % 2] += factor * term[i / 2][i % 2];
}

struct RigidBody {
  double mass = 0;
  double offset = 0;  // of its centre of gravity from its node, along z
  double polar_inertia = 0;
  double diametral_inertia = 0;  // about its centre of gravity
};

}  // namespace rotordeck::rotor
