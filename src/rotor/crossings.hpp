// The speeds at which a mode crosses a line: the spin speed, or zero damping.
#pragma once

#include <optional>
#include <vector>

#include "rotor/mode.hpp"

namespace rotordeck::rotor {

struct ModeAtSpeed {
  double speed = 0;
  Mode mode;
};

// Every speed at which a damped frequency equals the spin, rising. A repeated mode counts twice.
std::vector<ModeAtSpeed> critical_speeds(const System& system, const CriticalSpeedsRequest& request,
                                         unsigned threads);

struct Onset {
  std::optional<ModeAtSpeed> first_unstable{};  // nothing if the rotor is stable throughout
  double max_frequency = 0;                     // of the modes examined
  bool diverges = false;                        // somewhere below the onset, without whirling
};

Onset instability_onset(const System& system, const OnsetRequest& request, unsigned threads);

// The least damped mode up to twice the highest speed, over the range. Nothing if there is no such mode.
std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads);

}  // namespace rotordeck::rotor
