// The original's steady whirl: a sum over a few modes (Prodonoff, equations 5.40 to 5.60).
#pragma once

#include <vector>

#include "tension/series.hpp"

namespace rotordeck::tension {

// sin(number pi x), for a shaft that is pinned at both ends and does not buckle under its constant tension.
BasisMode sine_mode(const Beam& beam, int number);

// The multiple of the mode's shape in the whirl. `k` is the square of the speed in units of q, and
// `damping_ratio` is alpha over the speed. The mass is the bare shaft's (disc-mass-ignored).
Complex modal_amplitude(const Beam& beam, const BasisMode& mode, double k, double damping_ratio);

Whirl modal_sum(const Beam& beam, const std::vector<BasisMode>& modes, double k, double damping_ratio);

}  // namespace rotordeck::tension
