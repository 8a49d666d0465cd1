// Constrained minimisation in thousands of variables, where SLSQP's dense matrices would cost their cube.
// It suits sizing problems: nearly separable, with few terms in most gradients.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "numerics/optimise.hpp"

namespace rotordeck::numerics {

struct Term {
  std::size_t variable = 0;
  double coefficient = 0;
};

// A variable may come more than once; its coefficients are then summed.
using SparseRow = std::vector<Term>;

// The derivatives at one point. A running sum that would fill every gradient can be made an auxiliary
// variable instead; these are numbered on from the problem's own.
struct Derivatives {
  std::vector<double> gradient{};        // of the objective
  std::vector<double> curvature{};       // an estimate of the Lagrangian's, above 0 for each variable
  std::vector<SparseRow> margins{};      // their gradients
  std::vector<SparseRow> definitions{};  // one for each auxiliary: changes whose sum is zero
};

// Called for the point that the problem has just evaluated.
using Differentiate = std::function<Derivatives()>;

// As minimise_constrained, by sequential quadratic programming with a diagonal Hessian. An iterate costs
// one evaluation, and time in proportion to the terms. A step of 1 should be a large one for any variable,
// and the tolerance is on the objective.
Minimum minimise_sparse(const ConstrainedProblem& problem, const Differentiate& differentiate,
                        std::span<const double> start, const StopRule& stop);

}  // namespace rotordeck::numerics
