// Inverse iteration from modes that are nearly known, four at a time.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

// The true mode to which each guess leads; nothing where the iteration does not converge.
std::vector<std::optional<DampedMode>> refine_modes(const System& system, double speed,
                                                    std::span<const DampedMode> guesses,
                                                    bool keep_orbits = false);

}  // namespace rotordeck::rotor
