#include "tension/buckling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tension/exact.hpp"

namespace rotordeck::tension {

std::string buckling(const Beam& beam, const Shaft& shaft, Mode mode) {
  const auto buckles = [&](double h) {
    return FreeVibration(Beam{.g = beam.g, .h = h, .pinned_bottom = beam.pinned_bottom}).buckles();
  };
  if ((mode == Mode::historical && !beam.pinned_bottom) || !buckles(beam.h)) return {};

  // Bisection, to two digits beyond the six of the message.
  constexpr double tolerance = 1e-8;
  double unstable = beam.h;
  double stable = std::max(-beam.g, 0.0);  // no compression anywhere
  for (int halving = 0; halving < 100 && stable - unstable > tolerance * std::abs(unstable); ++halving) {
    const double middle = (stable + unstable) / 2;
    (buckles(middle) ? unstable : stable) = middle;
  }
  return fmt::format("the shaft buckles: it stays straight only with a bottom tension above {:.6g}",
                     stable * shaft.rigidity() / (shaft.length * shaft.length));
}

}  // namespace rotordeck::tension
