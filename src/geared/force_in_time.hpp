// The least and the greatest force on the teeth. The force jumps with the stiffness, so the sum of its
// amplitudes has no limit, and only its course in time says whether the teeth stay in contact.
#pragma once

#include <span>

#include "geared/state.hpp"
#include "geared/stepping_stiffness.hpp"

namespace rotordeck::geared {

// In lb, positive in the sense of the mean force.
struct ForceRange {
  double least = 0;
  double greatest = 0;
};

// The force is the sum of all `force`, plus the stiffness at that instant times the sum of all `approach`.
struct ForceComponent {
  double omega = 0;
  Phasor force{};
  Phasor approach{};
};

// The first component is the mean. Without a stiffness the approaches do not count.
ForceRange range_in_time(std::span<const ForceComponent> components, double tooth_passing,
                         const SteppingStiffness* stiffness);

}  // namespace rotordeck::geared
