#include "rotor/elements/shaft.hpp"

#include "rotor/elements/cone.hpp"

namespace rotordeck::rotor {

numerics::BeamElement beam_of(const Element& element) {
  const Material& material = element.material;
  const auto section = section_at(element, 0.5);
  numerics::BeamElement beam{element.length, material.youngs_modulus * section.second_moment,
                             material.density * section.area + element.added_mass,
                             material.density * section.second_moment};
  if (element.shear) {
    const double poisson = material.youngs_modulus / (2 * material.shear_modulus) - 1;
    const double cowper = numerics::cowper_coefficient(element.outer_at(0.5), element.inner_at(0.5), poisson);
    beam.shear_ratio = numerics::shear_ratio(beam.bending_stiffness,
                                             cowper * material.shear_modulus * section.area, element.length);
  }
  return beam;
}

double shear_flexibility(const numerics::BeamElement& beam) {
  return beam.shear_ratio * beam.length * beam.length / (12 * beam.bending_stiffness);
}

ShaftMatrices matrices_of(const Element& element) {
  const numerics::BeamElement beam = beam_of(element);
  ShaftMatrices matrices = element.tapered()
                               ? cone_matrices(element)
                               : ShaftMatrices{.elastic = stiffness_matrix(beam),
                                               .geometric = axial_force_matrix(beam, element.axial_force),
                                               .mass = mass_matrix(beam),
                                               .rotary_inertia = rotary_inertia_matrix(beam)};
  if (element.lumped_mass) {
    matrices.mass = {};
    matrices.mass[0][0] = matrices.mass[2][2] = rigid_body_of(element).mass / 2;
  }
  const numerics::ElementMatrix rotary = matrices.rotary_inertia;
  if (!element.rotary_inertia) matrices.rotary_inertia = {};
  // A circular section's polar inertia is twice its diametral inertia.
  for (int i = 0; element.gyroscopic && i < 4; ++i) {
    for (int j = 0; j < 4; ++j) matrices.polar[i][j] = 2 * rotary[i][j];
  }
  return matrices;
}

Cantilever cantilever_of(const ShaftMatrices& matrices) {
  const numerics::ElementMatrix& k = matrices.elastic;
  return {{{k[0][0], k[0][1]}, {k[1][0], k[1][1]}}};
}

RigidBody rigid_body_of(const Element& element) {
  if (element.tapered()) return cone_body(element);
  const numerics::BeamElement beam = beam_of(element);
  const double mass = beam.mass_per_length * beam.length;
  const double rotary = beam.inertia_per_length * beam.length;
  const double spread = beam.length * beam.length / (element.lumped_mass ? 4 : 12);
  return {.mass = mass,
          .offset = beam.length / 2,
          .polar_inertia = 2 * rotary,
          .diametral_inertia = rotary + mass * spread};
}

}  // namespace rotordeck::rotor
