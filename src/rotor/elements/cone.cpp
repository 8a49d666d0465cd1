#include "rotor/elements/cone.hpp"

namespace rotordeck::rotor {
namespace {

struct GaussPoint {
  double fraction, weight;
};

// Five Gauss-Legendre points on 0 to 1. They are exact up to the ninth degree, and the integrands reach
// eight.
constexpr GaussPoint along_cone[] = {{0.04691007703066800, 0.11846344252809454},
                                     {0.23076534494715845, 0.23931433524968323},
                                     {0.5, 0.28444444444444444},
                                     {0.76923465505284155, 0.23931433524968323},
                                     {0.95308992296933200, 0.11846344252809454}};

void add_square(numerics::ElementMatrix& sum, const numerics::ElementVector& shape, double factor) {
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) sum[i][j] += factor * shape[i] * shape[j];
  }
}

}  // namespace

numerics::Section section_at(const Element& element, double fraction) {
  return numerics::circular_section(element.outer_at(fraction), element.inner_at(fraction));
}

ShaftMatrices cone_matrices(const Element& element) {
  const numerics::BeamElement middle = beam_of(element);
  const Material& material = element.material;
  const double length = element.length;
  const double phi = middle.shear_ratio;
  const double bent = 1 / (1 + phi);
  const double sheared = phi * bent;
  const numerics::ElementVector shear{-sheared / length, -sheared / 2, sheared / length, -sheared / 2};
  const double shear_modulus = phi > 0 ? 1 / (shear_flexibility(middle) * section_at(element, 0.5).area) : 0;
  ShaftMatrices matrices{.geometric = axial_force_matrix(middle, element.axial_force)};
  for (const auto [x, weight] : along_cone) {
    const numerics::Section section = section_at(element, x);
    const double step = weight * length;
    const double sway = 6 * bent * x * (x - 1) / length;
    const double sway_rate = 6 * bent * (2 * x - 1) / (length * length);
    const numerics::ElementVector rotation{sway, bent * (1 - x) * (1 - 3 * x + phi), -sway,
                                           bent * x * (3 * x - 2 + phi)};
    const numerics::ElementVector curvature{sway_rate, bent * (6 * x - 4 - phi) / length, -sway_rate,
                                            bent * (6 * x - 2 + phi) / length};
    add_square(matrices.elastic, curvature, step * material.youngs_modulus * section.second_moment);
    add_square(matrices.elastic, shear, step * shear_modulus * section.area);
    add_square(matrices.mass, deflection_shape(middle, x),
               step * (material.density * section.area + element.added_mass));
    add_square(matrices.rotary_inertia, rotation, step * material.density * section.second_moment);
  }
  return matrices;
}

RigidBody cone_body(const Element& element) {
  const double length = element.length;
  RigidBody body;
  double spread = 0;  // the second moment of the mass about the left end
  for (const auto [x, weight] : along_cone) {
    const numerics::Section section = section_at(element, x);
    const double mass = weight * length * (element.material.density * section.area + element.added_mass);
    body.mass += mass;
    body.offset += mass * length * (element.lumped_mass ? 0.5 : x);
    spread += mass * length * length * (element.lumped_mass ? 0.5 : x * x);
    body.polar_inertia += weight * length * element.material.density * 2 * section.second_moment;
  }
  if (body.mass > 0) body.offset /= body.mass;
  body.diametral_inertia = body.polar_inertia / 2 + spread - body.mass * body.offset * body.offset;
  return body;
}

Bar bar_of(const Element& element, Direction direction) {
  const Material& material = element.material;
  const bool twist = direction == Direction::theta;
  Bar bar;
  for (const auto [x, weight] : along_cone) {
    const numerics::Section section = section_at(element, x);
    const double size = twist ? 2 * section.second_moment : section.area;
    const double inertia =
        weight * element.length * (material.density * size + (twist ? 0 : element.added_mass));
    bar.stiffness +=
        weight * (twist ? material.shear_modulus : material.youngs_modulus) * size / element.length;
    bar.inertia[0] += inertia * (element.lumped_mass ? 0.5 : 1 - x);
    bar.inertia[1] += inertia * (element.lumped_mass ? 0.5 : x);
    if (!element.lumped_mass) bar.shared_inertia += inertia * x * (1 - x);
  }
  return bar;
}

}  // namespace rotordeck::rotor
