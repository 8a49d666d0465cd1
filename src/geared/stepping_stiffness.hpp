// The exact stiffness of a mesh along its line of action. It jumps where a pair of teeth enters, at the start
// of a tooth, and where one leaves; between the jumps it is smooth.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace rotordeck::geared {

struct SteppingStiffness {
  double jump = 0;  // the fraction of a tooth at which a pair leaves
  // Before and after it: lb/in at even intervals, both ends included, joined by straight lines.
  std::array<std::vector<double>, 2> pieces{};

  // At a fraction of a tooth from 0 to 1. At the jump, `near` says which side is meant.
  double at(double fraction, double near) const;
  // Element n is the coefficient of exp(i n phase). Element 0 is left zero: they give the variation alone.
  std::vector<std::complex<double>> harmonics(std::size_t count) const;
};

}  // namespace rotordeck::geared
