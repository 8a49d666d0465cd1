// The least-weight problem in the smooth form that SLSQP needs, and its local solutions.
//
// The variables are the logarithms of the free diameters, in which stress and deflection are nearly linear.
// Each limit on a maximum is split among the places that may hold it, since an optimum tends to lie just
// where two of them are equal and the maximum has a kink.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "numerics/optimise.hpp"
#include "shaft1/exact_model.hpp"

namespace rotordeck::shaft1 {

class SizingProblem {
 public:
  // `enforced` tells, in the order of the margins, which limits count. The shaft must outlive the problem.
  SizingProblem(const Shaft& shaft, std::vector<bool> enforced);

  // False if the least steps and the fixed diameters alone exclude every design.
  bool steps_possible() const { return steps_possible_; }
  std::size_t constraint_count() const { return utilisations_.size() + open_steps_.size(); }

  // The free diameters of a local optimum, if one is found. It keeps clear of each limit by about the
  // fraction `clearance`.
  std::optional<std::vector<double>> lightest_near(std::span<const double> start, double clearance);

  struct Approach {
    std::vector<double> free_diameters;
    double excess = 0;  // over the worst limit, roughly as a fraction; below 0 if all hold
  };
  // The design near `start` that keeps the steps and breaks the other limits least.
  Approach closest_near(std::span<const double> start);

 private:
  void bound_diameters();
  void mark_places();
  std::vector<double> to_logarithms(std::span<const double> free) const;
  std::vector<double> to_free_diameters(std::span<const double> logarithms) const;
  // Returns the weight. The margins of the steps come last.
  double evaluate(std::span<const double> logarithms, std::span<double> margins);
  void find_utilisations();
  void add_stresses();
  void add_fillet(std::size_t row, std::size_t other, double radius);
  void add_twists();

  const Shaft& shaft_;
  std::vector<bool> enforced_;
  ExactModel model_;
  numerics::Bounds bounds_;  // of the free diameters
  numerics::Bounds logarithmic_bounds_;
  bool steps_possible_ = true;
  std::vector<LeastStep> open_steps_;     // those that the bounds do not already enforce
  std::vector<std::size_t> zone_ends_;    // rows; each zone has its own largest deflection
  std::vector<std::size_t> twist_turns_;  // rows at which the twist may be least or largest
  std::vector<double> diameters_;
  std::vector<double> utilisations_;  // each a figure over its limit
};

}  // namespace rotordeck::shaft1
