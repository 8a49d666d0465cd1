// What the films and dampers have met in all the analyses of a solved run, beside their limits.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/bearings/limits.hpp"

namespace rotordeck::rotor {

struct FilmState {
  bearings::OperatingPoint point;
  bearings::FilmLimits limits;
  bool running = false;  // the machine is meant to run at this speed
};

// By rising speed. Empty unless the bearing has a film that was solved.
std::vector<FilmState> film_states(const Run& run, std::size_t bearing);

struct LimitAtSpeed {
  bearings::Limit limit{};
  double speed = 0;  // of the journal
};

// Of the running speeds, the one at which the figure is furthest beyond its limit, or nearest to it.
// Nothing if the film has no such figure.
std::optional<LimitAtSpeed> worst_when_running(const std::vector<FilmState>& states,
                                               bearings::Limit bearings::FilmLimits::*which);

// The response's orbit in a film or damper, relative to its housing, where it is largest against its limit.
struct LargestOrbit {
  std::size_t bearing = 0;
  bool in_pedestal = false;
  LimitAtSpeed worst{};
  std::optional<Range> too_large{};  // the first and the last speed
  bool closes_gap = false;           // somewhere it exceeds the least film, or a damper's clearance
};

// Empty without an unbalance response.
std::vector<LargestOrbit> largest_orbits(const Run& run);

}  // namespace rotordeck::rotor
