// The free motion of a viscously damped system as a sum of its complex modes.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "numerics/transient.hpp"

namespace rotordeck::numerics {

struct VibratingSystem;

// Adds Re(participation * shape * exp(eigenvalue * t)) to the motion. One mode stands for a conjugate pair.
struct DampedMode {
  std::complex<double> eigenvalue;  // Re <= 0 and Im >= 0; real if overdamped
  std::vector<std::complex<double>> shape;
  std::complex<double> participation;
};

// The state at t = 0. An empty vector is zero.
struct InitialState {
  std::vector<double> displacement{};
  std::vector<double> momentum{};  // M y', which equals an impulse applied to the system at rest
};

// All modes, by rising frequency. The damping need not be proportional, and may be absent, critical or
// more; eigenvalues may repeat. Throws NumericalError if the system is beyond double precision.
std::vector<DampedMode> modal_response(const VibratingSystem& system, const InitialState& start);

// The history of a weighted sum of the freedoms, with one term for each distinct eigenvalue.
Transient observe(std::span<const DampedMode> modes, std::span<const double> weights);

}  // namespace rotordeck::numerics
