#include "numerics/optimise_sparse.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace rotordeck::numerics {
namespace {

using Array = Eigen::ArrayXd;
using Index = Eigen::Index;
using Matrix = Eigen::SparseMatrix<double>;

// The step d that minimises g·d + ½ d·H d within a box while the linearised margins hold, by the
// predictor-corrector interior-point method of Mehrotra (1992). A linear penalty lets a margin fall short, so
// there is always an answer. The unknowns are the step, the auxiliaries, then a multiplier for each row.
class Subproblem {
 public:
  Subproblem(const Derivatives& at, std::span<const double> margins, const Bounds& box)
      : own_(std::ssize(at.gradient)),
        variables_(own_ + std::ssize(at.definitions)),
        rows_(std::ssize(margins) + 2 * own_),
        constant_(Array::Zero(variables_ + std::ssize(at.definitions) + rows_)),
        penalty_(Array::Constant(rows_, box_penalty)) {
    const auto scale = static_cast<double>(own_);  // makes a typical multiplier about 1
    std::vector<Eigen::Triplet<double>> entries;
    for (Index i = 0; i < constant_.size(); ++i) entries.emplace_back(i, i, 0);
    for (Index i = 0; i < variables_; ++i) {
      entries.emplace_back(i, i, i < own_ ? scale * at.curvature[i] : auxiliary_curvature);
      if (i < own_) constant_[i] = scale * at.gradient[i];
    }
    Index row = variables_;
    const auto add_row = [&](const SparseRow& terms, double value) {
      for (const Term& term : terms) entries.emplace_back(term.variable, row, -term.coefficient);
      constant_[row++] = -value;
    };
    for (const SparseRow& definition : at.definitions) add_row(definition, 0);
    for (std::size_t i = 0; i < margins.size(); ++i) add_row(at.margins[i], margins[i]);
    for (std::size_t i = 0; i < box.lower.size(); ++i) {
      add_row({{i, 1}}, -box.lower[i]);
      add_row({{i, -1}}, box.upper[i]);
    }
    penalty_.head(std::ssize(margins)) = scale * margin_penalty;
    matrix_.resize(row, row);
    matrix_.setFromTriplets(entries.begin(), entries.end());
  }

  Array solve() {
    Matrix newton = matrix_;
    newton.diagonal().tail(matrix_.rows() - variables_).array() = -regularisation;
    factors_.analyzePattern(newton);
    State state{Array::Zero(constant_.size()), Array::Ones(rows_), 1 / penalty_};
    state.unknowns.tail(rows_) = 1;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Array multiplier = state.unknowns.tail(rows_);
      residual_ = (matrix_.selfadjointView<Eigen::Upper>() * state.unknowns.matrix()).array() + constant_;
      residual_.tail(rows_) += state.slack - state.shortfall;
      const double gap = mean_gap(state);
      if (gap < tolerance && residual_.tail(rows_).abs().maxCoeff() < tolerance) break;

      newton.diagonal().tail(rows_) =
          -(state.slack / multiplier + state.shortfall / (penalty_ - multiplier) + regularisation);
      factors_.factorize(newton);
      if (factors_.info() != Eigen::Success) break;
      const State predictor = direction(state, Array::Zero(rows_), Array::Zero(rows_));
      const double target = gap * std::pow(mean_gap(advanced(state, predictor)) / gap, 3);
      const Array multiplier_change = predictor.unknowns.tail(rows_);
      State next = advanced(state, direction(state, target - predictor.slack * multiplier_change,
                                             target + predictor.shortfall * multiplier_change));
      if (!next.unknowns.allFinite()) break;
      state = std::move(next);
    }
    return state.unknowns.head(own_);
  }

 private:
  static constexpr double margin_penalty = 1e3;
  static constexpr double box_penalty = 1e12;
  static constexpr double tolerance = 1e-8;  // well below any clearance that a caller asks for
  static constexpr int most_iterations = 50;
  // These two keep the matrix quasi-definite, so that it can be factored in any order without pivoting.
  static constexpr double auxiliary_curvature = 1e-3;
  static constexpr double regularisation = 1e-10;

  // Each row's linearised margin is its slack less its shortfall.
  struct State {
    Array unknowns;
    Array slack;
    Array shortfall;
  };

  double mean_gap(const State& state) const {
    const auto multiplier = state.unknowns.tail(rows_);
    return (state.slack * multiplier + state.shortfall * (penalty_ - multiplier)).mean() / 2;
  }

  // Newton's step towards these values of slack × multiplier and of shortfall × (penalty - multiplier).
  State direction(const State& state, const Array& slack_target, const Array& shortfall_target) const {
    const Array multiplier = state.unknowns.tail(rows_);
    State change{-residual_, slack_target / multiplier - state.slack,
                 shortfall_target / (penalty_ - multiplier) - state.shortfall};
    change.unknowns.tail(rows_) -= change.slack - change.shortfall;
    change.unknowns = factors_.solve(change.unknowns.matrix()).eval();
    change.slack -= state.slack / multiplier * change.unknowns.tail(rows_);
    change.shortfall += state.shortfall / (penalty_ - multiplier) * change.unknowns.tail(rows_);
    return change;
  }

  // Stops just short of where a slack, a shortfall or a multiplier would leave its range.
  State advanced(const State& state, const State& change) const {
    const auto multiplier = state.unknowns.tail(rows_);
    const auto multiplier_change = change.unknowns.tail(rows_);
    const double overshoot =
        std::max({(-change.slack / state.slack).maxCoeff(), (-change.shortfall / state.shortfall).maxCoeff(),
                  (-multiplier_change / multiplier).maxCoeff(),
                  (multiplier_change / (penalty_ - multiplier)).maxCoeff()});
    const double length = 1 / std::max(1.0, 1.005 * overshoot);
    return {state.unknowns + length * change.unknowns, state.slack + length * change.slack,
            state.shortfall + length * change.shortfall};
  }

  Index own_;
  Index variables_;
  Index rows_;  // the margins, then the sides of the box
  Array constant_;
  Array penalty_;
  Array residual_;
  Matrix matrix_;  // the upper half of [H -Jᵀ; -J 0]
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper> factors_;
};

// Stands in for a line search, which one kink among thousands of margins would bring to a halt. As in the
// moving asymptotes of Svanberg (1987), a variable that oscillates gets more curvature, and any other less.
class StepControl {
 public:
  explicit StepControl(Index variables)
      : stiffening_(Array::Ones(variables)), last_(Array::Zero(variables)) {}

  Array step(Derivatives at, std::span<const double> margins, std::span<const double> x,
             const Bounds& bounds) {
    Bounds box = bounds;
    for (Index i = 0; i < std::ssize(x); ++i) {
      at.curvature[i] *= stiffening_[i];
      box.lower[i] = std::max(bounds.lower[i] - x[i], -move_limit_);
      box.upper[i] = std::min(bounds.upper[i] - x[i], move_limit_);
    }
    const Array step = Subproblem(at, margins, box).solve();
    stiffening_ = (step * last_ < 0).select(stiffening_ * 3, stiffening_ / 1.5).max(0.03).min(1e6);
    const bool oscillates = (step * last_).sum() < -0.5 * last_.square().sum();
    move_limit_ = oscillates || ++steps_ > steps_before_shrinking ? 0.8 * step.abs().maxCoeff()
                                                                  : std::min(1.2 * move_limit_, longest_step);
    return last_ = step;
  }

 private:
  static constexpr double longest_step = 0.3;
  // Short steps let the margins' curvature die away, so that the search ends feasible.
  static constexpr int steps_before_shrinking = 60;
  int steps_ = 0;
  Array stiffening_;
  Array last_;
  double move_limit_ = longest_step;
};

}  // namespace

Minimum minimise_sparse(const ConstrainedProblem& problem, const Differentiate& differentiate,
                        std::span<const double> start, const StopRule& stop) {
  constexpr int settled_iterates = 3;
  constexpr int most_stalled = 10;  // iterates in which a violation must fall by a fiftieth
  const Bounds& bounds = problem.bounds;
  std::vector<double> x(start.begin(), start.end());
  std::vector<double> margins(problem.margin_count);
  StepControl control(std::ssize(x));
  Minimum best;
  double last_value = std::numeric_limits<double>::infinity();
  double violation_to_beat = last_value;
  for (int settled_count = 0, stalled = 0;;) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = std::clamp(x[i], bounds.lower[i], bounds.upper[i]);
    const double value = problem.evaluate(x, margins);
    const double violation = violation_of(value, margins);
    best.consider(x, value, violation, problem.feasibility);

    const bool settled = std::abs(value - std::exchange(last_value, value)) <= stop.tolerance;
    settled_count = settled && violation <= problem.feasibility ? settled_count + 1 : 0;
    // A small violation is the margins' curvature, which goes only as the steps shorten.
    stalled = best.violation > std::max(violation_to_beat, 1e-2) ? stalled + 1 : 0;
    if (stalled == 0) violation_to_beat = 0.98 * best.violation;
    best.converged = settled_count == settled_iterates;
    ++best.evaluations;
    if (best.converged || stalled == most_stalled || std::isinf(violation) ||
        best.evaluations >= stop.most_evaluations)
      return best;
    Eigen::Map<Array>(x.data(), std::ssize(x)) += control.step(differentiate(), margins, x, bounds);
  }
}

}  // namespace rotordeck::numerics
