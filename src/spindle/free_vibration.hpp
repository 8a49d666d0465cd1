// FVIBA and FVIBC: the lathe is released from a static deflection, and rings down.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "spindle/structure.hpp"

namespace rotordeck::spindle {

inline constexpr double history_step = 0.00025;  // s
inline constexpr int history_steps = 1000;
inline constexpr double decay_fraction = 2.0 / 3;  // of the first deflection, at the decay time T*
inline constexpr double longest_decay = 100;       // s
inline constexpr std::array hard_wired_forces{75.0, 75.0};

struct Sample {
  double time = 0;
  double value = 0;
};

// ln y = intercept + slope t.
struct DecayLine {
  double intercept = 0;
  double slope = 0;
};

// The samples that FVIBC takes for peaks: up to six positive samples, each the largest after the one before.
std::vector<Sample> fit_points(std::span<const double> history);

// Least squares, with `weight` on the first three points. Empty unless there are six.
std::optional<DecayLine> fit_decay(std::span<const Sample> points, double weight);

// When the envelope has fallen to `level`. Empty if that is zero or takes longer than `longest`.
std::optional<double> envelope_time(const numerics::Transient& history, double level, double longest);

struct FreeVibration {
  Analysis analysis;
  LatheDeck deck;
  bool corrected = false;
  Structure structure;
  std::array<double, 2> forces{};  // as applied
  std::array<int, 2> loaded{};     // the freedoms that carry them
  double stiffness_ratio = 0;      // as FVIBA prints it
  std::vector<double> initial_displacements{};
  std::vector<numerics::DampedMode> modes{};
  numerics::Transient midspan{};
  std::vector<double> midspan_history{};

  std::vector<Sample> fit_points{};  // historical FVIBC only, like the fit
  std::optional<DecayLine> fit{};
  std::optional<double> decay_time{};  // FVIBC only

  double decay_level() const { return decay_fraction * std::abs(midspan_history.front()); }
};

FreeVibration free_vibration(const LatheDeck& deck, Analysis analysis, const Rules& rules);

}  // namespace rotordeck::spindle
