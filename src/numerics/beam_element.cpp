#include "numerics/beam_element.hpp"

namespace rotordeck::numerics {
namespace {

// A uniform element looks the same from both ends, which leaves six distinct entries. "Near" couples two
// freedoms of one end, "far" of opposite ends; rotations are taken times the length.
struct Entries {
  double deflection_near, deflection_far;
  double coupling_near, coupling_far;
  double rotation_near, rotation_far;
};

ElementMatrix mirrored(const Entries& entries, double scale, double length) {
  const double dn = scale * entries.deflection_near;
  const double df = scale * entries.deflection_far;
  const double cn = scale * entries.coupling_near * length;
  const double cf = scale * entries.coupling_far * length;
  const double rn = scale * entries.rotation_near * length * length;
  const double rf = scale * entries.rotation_far * length * length;
  return {{{dn, cn, df, cf}, {cn, rn, -cf, rf}, {df, -cf, dn, -cn}, {cf, rf, -cn, rn}}};
}

double square(double x) {
  return x * x;
}

}  // namespace

Section circular_section(double outer_diameter, double inner_diameter, double pi) {
  const double area = pi / 4 * (outer_diameter - inner_diameter) * (outer_diameter + inner_diameter);
  return {area, area * (square(outer_diameter) + square(inner_diameter)) / 16};
}

double cowper_coefficient(double outer_diameter, double inner_diameter, double poisson_ratio) {
  const double bore = square(inner_diameter / outer_diameter);
  const double wall = square(1 + bore);
  return 6 * (1 + poisson_ratio) * wall / ((7 + 6 * poisson_ratio) * wall + (20 + 12 * poisson_ratio) * bore);
}

double shear_ratio(double bending_stiffness, double shear_stiffness, double length) {
  return 12 * bending_stiffness / (shear_stiffness * square(length));
}

ElementMatrix stiffness_matrix(const BeamElement& element) {
  const double phi = element.shear_ratio;
  const double length = element.length;
  return mirrored({12, -12, 6, 6, 4 + phi, 2 - phi},
                  element.bending_stiffness / ((1 + phi) * length * length * length), length);
}

ElementMatrix mass_matrix(const BeamElement& element) {
  const double phi = element.shear_ratio;
  const Entries entries{.deflection_near = 312 + phi * (588 + 280 * phi),
                        .deflection_far = 108 + phi * (252 + 140 * phi),
                        .coupling_near = 44 + phi * (77 + 35 * phi),
                        .coupling_far = -(26 + phi * (63 + 35 * phi)),
                        .rotation_near = 8 + phi * (14 + 7 * phi),
                        .rotation_far = -(6 + phi * (14 + 7 * phi))};
  return mirrored(entries, element.mass_per_length * element.length / (840 * square(1 + phi)),
                  element.length);
}

ElementMatrix rotary_inertia_matrix(const BeamElement& element) {
  const double phi = element.shear_ratio;
  const double coupling = 3 - 15 * phi;
  return mirrored({36, -36, coupling, coupling, 4 + phi * (5 + 10 * phi), -1 + phi * (5 * phi - 5)},
                  element.inertia_per_length / (30 * element.length * square(1 + phi)), element.length);
}

ElementMatrix axial_force_matrix(const BeamElement& element, double tension) {
  const double phi = element.shear_ratio;
  const double shear = phi * (5 + 2.5 * phi);
  const double deflection = 36 + 12 * shear;
  return mirrored({deflection, -deflection, 3, 3, 4 + shear, -1 - shear},
                  tension / (30 * element.length * square(1 + phi)), element.length);
}

ElementVector deflection_shape(const BeamElement& element, double fraction) {
  const double phi = element.shear_ratio;
  const double rest = 1 - fraction;
  const double right = fraction * (fraction * (3 - 2 * fraction) + phi) / (1 + phi);
  const double bulge = element.length * fraction * rest / (1 + phi);
  return {1 - right, bulge * (rest + phi / 2), right, -bulge * (fraction + phi / 2)};
}

}  // namespace rotordeck::numerics
