// The bend of a bowed shaft, and the load that stands for it.
#pragma once

#include <array>
#include <vector>

#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

// Amplitudes are those along x. They turn with their shaft.
struct BowedSpan {
  std::array<Complex, 2> bend{};    // deflection and slope at the left end, from the right end's tangent
  std::array<Complex, 4> forces{};  // the elastic stiffness times the bow
};

// Of every span; empty if the rotor has no bow, or does not bend. The unstressed line is the shape that the
// elements alone take when they are pushed through the points.
std::vector<BowedSpan> bowed_spans(const Rotor& rotor);

struct Load {
  int freedom = 0;
  Complex amplitude;
};

// Adds a force or moment that turns with the shaft of `node`. `direction` is x or x_slope.
void add_turning_load(const System& system, int node, Direction direction, Complex amplitude,
                      std::vector<Load>& loads);

// The loads from the bows of all shafts that turn at `order` times the reference speed.
std::vector<Load> bow_loads(const System& system, const std::vector<BowedSpan>& spans, double order);

}  // namespace rotordeck::rotor
