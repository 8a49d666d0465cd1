// The speeds at which a mode crosses a boundary, such as the spin speed or zero damping.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "rotor/solvers/stability.hpp"

namespace rotordeck::rotor {

// A crossing is bracketed to this share of its speed; interpolation then leaves about its square.
inline constexpr double root_width = 1e-6;
inline constexpr int initial_intervals = 24;

struct ModeAtSpeed {
  double speed = 0;
  DampedMode mode;
  double order = 1;  // of a critical speed
};

struct Boundary {
  // The signed distance of a mode from the boundary, at a speed.
  std::function<double(const DampedMode&, double)> gap;
  std::function<bool(const DampedMode&)> matters;
  // The gap that a mode could close within an interval: from its upper speed and its width.
  std::function<double(double, double)> reach;
  bool first_only = false;  // stop at the first speed with a negative gap
};

struct Crossings {
  std::vector<ModeAtSpeed> found{};
  std::optional<ModeAtSpeed> beyond_at_end{};  // the mode of the most negative gap at the last speed examined
  Instability instability{};                   // at any speed examined
};

// Examines the modes with |s| up to `radius`. Throws TooLarge or NumericalError.
Crossings find_crossings(const System& system, Range range, double radius, Boundary boundary,
                         unsigned threads);

// Throws TooLarge if find_crossings() would refuse at once.
void require_affordable_scan(const System& system, Range range, double radius);

// The ends, an even grid, and the rows of the bearings' tables, where branches have corners.
// A table of more than `most_rows` is thinned.
std::vector<double> initial_speeds(const System& system, Range range, int intervals = initial_intervals,
                                   std::size_t most_rows = 500);

}  // namespace rotordeck::rotor
