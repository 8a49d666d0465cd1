// The analyses for a deck that asks for none, and for one that is lifted from an old program.
#pragma once

#include <optional>

#include "formats/json.hpp"
#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {

inline constexpr int usual_campbell_points = 21;
inline constexpr int usual_campbell_modes = 6;

struct SpeedScale {
  double lowest_frequency = 0;  // in rad/s
  double top_rpm = 0;           // a round speed beyond the second bending frequency
};

// Nothing if the rotor has no mode.
std::optional<SpeedScale> speed_scale(const System& system);

// As the "analyses" of a JSON model, with their defaults filled in.
Json usual_analyses(const Rotor& rotor, const System& system);

}  // namespace rotordeck::rotor
