#include "numerics/beam_element.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <functional>

namespace rotordeck::numerics {
namespace {

using Shape = std::function<ElementVector(double)>;

BeamElement example(double phi) {
  return {.length = 1.7,
          .bending_stiffness = 31,
          .mass_per_length = 2.3,
          .inertia_per_length = 0.4,
          .shear_ratio = phi};
}

// Checks `matrix` against the integral of weight * shape * shape^T; four Gauss points are exact for cubics.
void check_energy(const ElementMatrix& matrix, double weight, double length, const Shape& shape) {
  ElementMatrix integral{};
  for (const double inner : {-1.0, 1.0}) {
    for (const double side : {-1.0, 1.0}) {
      const ElementVector value = shape((1 + side * std::sqrt((3 - inner * 2 * std::sqrt(1.2)) / 7)) / 2);
      const double factor = weight * length * (18 + inner * std::sqrt(30.0)) / 72;
      for (int i = 0; i < 16; ++i) integral[i / 4][i % 4] += factor * value[i / 4] * value[i % 4];
    }
  }
  for (int i = 0; i < 16; ++i) BOOST_CHECK_SMALL(matrix[i / 4][i % 4] - integral[i / 4][i % 4], 1e-8);
}

ElementVector slope(const BeamElement& element, double fraction) {
  const double step = 1e-5;
  const ElementVector after = deflection_shape(element, fraction + step);
  ElementVector result = deflection_shape(element, fraction - step);
  for (int i = 0; i < 4; ++i) result[i] = (after[i] - result[i]) / (2 * step * element.length);
  return result;
}

// The slope less the shear strain, which is the end force over k G A.
ElementVector rotation(const BeamElement& element, double fraction) {
  const double compliance =
      element.shear_ratio * element.length * element.length / (12 * element.bending_stiffness);
  ElementVector result = slope(element, fraction);
  for (int i = 0; i < 4; ++i) result[i] -= compliance * stiffness_matrix(element)[2][i];
  return result;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(beam_element)

BOOST_AUTO_TEST_CASE(matrices_are_the_energies_of_the_shape_functions) {
  for (const double phi : {0.0, 0.3, 5.0}) {
    const BeamElement element = example(phi);
    check_energy(mass_matrix(element), element.mass_per_length, element.length,
                 [&](double at) { return deflection_shape(element, at); });
    check_energy(rotary_inertia_matrix(element), element.inertia_per_length, element.length,
                 [&](double at) { return rotation(element, at); });
    check_energy(axial_force_matrix(element, 3), 3, element.length,
                 [&](double at) { return slope(element, at); });
  }
}

BOOST_AUTO_TEST_CASE(cantilever_deflects_by_bending_plus_shear) {
  const double shear_stiffness = 90;
  BeamElement element = example(0);
  element.shear_ratio = shear_ratio(element.bending_stiffness, shear_stiffness, element.length);
  const ElementMatrix k = stiffness_matrix(element);
  const double tip = k[3][3] / (k[2][2] * k[3][3] - k[2][3] * k[3][2]);
  BOOST_CHECK_CLOSE(
      tip, std::pow(element.length, 3) / (3 * element.bending_stiffness) + element.length / shear_stiffness,
      1e-10);
}

BOOST_AUTO_TEST_CASE(rigid_rotation_needs_no_force) {
  const BeamElement element = example(0.8);
  for (const ElementVector& row : stiffness_matrix(element)) {
    BOOST_CHECK_SMALL(row[1] + row[2] * element.length + row[3], 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(sections_match_the_handbook) {
  const Section tube = circular_section(4, 2);
  BOOST_CHECK_CLOSE(tube.area, 3 * std::numbers::pi, 1e-12);
  BOOST_CHECK_CLOSE(tube.second_moment, std::numbers::pi * (256 - 16) / 64, 1e-12);
  BOOST_CHECK_CLOSE(cowper_coefficient(1, 0, 0.3), 6 * 1.3 / 8.8, 1e-12);
  BOOST_CHECK_CLOSE(cowper_coefficient(1, 1, 0.3), 2 * 1.3 / 4.9, 1e-12);  // the thin tube
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::numerics
