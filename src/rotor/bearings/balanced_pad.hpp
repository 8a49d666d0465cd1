// The states in which a tilting pad has no moment, found one after another from a middling load.
#pragma once

#include <array>
#include <deque>

#include "rotor/bearings/reynolds.hpp"

namespace rotordeck::rotor::bearings {

// A pad without moment, scaled to a film of 1 at its pivot. Its clearance is then exp(closure).
//
// Neither the tilt nor the closure runs one way through all such states: the tilt falls again under a heavy
// load, and the closure turns back where the pad begins to float. The wedge, which is the scaled tilt times
// exp(closure), does, and so it orders them.
struct Balanced {
  enum Figure { closure, load, stiffness, damping, log_min_film, peak, loss, side_flow, inlet_flow, count };

  double wedge = 0;
  std::array<double, count> figures{};
  double rough_error = 0;  // of the rough grid's closure; it changes slowly from state to state

  Gap gap() const;
};

class BalancedStates {
 public:
  // The states end where the least film is below `least_film` times the pad's clearance.
  BalancedStates(const PadShape& shape, double least_film, int fineness);

  // By rising wedge; at least four.
  const std::deque<Balanced>& all() const { return states_; }

  // Whether the states reach the least film.
  bool has_heaviest() const;
  // Whether they reach a pad that floats, or is further off than a journal can go.
  bool has_lightest() const;
  void add_heavier();
  void add_lighter();

  // By the cubic through the four states round the interval that starts at `index`.
  Balanced between(int index, double wedge) const;

 private:
  double step_from(double wedge) const;
  Balanced balance(double wedge, double guess, double rough_error);

  PadShape shape_;
  double least_film_;
  int fineness_;
  PadSolver rough_;
  PadSolver solver_;
  std::deque<Balanced> states_;
};

}  // namespace rotordeck::rotor::bearings
