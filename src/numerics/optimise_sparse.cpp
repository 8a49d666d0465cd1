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

// The step d that minimises g·d + ½ d·H d within a box while the linearised margins hold, by Mehrotra's
// interior-point method. A margin may be broken at a price, so there is always an answer.
// The unknowns of Newton's equations are the step, the auxiliaries, then a multiplier for each row.
class Subproblem {
 public:
  Subproblem(const Derivatives& at, std::span<const double> margins, const Bounds& box)
      : own_(std::ssize(at.gradient)),
        variables_(own_ + std::ssize(at.definitions)),
        rows_(std::ssize(margins) + 2 * own_),
        constant_(Array::Zero(variables_ + std::ssize(at.definitions) + rows_)),
        price_(Array::Constant(rows_, price_of_box)) {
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
    price_.head(std::ssize(margins)) = scale * price_of_margin;
    matrix_.resize(row, row);
    matrix_.setFromTriplets(entries.begin(), entries.end());
  }

  Array solve() {
    Matrix newton = matrix_;
    newton.diagonal().tail(matrix_.rows() - variables_).array() = -regularisation;
    factors_.analyzePattern(newton);
    State state{Array::Zero(constant_.size()), Array::Ones(rows_), 1 / price_};
    state.unknowns.tail(rows_) = 1;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Array multiplier = state.unknowns.tail(rows_);
      residual_ = (matrix_.selfadjointView<Eigen::Upper>() * state.unknowns.matrix()).array() + constant_;
      residual_.tail(rows_) += state.slack - state.breach;
      const double gap = mean_gap(state);
      if (gap < 1e-8 && residual_.tail(rows_).abs().maxCoeff() < 1e-8) break;

      newton.diagonal().tail(rows_) =
          -(state.slack / multiplier + state.breach / (price_ - multiplier) + regularisation);
      factors_.factorize(newton);
      if (factors_.info() != Eigen::Success) break;
      const State guess = direction(state, Array::Zero(rows_), Array::Zero(rows_));
      const double target = gap * std::pow(mean_gap(advanced(state, guess)) / gap, 3);
      const Array turn = guess.unknowns.tail(rows_);
      State next =
          advanced(state, direction(state, target - guess.slack * turn, target + guess.breach * turn));
      if (!next.unknowns.allFinite()) break;
      state = std::move(next);
    }
    return state.unknowns.head(own_);
  }

 private:
  static constexpr double price_of_margin = 1e3;
  static constexpr double price_of_box = 1e12;
  static constexpr int most_iterations = 50;
  // These two keep the matrix quasi-definite, so that it can be factored in any order without pivoting.
  static constexpr double auxiliary_curvature = 1e-3;
  static constexpr double regularisation = 1e-10;

  // Each row's linearised margin is its slack less its breach.
  struct State {
    Array unknowns;
    Array slack;
    Array breach;
  };

  double mean_gap(const State& state) const {
    const auto multiplier = state.unknowns.tail(rows_);
    return (state.slack * multiplier + state.breach * (price_ - multiplier)).mean() / 2;
  }

  // Newton's step towards these values of slack × multiplier and of breach × (price - multiplier).
  State direction(const State& state, const Array& slack_target, const Array& breach_target) const {
    const Array multiplier = state.unknowns.tail(rows_);
    State change{-residual_, slack_target / multiplier - state.slack,
                 breach_target / (price_ - multiplier) - state.breach};
    change.unknowns.tail(rows_) -= change.slack - change.breach;
    change.unknowns = factors_.solve(change.unknowns.matrix()).eval();
    change.slack -= state.slack / multiplier * change.unknowns.tail(rows_);
    change.breach += state.breach / (price_ - multiplier) * change.unknowns.tail(rows_);
    return change;
  }

  // Stops just short of where a slack, a breach or a multiplier would leave its range.
  State advanced(const State& state, const State& change) const {
    const auto multiplier = state.unknowns.tail(rows_);
    const auto turn = change.unknowns.tail(rows_);
    const double overshoot =
        std::max({(-change.slack / state.slack).maxCoeff(), (-change.breach / state.breach).maxCoeff(),
                  (-turn / multiplier).maxCoeff(), (turn / (price_ - multiplier)).maxCoeff()});
    const double length = 1 / std::max(1.0, 1.005 * overshoot);
    return {state.unknowns + length * change.unknowns, state.slack + length * change.slack,
            state.breach + length * change.breach};
  }

  Index own_;
  Index variables_;
  Index rows_;  // the margins, then the sides of the box
  Array constant_;
  Array price_;
  Array residual_;
  Matrix matrix_;  // the upper half of [H -Jᵀ; -J 0]
  Eigen::SimplicialLDLT<Matrix, Eigen::Upper> factors_;
};

// Stands in for a line search, which one kink among thousands of margins would bring to a halt. As with
// Svanberg's moving asymptotes, a variable that swings is made stiffer and one that keeps its course softer.
class Damping {
 public:
  explicit Damping(Index variables) : stiffening_(Array::Ones(variables)), last_(Array::Zero(variables)) {}

  Array step(Derivatives at, std::span<const double> margins, std::span<const double> x,
             const Bounds& bounds) {
    Bounds box = bounds;
    for (Index i = 0; i < std::ssize(x); ++i) {
      at.curvature[i] *= stiffening_[i];
      box.lower[i] = std::max(bounds.lower[i] - x[i], -reach_);
      box.upper[i] = std::min(bounds.upper[i] - x[i], reach_);
    }
    const Array step = Subproblem(at, margins, box).solve();
    stiffening_ = (step * last_ < 0).select(stiffening_ * 3, stiffening_ / 1.5).max(0.03).min(1e6);
    const bool swings = (step * last_).sum() < -0.5 * last_.square().sum();
    reach_ = swings || ++steps_ > steps_before_closing_in ? 0.8 * step.abs().maxCoeff()
                                                          : std::min(1.2 * reach_, longest_step);
    return last_ = step;
  }

 private:
  static constexpr double longest_step = 0.3;
  // Short steps let the margins' curvature die away, so that the search ends feasible.
  static constexpr int steps_before_closing_in = 60;
  int steps_ = 0;
  Array stiffening_;
  Array last_;
  double reach_ = longest_step;
};

}  // namespace

Minimum minimise_sparse(const ConstrainedProblem& problem, const Differentiate& differentiate,
                        std::span<const double> start, const StopRule& stop) {
  constexpr int quiet_iterates = 3;
  constexpr int patience = 10;  // iterates in which a violation must fall by a fiftieth
  const Bounds& bounds = problem.bounds;
  std::vector<double> x(start.begin(), start.end());
  std::vector<double> margins(problem.margin_count);
  Damping damping(std::ssize(x));
  Minimum best;
  double last_value = std::numeric_limits<double>::infinity();
  double violation_to_beat = last_value;
  for (int quiet = 0, stuck = 0;;) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = std::clamp(x[i], bounds.lower[i], bounds.upper[i]);
    const double value = problem.evaluate(x, margins);
    const double violation = violation_of(value, margins);
    best.consider(x, value, violation, problem.feasibility);

    const bool settled = std::abs(value - std::exchange(last_value, value)) <= stop.tolerance;
    quiet = settled && violation <= problem.feasibility ? quiet + 1 : 0;
    // A small violation is the margins' curvature, which goes only as the steps shorten.
    stuck = best.violation > std::max(violation_to_beat, 1e-2) ? stuck + 1 : 0;
    if (stuck == 0) violation_to_beat = 0.98 * best.violation;
    best.converged = quiet == quiet_iterates;
    ++best.evaluations;
    if (best.converged || stuck == patience || std::isinf(violation) ||
        best.evaluations >= stop.most_evaluations)
      return best;
    Eigen::Map<Array>(x.data(), std::ssize(x)) += damping.step(differentiate(), margins, x, bounds);
  }
}

}  // namespace rotordeck::numerics
