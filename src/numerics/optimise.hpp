// Minimisation in several variables (NLopt). Every method is deterministic and scales the variables
// itself. An exception thrown by the caller's function ends the search and is passed on.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace rotordeck::numerics {

// Finite limits on each variable. A variable whose limits are equal is held there.
struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
};

struct StopRule {
  double tolerance = 1e-9;  // on a step, as a fraction of each variable's range
  int most_evaluations = 10000;
};

struct Minimum {
  std::vector<double> x;
  double value = 0;
  double violation = 0;  // the largest shortfall of a margin; 0 if all hold
  int evaluations = 0;
  bool converged = false;  // false if the search ran out of evaluations or broke down

  // Takes the first point, and then any that is lower and feasible or else less infeasible.
  void consider(std::span<const double> point, double its_value, double its_violation, double feasibility);
};

// The largest shortfall of a margin, or infinity if anything is NaN.
double violation_of(double value, std::span<const double> margins);

// May return infinity or NaN where it is not defined; the search then keeps away.
using Objective = std::function<double(std::span<const double> x)>;

// A local minimum near `start`, without derivatives, by Rowan's subplex search, which bears kinks and jumps.
// `first_step` is a fraction of each range.
Minimum minimise_local(const Objective& objective, const Bounds& bounds, std::span<const double> start,
                       const StopRule& stop = {}, double first_step = 0.05);

// An objective and its margins from one evaluation. A point is feasible if no margin is negative.
// Scale both to about 1.
struct ConstrainedProblem {
  std::function<double(std::span<const double> x, std::span<double> margins)> evaluate{};
  std::size_t margin_count = 0;
  Bounds bounds;
  double feasibility = 1e-9;  // a margin above minus this counts as held
  // Optional, in place of the ranges: for each variable, the change over which the Lagrangian curves by
  // about 1. Good scales save most of the iterations.
  std::vector<double> scales{};
};

// A local constrained minimum by Kraft's SLSQP with central differences; `start` need not be feasible.
// Returns the lowest feasible iterate or, failing that, the least infeasible one. `stop` counts
// iterates, each of which costs two evaluations per variable.
Minimum minimise_constrained(const ConstrainedProblem& problem, std::span<const double> start,
                             const StopRule& stop = {1e-10, 300});

}  // namespace rotordeck::numerics
