#include "shaft1/trial_bound.hpp"

#include <cmath>

#include "shaft1/pattern_search.hpp"

namespace rotordeck::shaft1 {
namespace {

// The bound sums in another order than the analysis, so it allows for these relative errors.
constexpr double figure_round_off = 1e-9;
constexpr double weight_round_off = 1e-10;

// The least that a limit adds to the penalised weight.
double least_term(double figure, double limit, double barrier) {
  const double error = figure_round_off * (limit + std::abs(figure));
  const double margin = limit - figure;
  if (margin - error > seek3::margin_zero) return barrier / (margin + error);
  return margin + error < -seek3::margin_zero ? -seek3::penalty * (margin + error) : 0;
}

}  // namespace

TrialBound::TrialBound(const Shaft& shaft, std::span<const Influence> influences)
    : limits_(shaft.limits), variables_(shaft.free_sections.size()) {
  const std::vector<double> diameters = shaft.diameters(shaft.free_start());
  for (std::size_t i = 0; i < shaft.sections.size(); ++i) {
    const Section& section = shaft.sections[i];
    if (section.free_index) {
      variables_[*section.free_index].influence.add(influences[i], 1);
      variables_[*section.free_index].length += section.to - section.from;
    } else {
      of_fixed_.add(influences[i], historical_constants.flexibility(diameters[i]));
      fixed_weight_ += historical_constants.weight_per_length(diameters[i]) * (section.to - section.from);
    }
  }
}

void TrialBound::set_base_point(std::span<const double> free_diameters) {
  Influence figures = of_fixed_;
  double weight = fixed_weight_;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    Variable& variable = variables_[i];
    variable.flexibility = historical_constants.flexibility(free_diameters[i]);
    variable.weight = historical_constants.weight_per_length(free_diameters[i]) * variable.length;
    figures.add(variable.influence, variable.flexibility);
    weight += variable.weight;
  }
  figures_ = figures;
  weight_ = weight;
}

// The largest deflection is at least that of the chosen row, and its term grows with it. The bound neglects
// one case: a deflection within seek3::margin_zero of the limit, which has no term at all.
double TrialBound::lower_bound(std::size_t variable, double diameter, double barrier) const {
  const Variable& changed = variables_[variable];
  Influence figures = figures_;
  figures.add(changed.influence, historical_constants.flexibility(diameter) - changed.flexibility);
  const double weight =
      weight_ - changed.weight + historical_constants.weight_per_length(diameter) * changed.length;
  return weight * (1 - weight_round_off) +
         least_term(figures.deflection.resultant(), limits_.deflection, barrier) +
         least_term(figures.slope_a.resultant(), limits_.slope, barrier) +
         least_term(figures.slope_b.resultant(), limits_.slope, barrier) +
         least_term(figures.twist, limits_.twist, barrier);
}

}  // namespace rotordeck::shaft1
