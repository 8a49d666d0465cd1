#include "spindle/structure.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "numerics/vibrating_system.hpp"

namespace rotordeck::spindle {
namespace {

using std::numbers::pi;

// A stubby steel bar on simple supports, where shear and rotary inertia both matter.
constexpr double span = 20, diameter = 5, modulus = 30e6;
constexpr double area = pi * diameter * diameter / 4;
constexpr double second_moment = area * diameter * diameter / 16;
constexpr double shear_stiffness = 6 * 1.3 / 8.8 * modulus / 2.6 * area;

Structure simple_beam(int elements, const BeamTheory& theory) {
  Model model{.youngs_modulus = modulus, .theory = theory};
  model.segments.assign(elements, {span / elements, diameter, 0});
  model.supports.push_back({.element = elements, .stiffness = 1e16, .inner_share = 0});
  return {model, 0};
}

// The lower root of Timoshenko's frequency equation for a sine wave, with each term switched on or off.
double exact_frequency(int mode, const BeamTheory& theory) {
  const double wave = std::pow(mode * pi / span, 2);
  const double mass = steel_density * area, bending = modulus * second_moment;
  const double inertia = theory.rotary_inertia ? steel_density * second_moment : 0;
  const double compliance = theory.shear ? 1 / shear_stiffness : 0;
  const double a = mass * inertia * compliance;
  const double b = mass + (inertia + mass * bending * compliance) * wave;
  const double c = bending * wave * wave;
  return std::sqrt(2 * c / (b + std::sqrt(b * b - 4 * a * c)));
}

double stiffness_at(const Model& model, int joint) {
  return Structure(model, 0).full->stiffness(deflection_of(joint) - 1, deflection_of(joint) - 1);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(structure)

BOOST_AUTO_TEST_CASE(frequencies_match_euler_rayleigh_and_timoshenko) {
  for (const BeamTheory& theory : {BeamTheory{false, false}, {false, true}, {true, false}, {true, true}}) {
    const auto modes = simple_beam(40, theory).modes({});
    BOOST_CHECK_CLOSE(modes[0].eigenvalue.imag(), exact_frequency(1, theory), theory.shear ? 5e-3 : 1e-4);
    BOOST_CHECK_CLOSE(modes[1].eigenvalue.imag(), exact_frequency(2, theory), theory.shear ? 5e-2 : 1e-4);
  }
  BOOST_CHECK_LT(exact_frequency(1, {true, true}), 0.94 * exact_frequency(1, {}));
}

BOOST_AUTO_TEST_CASE(a_central_load_deflects_by_bending_plus_shear) {
  const Structure beam = simple_beam(4, {.shear = true});
  const Curve curve = deflection_curve(beam, beam.static_deflection(beam.weights(deflection_of(2))));
  for (std::size_t i = 1; curve.position[i] <= span / 2; ++i) {
    const double x = curve.position[i];
    const double bending = x * (3 * span * span - 4 * x * x) / (48 * modulus * second_moment);
    BOOST_CHECK_CLOSE(curve.deflection[i], bending + x / (2 * shear_stiffness), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(the_first_mode_is_a_half_sine) {
  const Structure beam = simple_beam(12, {});
  const Curve curve = mode_curve(beam, beam.modes({})[0]);
  for (std::size_t i = 0; i < curve.position.size(); ++i) {
    BOOST_CHECK_SMALL(curve.deflection[i] - std::sin(pi * curve.position[i] / span), 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(a_bearing_at_a_joint_acts_there_only_when_corrected) {
  const double joint_10 = 2 * design_pitch;
  const auto corrected = [](double x) { return stiffness_at(corrected_design_model({x, 1, 3}, {}), 10); };
  const auto historical = [](double x) {
    return stiffness_at(historical_design_model(station_at(x), 3), 10);
  };
  const double bearing = thesis_lathe().rear_stiffness, bare = corrected(20);
  for (const double x : {joint_10 - 1e-9, joint_10, joint_10 + 1e-9}) {
    BOOST_CHECK_CLOSE(corrected(x) - bare, bearing, 1e-6);
    BOOST_CHECK_SMALL(historical(x) - historical(20), 1e-6 * bearing);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::spindle
