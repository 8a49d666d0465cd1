#include "shaft1/exact_model.hpp"

#include <algorithm>

#include "shaft1/frequency.hpp"

namespace rotordeck::shaft1 {

Factors factors_on_smaller_side(std::span<const Row> rows, std::size_t row,
                                std::span<const double> diameters) {
  const Row& own = rows[row];
  const Factors given{own.factor, own.factor};
  if (own.kind == RowKind::single) return given;
  const Row& other = rows[own.kind == RowKind::left ? row + 1 : row - 1];
  const double radius = std::max(own.radius, other.radius);
  if (radius == 0 || diameters[own.section] >= diameters[other.section]) return given;
  const Factors fillet = Shoulder(diameters[own.section], diameters[other.section], radius).factors();
  return {std::max(given.bending, fillet.bending), std::max(given.torsion, fillet.torsion)};
}

ExactModel::ExactModel(const Shaft& shaft)
    : shaft_(shaft),
      beam_(shaft.rows, shaft.span),
      own_weight_(shaft.sections.size()),
      flexibility_(shaft.sections.size()),
      twists_(shaft.rows.size()) {}

void ExactModel::solve(std::span<const double> diameters) {
  for (std::size_t i = 0; i < diameters.size(); ++i) {
    own_weight_[i] = exact_constants.weight_per_length(diameters[i]);
    flexibility_[i] = exact_constants.flexibility(diameters[i]);
  }
  beam_.load(own_weight_);
  beam_.bend(flexibility_);
  fill_twists(shaft_.rows, diameters, exact_constants, twists_);
}

Peak ExactModel::peak_equivalent_moment(std::size_t row) const {
  const Peak moment = beam_.moment_curve(row).peak({0, shaft_.rows[row].x});
  return {equivalent_moment(moment.value, shaft_.rows[row].torque), moment.x};
}

Analysis ExactModel::analyse(std::span<const double> diameters) {
  solve(diameters);
  Analysis analysis = Analysis::of(shaft_, beam_, diameters, exact_constants, factors_on_smaller_side);

  Peak stress;
  for (std::size_t i = 0; i < analysis.stations.size(); ++i) {
    const Station& station = analysis.stations[i];
    const Peak between = peak_equivalent_moment(i);
    stress.consider({station.intensified(), station.x});
    stress.consider({between.value * exact_constants.unit_stress(station.diameter), between.x});
  }
  const Peak deflection = beam_.peak_deflection(0, shaft_.rows.size() - 1);
  const auto [least_twist, most_twist] = std::minmax_element(twists_.begin(), twists_.end());

  analysis.max_stress_x = stress.x;
  analysis.max_deflection_x = deflection.x;
  analysis.angular_frequency = lowest_angular_frequency(shaft_, diameters);
  analysis.rayleigh_speed_rpm = exact_constants.rpm(beam_.rayleigh_frequency(exact_constants.gravity));
  analysis.set_margins(shaft_,
                       {.stress = stress.value,
                        .deflection = deflection.value,
                        .slope_a = analysis.stations.front().slope.resultant(),
                        .slope_b = analysis.stations[beam_.row_at_b()].slope.resultant(),
                        .twist = *most_twist - *least_twist,
                        .critical_speed_rpm = exact_constants.rpm(analysis.angular_frequency)},
                       StepSense::kept);
  return analysis;
}

}  // namespace rotordeck::shaft1
