// The least-weight problem and its local solutions. The variables are the logarithms of the free diameters,
// in which stress and deflection are nearly linear.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numerics/optimise_sparse.hpp"
#include "shaft1/utilisation.hpp"

namespace rotordeck::shaft1 {

// True if the shaft has too many free diameters for SLSQP, whose work grows with the cube of their number.
bool is_large(const Shaft& shaft);

using Minimiser = std::function<decltype(numerics::minimise_sparse)>;

class SizingProblem {
 public:
  // `enforced` tells, in the order of the margins, which limits count. The shaft must outlive the problem.
  // Without a `minimiser`, the size of the shaft chooses between SLSQP and the sparse method.
  SizingProblem(const Shaft& shaft, const std::vector<bool>& enforced, Minimiser minimiser = {});

  // False if the least steps and the fixed diameters alone exclude every design.
  bool steps_possible() const { return steps_possible_; }
  std::size_t constraint_count() const { return utilisations_.values().size() + open_steps_.size(); }

  // The free diameters of a local optimum, if one is found. It keeps clear of each limit by about the
  // fraction `clearance`.
  std::optional<std::vector<double>> lightest_near(std::span<const double> start, double clearance);

  struct LeastViolation {
    std::vector<double> free_diameters;
    double excess = 0;  // over the worst limit, roughly as a fraction; below 0 if all hold
  };
  // The design near `start` that keeps the steps and breaks the other limits least.
  LeastViolation least_violation_near(std::span<const double> start);

 private:
  void bound_diameters(const std::vector<bool>& enforced);
  std::vector<double> to_logarithms(std::span<const double> free) const;
  std::vector<double> to_free_diameters(std::span<const double> logarithms) const;
  // Returns the weight. The margins of the steps come last.
  double evaluate(std::span<const double> logarithms, std::span<double> margins);
  // Of the margins and the weight's logarithm, where they were last evaluated. The auxiliaries are numbered
  // from `variable_count` on.
  numerics::Derivatives derivatives(std::size_t variable_count) const;

  const Shaft& shaft_;
  Minimiser minimise_;
  Utilisations utilisations_;
  numerics::Bounds bounds_;  // of the free diameters
  numerics::Bounds logarithmic_bounds_;
  bool steps_possible_ = true;
  std::vector<LeastStep> open_steps_;  // those that the bounds do not already enforce
  std::vector<double> diameters_;
};

}  // namespace rotordeck::shaft1
