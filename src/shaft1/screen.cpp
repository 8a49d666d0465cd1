#include "shaft1/screen.hpp"

#include <cmath>

#include "shaft1/pattern_search.hpp"

namespace rotordeck::shaft1 {
namespace {

constexpr const Constants& constants = historical_constants;

// The least that a limit adds to the penalised weight, with room for this estimate's round-off.
double least_term(double figure, double limit, double barrier) {
  const double doubt = 1e-9 * (limit + std::abs(figure));
  const double margin = limit - figure;
  if (margin - doubt > seek3::margin_zero) return barrier / (margin + doubt);
  return margin + doubt < -seek3::margin_zero ? -seek3::penalty * (margin + doubt) : 0;
}

}  // namespace

Screen::Screen(const Shaft& shaft, std::span<const Influence> influences)
    : limits_(shaft.limits), variables_(shaft.free_sections.size()) {
  const std::vector<double> diameters = shaft.diameters(shaft.free_start());
  for (std::size_t i = 0; i < shaft.sections.size(); ++i) {
    const Section& section = shaft.sections[i];
    if (section.free_index) {
      variables_[*section.free_index].influence.add(influences[i], 1);
      variables_[*section.free_index].length += section.to - section.from;
    } else {
      of_fixed_.add(influences[i], constants.flexibility(diameters[i]));
      fixed_weight_ += constants.weight_per_length(diameters[i]) * (section.to - section.from);
    }
  }
}

void Screen::centre_on(std::span<const double> free_diameters) {
  Influence figures = of_fixed_;
  double weight = fixed_weight_;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    Variable& variable = variables_[i];
    variable.flexibility = constants.flexibility(free_diameters[i]);
    variable.weight = constants.weight_per_length(free_diameters[i]) * variable.length;
    figures.add(variable.influence, variable.flexibility);
    weight += variable.weight;
  }
  figures_ = figures;
  weight_ = weight;
}

// The deflection is largest at this row or another, and its term grows with it. The one exception, another
// row within 1e-10 in of the limit while the barrier still outweighs a step, is left to chance.
double Screen::floor(std::size_t variable, double diameter, double barrier) const {
  const Variable& changed = variables_[variable];
  Influence figures = figures_;
  figures.add(changed.influence, constants.flexibility(diameter) - changed.flexibility);
  const double weight = weight_ - changed.weight + constants.weight_per_length(diameter) * changed.length;
  return weight * (1 - 1e-10) + least_term(figures.deflection.resultant(), limits_.deflection, barrier) +
         least_term(figures.slope_a.resultant(), limits_.slope, barrier) +
         least_term(figures.slope_b.resultant(), limits_.slope, barrier) +
         least_term(figures.twist, limits_.twist, barrier);
}

}  // namespace rotordeck::shaft1
