#include "shaft1/sizing_problem.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "shaft1/frequency.hpp"

namespace rotordeck::shaft1 {
namespace {

constexpr int most_iterates = 150;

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
      step->direction > 0 ? keep_apart(i - 1, i, step->size) : keep_apart(i, i - 1, step->size);
    }
  };
  for (std::size_t i = 1; i < count; ++i) join(i);
  for (std::size_t i = count - 1; i > 0; --i) join(i);
}

}  // namespace

SizingProblem::SizingProblem(const Shaft& shaft, std::vector<bool> enforced)
    : shaft_(shaft),
      enforced_(std::move(enforced)),
      model_(shaft),
      diameters_(shaft.diameters(shaft.free_start())) {
  bound_diameters();
  mark_places();
  find_utilisations();
}

void SizingProblem::bound_diameters() {
  constexpr double round_off = 1e-12;
  std::vector<LeastStep> steps;
  for (std::size_t i = 0; i < shaft_.least_steps.size(); ++i) {
    if (enforced_[margin::first_step + i]) steps.push_back(shaft_.least_steps[i]);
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

void SizingProblem::mark_places() {
  const std::vector<Row>& rows = shaft_.rows;
  const double span = shaft_.span;
  zone_ends_ = {0};
  for (const double x : {span / 3, 2 * span / 3, span, (span + shaft_.length()) / 2, shaft_.length()}) {
    std::size_t row = zone_ends_.back();
    while (row + 1 < rows.size() && rows[row + 1].x <= x) ++row;
    if (row > zone_ends_.back()) zone_ends_.push_back(row);
  }

  double torque = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].torque == 0) continue;
    if (torque == 0 || (torque > 0) != (rows[i].torque > 0)) twist_turns_.push_back(i);
    torque = rows[i].torque;
  }
  if (torque != 0) twist_turns_.push_back(rows.size() - 1);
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

// Where the row's diameter is the larger, the fillet's factors go on below 1 instead of stopping there. The
// section's own constraint then holds the limit, and this one has no kink where the step is level.
void SizingProblem::add_fillet(std::size_t row, std::size_t other, double radius) {
  const Row& own = shaft_.rows[row];
  const double diameter = diameters_[own.section];
  const double other_diameter = diameters_[shaft_.rows[other].section];
  Factors fillet = Shoulder(diameter, other_diameter, radius).factors();
  if (diameter > other_diameter) fillet = {1 / fillet.bending, 1 / fillet.torsion};

  const double moment = in_planes(model_.beam().nodes()[row].moment).resultant();
  const double scale = exact_constants.unit_stress(diameter) / shaft_.limits.stress;
  const auto add = [&](const Factors& factors) {
    utilisations_.push_back(equivalent_moment(moment, own.torque, factors) * scale);
  };
  add(fillet);
  if (own.factor <= 1) return;
  add({fillet.bending, own.factor});
  add({own.factor, fillet.torsion});
}

void SizingProblem::add_stresses() {
  const std::vector<Row>& rows = shaft_.rows;
  double largest = 0;  // equivalent moment in the present section
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const Beam::Node& node = model_.beam().nodes()[i];
    if (node.length > 0) largest = std::max(largest, model_.peak_equivalent_moment(i).value);
    if (row.factor > 1) {
      largest =
          std::max(largest, row.factor * equivalent_moment(in_planes(node.moment).resultant(), row.torque));
    }
    const bool last = i + 1 == rows.size();
    if (!last && rows[i + 1].section == row.section) continue;

    utilisations_.push_back(largest * exact_constants.unit_stress(diameters_[row.section]) /
                            shaft_.limits.stress);
    largest = 0;
    if (row.kind == RowKind::left && row.radius > 0) {
      add_fillet(i, i + 1, row.radius);
      add_fillet(i + 1, i, row.radius);
    }
  }
}

void SizingProblem::add_twists() {
  if (twist_turns_.empty()) return;
  double least = 0;
  double most = 0;
  for (const std::size_t row : std::span(twist_turns_).subspan(1)) {
    const double twist = model_.twists()[row];
    utilisations_.push_back(std::max(twist - least, most - twist) / shaft_.limits.twist);
    least = std::min(least, twist);
    most = std::max(most, twist);
  }
}

void SizingProblem::find_utilisations() {
  const Limits& limits = shaft_.limits;
  model_.solve(diameters_);
  const Beam& beam = model_.beam();
  const auto add_slope = [&](std::size_t row) {
    utilisations_.push_back(in_planes(beam.nodes()[row].slope).resultant() / limits.slope);
  };

  utilisations_.clear();
  if (enforced_[margin::stress]) add_stresses();
  for (std::size_t i = 0; enforced_[margin::deflection] && i + 1 < zone_ends_.size(); ++i) {
    utilisations_.push_back(beam.peak_deflection(zone_ends_[i], zone_ends_[i + 1]).value / limits.deflection);
  }
  if (enforced_[margin::slope_a]) add_slope(0);
  if (enforced_[margin::slope_b]) add_slope(beam.row_at_b());
  if (enforced_[margin::twist]) add_twists();
  if (enforced_[margin::critical_speed] && limits.critical_speed_rpm > 0) {
    const double ratio =
        limits.critical_speed_rpm / exact_constants.rpm(lowest_angular_frequency(shaft_, diameters_));
    utilisations_.push_back(ratio * ratio);  // in proportion to flexibility, like the others
  }
}

double SizingProblem::evaluate(std::span<const double> logarithms, std::span<double> margins) {
  shaft_.fill_diameters(to_free_diameters(logarithms), diameters_);
  find_utilisations();
  auto margin = margins.begin();
  // Like 1 - u near the limit and like a logarithm far above it, but finite for an unloaded place.
  for (const double utilisation : utilisations_) *margin++ = -2 * std::log((1 + utilisation) / 2);
  for (const LeastStep& step : open_steps_) {
    double smaller = diameters_[step.section - 1];
    double larger = diameters_[step.section];
    if (step.direction < 0) std::swap(smaller, larger);
    *margin++ = std::log(larger / (smaller + step.size));
  }
  return shaft_.weight(diameters_, exact_constants);
}

std::optional<std::vector<double>> SizingProblem::lightest_near(std::span<const double> start,
                                                                double clearance) {
  numerics::ConstrainedProblem problem{
      .margin_count = constraint_count(), .bounds = logarithmic_bounds_, .feasibility = clearance / 2};
  problem.evaluate = [&](std::span<const double> logarithms, std::span<double> margins) {
    const double weight = evaluate(logarithms, margins);
    for (double& margin : margins) margin -= clearance;
    return std::log(weight);
  };

  // Weight goes with d² and flexibility with 1/d⁴, so the Lagrangian curves by 4 to 12 times a section's
  // share of the weight.
  const std::vector<double> logarithms = to_logarithms(start);
  const std::vector<double> diameters = shaft_.diameters(to_free_diameters(logarithms));
  const double weight = shaft_.weight(diameters, exact_constants);
  for (std::size_t section : shaft_.free_sections) {
    const double from = shaft_.sections[section].from;
    while (section + 1 < diameters.size() && shaft_.sections[section + 1].sizing == Sizing::linked) ++section;
    const double own =
        exact_constants.weight_per_length(diameters[section]) * (shaft_.sections[section].to - from);
    problem.scales.push_back(1 / std::sqrt(10 * std::max(own / weight, 1e-4)));
  }

  const numerics::Minimum found =
      numerics::minimise_constrained(problem, logarithms, {clearance / 10, most_iterates});
  if (!(found.violation <= problem.feasibility)) return std::nullopt;
  return to_free_diameters(found.x);
}

SizingProblem::Approach SizingProblem::closest_near(std::span<const double> start) {
  constexpr double enough_room = -1e-3;
  constexpr double price_of_weight = 1e-4;  // among equally close designs, prefers the light one
  constexpr double clearance = 1e-7;
  const std::size_t yielding = utilisations_.size();
  std::vector<double> margins(constraint_count());
  const auto excess_at = [&](std::span<const double> logarithms) {
    evaluate(logarithms, margins);
    double excess = enough_room;
    for (std::size_t i = 0; i < yielding; ++i) excess = std::max(excess, -margins[i]);
    return excess;
  };

  // One more variable, by which every limit yields.
  std::vector<double> variables = to_logarithms(start);
  variables.push_back(excess_at(variables));
  numerics::ConstrainedProblem problem{.margin_count = constraint_count(),
                                       .bounds = logarithmic_bounds_,
                                       .feasibility = clearance,
                                       .scales = std::vector(variables.size(), 1.0)};
  problem.bounds.lower.push_back(enough_room);
  problem.bounds.upper.push_back(variables.back() + 100);
  problem.evaluate = [&](std::span<const double> point, std::span<double> shifted) {
    const double weight = evaluate(point, shifted);
    for (std::size_t i = 0; i < shifted.size(); ++i)
      shifted[i] += i < yielding ? point.back() : -2 * clearance;
    return point.back() + price_of_weight * std::log(weight);
  };

  const numerics::Minimum found = numerics::minimise_constrained(problem, variables, {1e-7, most_iterates});
  Approach approach{to_free_diameters(found.x), excess_at(found.x)};
  for (std::size_t i = yielding; i < margins.size(); ++i) {
    if (margins[i] < 0) approach.excess = std::max(approach.excess, -margins[i]);
  }
  return approach;
}

}  // namespace rotordeck::shaft1
