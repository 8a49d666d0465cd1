// Modes followed by their shapes from one speed to another.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

struct BranchPoint {
  double speed;
  DampedMode mode;
};

struct TrackedBranch {
  std::vector<BranchPoint> points;
  bool ended = false;
};

// Follows `modes` from the first speed of `path` through the others, which may rise or fall. A branch ends
// where it is lost, or once its log decrement has passed `deepest`.
std::vector<TrackedBranch> track_branches(const System& system, std::vector<DampedMode> modes,
                                          std::span<const double> path,
                                          double deepest = std::numeric_limits<double>::infinity());

// The shape of the nearer point, with the eigenvalue interpolated between the two around `speed`.
// The points must rise, and span that speed.
DampedMode guess_at(const TrackedBranch& branch, double speed);

// The true mode that each guess stands for, if there is one.
std::vector<std::optional<DampedMode>> modes_near(const System& system, double speed,
                                                  const std::vector<DampedMode>& guesses);

bool same_mode(const DampedMode& a, const DampedMode& b);

}  // namespace rotordeck::rotor
