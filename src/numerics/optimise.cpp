#include "numerics/optimise.hpp"

#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>

#include "numerics/nlopt_library.hpp"

namespace rotordeck::numerics {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

// Maps the variables that are free to move onto the box in which NLopt works. It starts at the origin
// and, unless the caller gives scales, is the unit cube.
class Box {
 public:
  explicit Box(const Bounds& bounds, std::span<const double> scales = {})
      : bounds_(bounds), x_(bounds.lower) {
    if (bounds.lower.size() != bounds.upper.size()) throw std::invalid_argument("bounds of unequal length");
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const double range = bounds.upper[i] - bounds.lower[i];
      if (!std::isfinite(range) || range < 0) throw std::invalid_argument("bounds that enclose nothing");
      if (range == 0) continue;
      moving_.push_back(i);
      scales_.push_back(scales.empty() ? range : scales[i]);
      sides_.push_back(range / scales_.back());
    }
  }

  std::size_t dimension() const { return moving_.size(); }
  const std::vector<double>& sides() const { return sides_; }

  std::vector<double> to_scaled(std::span<const double> x) const {
    if (x.size() != x_.size()) throw std::invalid_argument("a start that does not match the bounds");
    std::vector<double> scaled(dimension());
    for (std::size_t k = 0; k < dimension(); ++k) {
      const std::size_t i = moving_[k];
      scaled[k] = std::clamp((x[i] - bounds_.lower[i]) / scales_[k], 0.0, sides_[k]);
    }
    return scaled;
  }

  // The result holds until the next call.
  const std::vector<double>& from_scaled(const double* scaled) {
    for (std::size_t k = 0; k < dimension(); ++k) {
      const std::size_t i = moving_[k];
      x_[i] = std::clamp(bounds_.lower[i] + scaled[k] * scales_[k], bounds_.lower[i], bounds_.upper[i]);
    }
    return x_;
  }

 private:
  const Bounds& bounds_;
  std::vector<double> x_;
  std::vector<std::size_t> moving_;
  std::vector<double> scales_;
  std::vector<double> sides_;
};

// One NLopt run. Exceptions must not unwind through its C frames, so they are carried round them.
class Optimiser {
 public:
  using Callback = std::function<void(const double* scaled, double* values, double* gradients)>;

  Optimiser(nlopt_algorithm algorithm, const Box& box, const StopRule& stop)
      : handle_(nlopt().create(algorithm, static_cast<unsigned>(box.dimension())), nlopt().destroy) {
    if (!handle_) throw std::bad_alloc();
    nlopt().set_lower_bounds1(handle_.get(), 0);
    nlopt().set_upper_bounds(handle_.get(), box.sides().data());
    nlopt().set_xtol_abs1(handle_.get(), stop.tolerance);
    nlopt().set_maxeval(handle_.get(), std::max(stop.most_evaluations, 1));
  }

  void set_first_step(double step) { nlopt().set_initial_step1(handle_.get(), step); }

  // NLopt's constraints hold where they are not positive.
  void constrain(std::size_t count, double tolerance, Callback constraints) {
    if (count == 0) return;
    constraints_ = std::move(constraints);
    const std::vector<double> tolerances(count, tolerance);
    const auto relay = [](unsigned, double* values, unsigned, const double* scaled, double* gradients,
                          void* data) {
      auto* self = static_cast<Optimiser*>(data);
      self->call(self->constraints_, scaled, values, gradients);
    };
    nlopt().add_inequality_mconstraint(handle_.get(), static_cast<unsigned>(count), relay, this,
                                       tolerances.data());
  }

  // True if the search converged.
  bool run(Callback objective, std::vector<double> scaled) {
    objective_ = std::move(objective);
    double value = infinity;
    if (scaled.empty()) {
      objective_(scaled.data(), &value, nullptr);
      return true;
    }
    const auto relay = [](unsigned, const double* point, double* gradient, void* data) {
      auto* self = static_cast<Optimiser*>(data);
      double result = infinity;
      self->call(self->objective_, point, &result, gradient);
      return result;
    };
    nlopt().set_min_objective(handle_.get(), relay, this);
    const nlopt_result status = nlopt().optimize(handle_.get(), scaled.data(), &value);
    if (failure_) std::rethrow_exception(failure_);
    if (status == NLOPT_OUT_OF_MEMORY) throw std::bad_alloc();
    return status == NLOPT_ROUNDOFF_LIMITED || (status > 0 && status != NLOPT_MAXEVAL_REACHED);
  }

 private:
  void call(const Callback& callback, const double* scaled, double* values, double* gradients) {
    if (failure_) return;
    try {
      callback(scaled, values, gradients);
    } catch (...) {
      failure_ = std::current_exception();
      nlopt().force_stop(handle_.get());
    }
  }

  std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> handle_;
  Callback objective_;
  Callback constraints_;
  std::exception_ptr failure_;
};

// Answers SLSQP's separate questions for objective and constraints from one set of evaluations, and
// remembers the best iterate. Entry 0 of a column is the objective; the others are the negated margins.
class Linearisation {
 public:
  Linearisation(const ConstrainedProblem& problem, Box& box)
      : problem_(problem),
        box_(box),
        margins_(problem.margin_count),
        values_(problem.margin_count + 1),
        gradients_(values_.size() * box.dimension()) {}

  // Hands over `count` entries from `first` on, with their gradients if these are wanted.
  void answer(const double* scaled, std::size_t first, std::size_t count, double* values, double* gradients) {
    const std::size_t n = box_.dimension();
    if (best_.evaluations == 0 || !std::equal(point_.begin(), point_.end(), scaled)) move_to(scaled);
    std::copy_n(values_.data() + first, count, values);
    if (gradients == nullptr) return;
    if (!differentiated_) differentiate();
    std::copy_n(gradients_.data() + first * n, count * n, gradients);
  }

  const Minimum& best() const { return best_; }

 private:
  void evaluate(std::vector<double>& column) {
    column[0] = problem_.evaluate(box_.from_scaled(point_.data()), margins_);
    for (std::size_t i = 0; i < margins_.size(); ++i) column[i + 1] = -margins_[i];
    ++best_.evaluations;
  }

  void move_to(const double* scaled) {
    point_.assign(scaled, scaled + box_.dimension());
    differentiated_ = false;
    evaluate(values_);
    best_.consider(box_.from_scaled(scaled), values_[0], violation_of(values_[0], margins_),
                   problem_.feasibility);
  }

  void differentiate() {
    constexpr double step = 1e-6;
    const std::size_t n = point_.size();
    std::vector<double> below(values_.size());
    std::vector<double> above(values_.size());
    for (std::size_t k = 0; k < n; ++k) {
      const double centre = point_[k];
      const double low = point_[k] = std::max(centre - step, 0.0);
      evaluate(below);
      const double high = point_[k] = std::min(centre + step, box_.sides()[k]);
      evaluate(above);
      point_[k] = centre;
      for (std::size_t i = 0; i < values_.size(); ++i)
        gradients_[i * n + k] = (above[i] - below[i]) / (high - low);
    }
    differentiated_ = true;
  }

  const ConstrainedProblem& problem_;
  Box& box_;
  std::vector<double> point_;
  std::vector<double> margins_;
  std::vector<double> values_;
  std::vector<double> gradients_;  // a row per entry
  bool differentiated_ = false;
  Minimum best_;
};

}  // namespace

void Minimum::consider(std::span<const double> point, double its_value, double its_violation,
                       double feasibility) {
  const bool both_feasible = std::max(its_violation, violation) <= feasibility;
  const bool better = both_feasible ? its_value < value : its_violation < violation;
  if (!better && !x.empty()) return;
  x.assign(point.begin(), point.end());
  value = its_value;
  violation = its_violation;
}

double violation_of(double value, std::span<const double> margins) {
  double violation = std::isnan(value) ? infinity : 0;
  for (const double margin : margins)
    violation = std::isnan(margin) ? infinity : std::max(violation, -margin);
  return violation;
}

Minimum minimise_local(const Objective& objective, const Bounds& bounds, std::span<const double> start,
                       const StopRule& stop, double first_step) {
  Box box(bounds);
  Optimiser optimiser(NLOPT_LN_SBPLX, box, stop);
  optimiser.set_first_step(std::min(first_step, 0.5));
  const std::vector<double> scaled_start = box.to_scaled(start);
  Minimum best{.x = box.from_scaled(scaled_start.data()), .value = infinity};
  const auto evaluate = [&](const double* scaled, double* value, double*) {
    const std::vector<double>& x = box.from_scaled(scaled);
    *value = objective(x);
    ++best.evaluations;
    if (std::isnan(*value)) *value = infinity;
    if (*value < best.value) {
      best.x = x;
      best.value = *value;
    }
  };
  best.converged = optimiser.run(evaluate, scaled_start);
  return best;
}

Minimum minimise_constrained(const ConstrainedProblem& problem, std::span<const double> start,
                             const StopRule& stop) {
  Box box(problem.bounds, problem.scales);
  Linearisation model(problem, box);
  Optimiser optimiser(NLOPT_LD_SLSQP, box, stop);
  optimiser.constrain(problem.margin_count, problem.feasibility,
                      [&](const double* scaled, double* values, double* gradients) {
                        model.answer(scaled, 1, problem.margin_count, values, gradients);
                      });
  const bool converged = optimiser.run([&](const double* scaled, double* value,
                                           double* gradient) { model.answer(scaled, 0, 1, value, gradient); },
                                       box.to_scaled(start));
  Minimum result = model.best();
  result.converged = converged;
  return result;
}

}  // namespace rotordeck::numerics
