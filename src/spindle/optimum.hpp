// OPTM: the rear bearing's place, the damper's place and the front stiffness that least let an impulse
// deflect the workpiece.
#pragma once

#include <optional>
#include <vector>

#include "spindle/complex_search.hpp"
#include "spindle/forced_response.hpp"

namespace rotordeck::spindle {

inline constexpr int design_slaves = 13;  // in the original's objective

struct Evaluation {
  Design design{};
  double objective = 0;  // in
  Station bearing;       // as it was applied, which historically may not be where `design` says
};

// The impulse response behind a value of the original's objective.
Motion historical_motion(const Station& bearing, double ratio);

double corrected_objective(const Design& design, const BeamTheory& theory);

struct Optimum {
  SearchDeck deck;
  std::optional<ComplexSearch> search;  // historical mode only
  std::vector<Evaluation> evaluations;  // in order; the first is the clamped start
  Evaluation best;
  Motion motion;  // of the best

  bool corrected() const { return !search; }
  const Evaluation& start() const { return evaluations.front(); }
  SearchStatus status() const { return search ? search->status : SearchStatus::converged; }
};

Optimum optimise(const SearchDeck& deck, const Rules& rules);

}  // namespace rotordeck::spindle
