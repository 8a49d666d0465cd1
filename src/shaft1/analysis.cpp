#include "shaft1/analysis.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::shaft1 {

void fill_margins(const Shaft& shaft, const Extremes& extremes, std::span<const double> diameters,
                  StepSense sense, std::span<double> margins) {
  const Limits& limits = shaft.limits;
  margins[margin::stress] = limits.stress - extremes.stress;
  margins[margin::deflection] = limits.deflection - extremes.deflection;
  margins[margin::slope_a] = limits.slope - extremes.slope_a;
  margins[margin::slope_b] = limits.slope - extremes.slope_b;
  margins[margin::twist] = limits.twist - extremes.twist;
  margins[margin::critical_speed] = extremes.critical_speed_rpm - limits.critical_speed_rpm;
  for (std::size_t i = 0; i < shaft.least_steps.size(); ++i) {
    const LeastStep& step = shaft.least_steps[i];
    const double rise = step.rise(diameters);
    margins[margin::first_step + i] =
        (sense == StepSense::kept ? step.direction * rise : std::abs(rise)) - step.size;
  }
}

double limit_of(const Shaft& shaft, std::size_t margin) {
  const Limits& limits = shaft.limits;
  const std::array general{limits.stress, limits.deflection, limits.slope,
                           limits.slope,  limits.twist,      limits.critical_speed_rpm};
  return margin < general.size() ? general[margin] : shaft.least_steps[margin - general.size()].size;
}

double violation(const Shaft& shaft, std::size_t margin, double value) {
  constexpr double round_off = 1e-10;  // a step of 2.3 - 2.0 meets a least step of 0.3
  if (value >= 0) return 0;
  double scale = margin < margin::first_step ? limit_of(shaft, margin) : 1;
  if (margin == margin::critical_speed) scale = std::max(scale, 1.0);
  return -value > round_off * scale ? -value / scale : 0;
}

void fill_twists(std::span<const Row> rows, std::span<const double> diameters, const Constants& constants,
                 std::span<double> twists) {
  twists[0] = 0;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    const double rate = rows[i].torque * constants.torsional_flexibility(diameters[rows[i].section]);
    twists[i + 1] = twists[i] + rate * (rows[i + 1].x - rows[i].x);
  }
}

Analysis Analysis::of(const Shaft& shaft, const Beam& beam, std::span<const double> diameters,
                      const Constants& constants, FactorRule factors) {
  Analysis analysis{.beam = beam,
                    .diameters = {diameters.begin(), diameters.end()},
                    .weight = shaft.weight(diameters, constants)};
  const std::vector<Row>& rows = beam.rows();
  std::vector<double> twists(rows.size());
  fill_twists(rows, diameters, constants, twists);
  analysis.stations.reserve(shaft.rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    if (row.kind == RowKind::lump) continue;
    const Beam::Node& node = beam.nodes()[i];
    const double unit_stress = constants.unit_stress(diameters[row.section]);
    analysis.stations.push_back({.x = row.x,
                                 .diameter = diameters[row.section],
                                 .torque = row.torque,
                                 .twist = twists[i],
                                 .moment = in_planes(node.moment),
                                 .deflection = in_planes(node.deflection),
                                 .slope = in_planes(node.slope),
                                 .bending_stress = in_planes(node.moment) * unit_stress,
                                 .torsion_stress = row.torque * unit_stress / 2,
                                 .factors = factors(rows, i, diameters)});
  }
  return analysis;
}

double figure_of(const Shaft& shaft, const Analysis& analysis, std::size_t margin) {
  const Extremes& found = analysis.extremes;
  const std::array general{found.stress,  found.deflection, found.slope_a,
                           found.slope_b, found.twist,      found.critical_speed_rpm};
  return margin < general.size() ? general[margin] : limit_of(shaft, margin) + analysis.margins[margin];
}

void Analysis::set_margins(const Shaft& shaft, const Extremes& found, StepSense sense) {
  extremes = found;
  margins.resize(margin_count(shaft));
  fill_margins(shaft, extremes, diameters, sense, margins);
  for (std::size_t i = 0; i < margins.size(); ++i) {
    worst_violation = std::max(worst_violation, violation(shaft, i, margins[i]));
  }
}

}  // namespace rotordeck::shaft1
