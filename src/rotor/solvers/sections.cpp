#include "rotor/solvers/sections.hpp"

#include <algorithm>

#include "rotor/elements/cone.hpp"
#include "rotor/elements/coupling.hpp"

namespace rotordeck::rotor {

std::vector<SpanSection> SpanSection::all_of(const Rotor& rotor) {
  std::vector<SpanSection> spans(rotor.node_count() - 1);
  for (int node = 0; node < std::ssize(spans); ++node) spans[node].node_ = node;
  for (const Coupling& coupling : rotor.couplings) {
    spans[coupling.node].length_ = coupling.length;
    spans[coupling.node].layers_.push_back(
        {.torsion = coupling.torsion, .axial = coupling.axial, .bending = cantilever_of(coupling)});
  }
  for (const Element& element : rotor.elements) {
    const auto spring = [&](Direction direction) {
      const double stiffness = bar_of(element, direction).stiffness;
      return Spring{.stiffness = stiffness, .damping = element.stiffness_damping * stiffness};
    };
    const auto at = [&](double end) {
      return element.outer_at(end) / (2 * section_at(element, end).second_moment);
    };
    spans[element.node].length_ = element.length;
    spans[element.node].layers_.push_back({.torsion = spring(Direction::theta),
                                           .axial = spring(Direction::z),
                                           .bending = cantilever_of(matrices_of(element)),
                                           .bending_damping = element.stiffness_damping,
                                           .stress_per_moment = std::array{at(0), at(1)}});
  }
  return spans;
}

SectionLoads SpanSection::loads(const SteadyMotion& motion, const BowedSpan& bow, double sense) const {
  const auto gain = [&](Direction direction) {
    return motion.at(node_ + 1, direction) - motion.at(node_, direction);
  };
  const auto force_in = [&](const Spring& spring, Direction direction) {
    return Complex(spring.stiffness,
                   spring.stiffness * motion.loss_factor + spring.damping * motion.frequency) *
           gain(direction);
  };
  // At the left end and at the right.
  const auto moments_in = [&](const Layer& layer, Direction along, Direction slope, Complex turn) {
    const Complex damped(1, motion.frequency * layer.bending_damping);
    const Complex bowed = layer.stress_per_moment ? turn : 0;
    const Complex sag = damped * (length_ * motion.at(node_ + 1, slope) - gain(along)) - bowed * bow.bend[0];
    const Complex tilt = -damped * gain(slope) - bowed * bow.bend[1];
    const Cantilever& k = layer.bending;
    const Complex moment = k[1][0] * sag + k[1][1] * tilt;
    return std::array{moment, (k[0][0] * sag + k[0][1] * tilt) * length_ - moment};
  };

  SectionLoads loads;
  std::array<Orbit, 2> moments{};
  const bool bends = motion.freedoms.has(Direction::x);
  for (const Layer& layer : layers_) {
    const Complex torque = force_in(layer.torsion, Direction::theta);
    loads.torque += torque;
    loads.axial_force += force_in(layer.axial, Direction::z);
    if (const auto& per_moment = layer.stress_per_moment) {
      // The polar moment of area is 2I.
      const double stress = std::abs(torque) * std::ranges::max(*per_moment) / 2;
      loads.shear_stress = std::max(loads.shear_stress.value_or(0), stress);
      loads.bending_stress = loads.bending_stress.value_or(0);
    }
    if (!bends) continue;
    const auto in_x = moments_in(layer, Direction::x, Direction::x_slope, 1);
    const auto in_y = moments_in(layer, Direction::y, Direction::y_slope, {0, -sense});
    for (int end = 0; end < 2; ++end) {
      moments[end].x += in_x[end];
      moments[end].y += in_y[end];
      if (!layer.stress_per_moment) continue;
      const double stress = Orbit{.x = in_x[end], .y = in_y[end]}.major() * (*layer.stress_per_moment)[end];
      loads.bending_stress = std::max(loads.bending_stress.value_or(0), stress);
    }
  }
  if (bends) loads.moment = std::max(moments[0].major(), moments[1].major());
  return loads;
}

}  // namespace rotordeck::rotor
