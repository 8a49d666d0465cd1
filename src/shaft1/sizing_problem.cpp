#include "shaft1/sizing_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "shaft1/sensitivity.hpp"

namespace rotordeck::shaft1 {
namespace {

constexpr int most_iterates = 150;
constexpr std::size_t most_dense_variables = 40;
constexpr double finest_sparse_clearance = 1e-5;

// Weight goes with d² and flexibility with 1/d⁴, so the Lagrangian curves by 4 to 12 times a section's share
// of the weight.
constexpr double curvature_per_share = 10;

// For each free diameter, with the sections linked to it.
std::vector<double> shares_of_weight(const Shaft& shaft, std::span<const double> diameters) {
  const double weight = shaft.weight(diameters, exact_constants);
  std::vector<double> shares(shaft.free_sections.size());
  for (std::size_t i = 0; i < diameters.size(); ++i) {
    const Section& section = shaft.sections[i];
    if (!section.free_index) continue;
    shares[*section.free_index] +=
        exact_constants.weight_per_length(diameters[i]) * (section.to - section.from) / weight;
  }
  return shares;
}

// The range of each section before the steps narrow it: from a wire to a disc, so that no real optimum is cut
// off.
numerics::Bounds widest_ranges(const Shaft& shaft) {
  const std::vector<double> start = shaft.diameters(shaft.free_start());
  const auto [thinnest, thickest] = std::minmax_element(start.begin(), start.end());
  const double lower = std::min(*thinnest, shaft.length() / 10) / 1000;
  double upper = std::max(10 * *thickest, shaft.length());
  for (const LeastStep& step : shaft.least_steps) upper += step.size;

  numerics::Bounds ranges{std::vector(start.size(), lower), std::vector(start.size(), upper)};
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (shaft.sections[i].sizing == Sizing::fixed) ranges.lower[i] = ranges.upper[i] = start[i];
  }
  return ranges;
}

// Narrows the ranges until each value in them suits the neighbours. Along a chain one pass each way does it.
void narrow(numerics::Bounds& ranges, const Shaft& shaft, const std::vector<LeastStep>& steps) {
  const std::size_t count = shaft.sections.size();
  std::vector<std::optional<LeastStep>> step_at(count);
  for (const LeastStep& step : steps) {
    std::optional<LeastStep>& known = step_at[step.section];
    if (!known || step.size > known->size) known = step;
  }
  const auto keep_apart = [&](std::size_t smaller, std::size_t larger, double by) {
    ranges.lower[larger] = std::max(ranges.lower[larger], ranges.lower[smaller] + by);
    ranges.upper[smaller] = std::min(ranges.upper[smaller], ranges.upper[larger] - by);
  };
  const auto join = [&](std::size_t i) {
    if (shaft.sections[i].sizing == Sizing::linked) {
      keep_apart(i - 1, i, 0);
      keep_apart(i, i - 1, 0);
    } else if (const std::optional<LeastStep>& step = step_at[i]) {
      keep_apart(step->smaller(), step->larger(), step->size);
    }
  };
  for (std::size_t i = 1; i < count; ++i) join(i);
  for (std::size_t i = count - 1; i > 0; --i) join(i);
}

numerics::Minimum minimise_dense(const numerics::ConstrainedProblem& problem, const numerics::Differentiate&,
                                 std::span<const double> start, const numerics::StopRule& stop) {
  return minimise_constrained(problem, start, stop);
}

}  // namespace

bool is_large(const Shaft& shaft) {
  return shaft.free_sections.size() > most_dense_variables;
}

SizingProblem::SizingProblem(const Shaft& shaft, const std::vector<bool>& enforced, Minimiser minimiser)
    : shaft_(shaft),
      minimise_(std::move(minimiser)),
      utilisations_(shaft, enforced),
      diameters_(shaft.diameters(shaft.free_start())) {
  if (!minimise_) minimise_ = is_large(shaft) ? numerics::minimise_sparse : minimise_dense;
  bound_diameters(enforced);
  utilisations_.find(diameters_);
}

void SizingProblem::bound_diameters(const std::vector<bool>& enforced) {
  constexpr double round_off = 1e-12;
  std::vector<LeastStep> steps;
  for (std::size_t i = 0; i < shaft_.least_steps.size(); ++i) {
    if (enforced[margin::first_step + i]) steps.push_back(shaft_.least_steps[i]);
  }
  numerics::Bounds ranges = widest_ranges(shaft_);
  narrow(ranges, shaft_, steps);
  for (std::size_t i = 0; i < ranges.lower.size(); ++i) {
    const double room = ranges.upper[i] - ranges.lower[i];
    if (room < -round_off * ranges.lower[i]) steps_possible_ = false;
    if (room < round_off * ranges.lower[i]) ranges.upper[i] = ranges.lower[i];
  }

  const auto moves = [&](std::size_t section) { return ranges.upper[section] > ranges.lower[section]; };
  for (const LeastStep& step : steps) {
    if (shaft_.sections[step.section].sizing == Sizing::linked) {
      if (step.size > 0) steps_possible_ = false;
    } else if (moves(step.section - 1) && moves(step.section)) {
      open_steps_.push_back(step);
    }
  }
  for (const std::size_t section : shaft_.free_sections) {
    bounds_.lower.push_back(ranges.lower[section]);
    bounds_.upper.push_back(ranges.upper[section]);
  }
  logarithmic_bounds_ = {to_logarithms(bounds_.lower), to_logarithms(bounds_.upper)};
}

std::vector<double> SizingProblem::to_logarithms(std::span<const double> free) const {
  std::vector<double> logarithms(free.size());
  for (std::size_t i = 0; i < free.size(); ++i) {
    logarithms[i] = std::log(std::clamp(free[i], bounds_.lower[i], bounds_.upper[i]));
  }
  return logarithms;
}

std::vector<double> SizingProblem::to_free_diameters(std::span<const double> logarithms) const {
  std::vector<double> free(shaft_.free_sections.size());
  for (std::size_t i = 0; i < free.size(); ++i) {
    free[i] = std::clamp(std::exp(logarithms[i]), bounds_.lower[i], bounds_.upper[i]);
  }
  return free;
}

double SizingProblem::evaluate(std::span<const double> logarithms, std::span<double> margins) {
  shaft_.fill_diameters(to_free_diameters(logarithms), diameters_);
  utilisations_.find(diameters_);
  auto margin = margins.begin();
  // Like 1 - u near the limit and like a logarithm far above it, but finite for an unloaded place.
  for (const double utilisation : utilisations_.values()) *margin++ = -2 * std::log((1 + utilisation) / 2);
  for (const LeastStep& step : open_steps_) {
    *margin++ = std::log(diameters_[step.larger()] / (diameters_[step.smaller()] + step.size));
  }
  return shaft_.weight(diameters_, exact_constants);
}

numerics::Derivatives SizingProblem::derivatives(std::size_t variable_count) const {
  Sensitivities found = sensitivities_of(utilisations_, diameters_);
  for (std::size_t i = 0; i < found.gradients.size(); ++i) {
    for (numerics::Term& term : found.gradients[i]) term.coefficient *= -2 / (1 + utilisations_.values()[i]);
  }
  for (const LeastStep& step : open_steps_) {
    const double smaller = diameters_[step.smaller()];
    found.gradients.push_back({{step.larger(), 1}, {step.smaller(), -smaller / (smaller + step.size)}});
  }

  const std::vector<Section>& sections = shaft_.sections;
  for (auto* rows : {&found.gradients, &found.definitions}) {
    for (numerics::SparseRow& row : *rows) {
      numerics::SparseRow kept;
      for (const auto [variable, coefficient] : row) {
        if (variable >= sections.size()) {
          kept.push_back({variable - sections.size() + variable_count, coefficient});
        } else if (const std::optional<std::size_t> free = sections[variable].free_index) {
          kept.push_back({*free, coefficient});
        }
      }
      row = std::move(kept);
    }
  }
  numerics::Derivatives at{.margins = std::move(found.gradients),
                           .definitions = std::move(found.definitions)};
  for (const double share : shares_of_weight(shaft_, diameters_)) {
    at.gradient.push_back(2 * share);
    at.curvature.push_back(curvature_per_share * share);
  }
  return at;
}

std::optional<std::vector<double>> SizingProblem::lightest_near(std::span<const double> start,
                                                                double clearance) {
  if (is_large(shaft_)) clearance = std::max(clearance, finest_sparse_clearance);
  numerics::ConstrainedProblem problem{
      .margin_count = constraint_count(), .bounds = logarithmic_bounds_, .feasibility = clearance / 2};
  problem.evaluate = [&](std::span<const double> logarithms, std::span<double> margins) {
    const double weight = evaluate(logarithms, margins);
    for (double& margin : margins) margin -= clearance;
    return std::log(weight);
  };

  const std::vector<double> logarithms = to_logarithms(start);
  for (const double share : shares_of_weight(shaft_, shaft_.diameters(to_free_diameters(logarithms))))
    problem.scales.push_back(1 / std::sqrt(curvature_per_share * std::max(share, 1e-4)));

  const auto differentiate = [&] { return derivatives(logarithms.size()); };
  const numerics::Minimum found =
      minimise_(problem, differentiate, logarithms, {clearance / 10, most_iterates});
  if (!(found.violation <= problem.feasibility)) return std::nullopt;
  return to_free_diameters(found.x);
}

SizingProblem::LeastViolation SizingProblem::least_violation_near(std::span<const double> start) {
  constexpr double least_excess = -1e-3;  // a design this far inside its limits ends the search
  constexpr double weight_factor = 1e-4;  // among equally close designs, prefers the light one
  const double clearance = is_large(shaft_) ? finest_sparse_clearance : 1e-7;
  const std::size_t relaxed = utilisations_.values().size();
  std::vector<double> margins(constraint_count());
  const auto excess_at = [&](std::span<const double> logarithms) {
    evaluate(logarithms, margins);
    double excess = least_excess;
    for (std::size_t i = 0; i < relaxed; ++i) excess = std::max(excess, -margins[i]);
    return excess;
  };

  // One more variable, the excess, by which every limit is relaxed. The steps are not.
  std::vector<double> variables = to_logarithms(start);
  variables.push_back(excess_at(variables));
  numerics::ConstrainedProblem problem{.margin_count = constraint_count(),
                                       .bounds = logarithmic_bounds_,
                                       .feasibility = clearance,
                                       .scales = std::vector(variables.size(), 1.0)};
  problem.bounds.lower.push_back(least_excess);
  problem.bounds.upper.push_back(variables.back() + 100);
  problem.evaluate = [&](std::span<const double> point, std::span<double> shifted) {
    const double weight = evaluate(point, shifted);
    for (std::size_t i = 0; i < shifted.size(); ++i)
      shifted[i] += i < relaxed ? point.back() : -2 * clearance;
    return point.back() + weight_factor * std::log(weight);
  };

  const auto differentiate = [&] {
    constexpr double curvature_of_excess = 1e-2;
    numerics::Derivatives at = derivatives(variables.size());
    for (double& rate : at.gradient) rate *= weight_factor;
    for (std::size_t i = 0; i < relaxed; ++i) at.margins[i].push_back({variables.size() - 1, 1});
    at.gradient.push_back(1);
    at.curvature.push_back(curvature_of_excess);
    return at;
  };

  const numerics::Minimum found = minimise_(problem, differentiate, variables, {clearance, most_iterates});
  LeastViolation least{to_free_diameters(found.x), excess_at(found.x)};
  for (std::size_t i = relaxed; i < margins.size(); ++i) {
    if (margins[i] < 0) least.excess = std::max(least.excess, -margins[i]);
  }
  return least;
}

}  // namespace rotordeck::shaft1
