#include "geared/response.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "formats/errors.hpp"
#include "tests/support/sample_trains.hpp"

namespace rotordeck::geared {
namespace {

using boost::test_tools::tolerance;
using samples::isotropic;

Vibration corrected(const Train& train) {
  return original_list_response(samples::with_corrected_series(train));
}

Phasor at(const Vibration& vibration, std::size_t frequency, Cut cut, Variable variable) {
  return state_at(vibration.model, vibration.states(), frequency, cut)[variable];
}

std::string refusal(const Train& train) {
  try {
    corrected(train);
  } catch (const FieldError& error) {
    return error.what();
  }
  return {};
}

BOOST_AUTO_TEST_SUITE(response)

BOOST_AUTO_TEST_CASE(a_jeffcott_rotor_whirls_forward_with_its_closed_form_radius) {
  for (const double rpm : {900.0, -2500.0}) {
    const Shaft half = {10, 1, 30e6, 11.5e6};
    const Disk disk = {0.1, 8, 1, 0.002, 0, 0.7};
    const double k = 1 / (std::pow(20, 3) / (48 * 30e6 * half.second_moment()) + 1 / 2e5);
    const Vibration vibration = corrected(
        {.lines = {{.rpm = rpm, .spans = {1}}},
         .spans = {samples::span_of(
             {{Part::bearing, 1}, {Part::shaft, 1}, {Part::disk, 1}, {Part::shaft, 1}, {Part::bearing, 1}})},
         .shafts = {half},
         .disks = {disk},
         .bearings = {{.stiffness = {isotropic(1e5, 1e5)}}}});
    const double omega = radians_per_second(rpm);
    const double radius = disk.mass * disk.eccentricity * omega * omega / (k - disk.mass * omega * omega);
    const double t = 0.013;
    const Phasor turn = std::polar(1.0, std::abs(omega) * t);
    BOOST_TEST((at(vibration, 1, {0, 2}, wx) * turn).real() == radius * std::sin(omega * t - 0.7),
               tolerance(1e-11));
    BOOST_TEST((at(vibration, 1, {0, 2}, wy) * turn).real() == -radius * std::cos(omega * t - 0.7),
               tolerance(1e-11));
    BOOST_TEST(at(vibration, 0, {0, 2}, wy).real() == -disk.mass * gravity / k, tolerance(1e-12));
  }
}

// A product of transfer matrices would grow as fast as this wave decays, and keep no digit of it.
BOOST_AUTO_TEST_CASE(a_wave_dies_away_along_a_fast_shaft_at_the_rate_of_a_periodic_chain) {
  const Train train = samples::long_shaft(8, 60'000);
  const Vibration vibration = corrected(train);
  const Shaft& shaft = train.shafts[0];
  const double spring = shaft.shear_modulus * shaft.polar_moment() / shaft.length;
  const double b = 2 - train.disks[0].polar_inertia() * std::pow(radians_per_second(60'000), 2) / spring;
  const double ratio = 2 / (b - std::sqrt(b * b - 4));  // the small root of r + 1 / r = b
  for (std::size_t cell = 0; cell < 6; ++cell) {
    const Phasor next =
        at(vibration, 1, {0, 2 * cell + 4}, theta_z) / at(vibration, 1, {0, 2 * cell + 2}, theta_z);
    BOOST_TEST(next.real() == ratio, tolerance(1e-12));
  }
  BOOST_TEST(std::pow(ratio, 8) < 1e-30);
}

BOOST_AUTO_TEST_CASE(bearings_may_be_as_good_as_rigid) {
  Train train = samples::dissertation();
  const auto torsion_with = [&](double stiffness) {
    train.bearings[0].stiffness = {isotropic(stiffness, stiffness), isotropic(stiffness, 0)};
    return std::abs(at(corrected(train), 2, {0, 7}, theta_z));
  };
  BOOST_TEST(torsion_with(1e30) == torsion_with(1e16), tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(a_series_of_full_rank_gives_the_response_of_the_one_it_was_rounded_from) {
  const Train exact = samples::with_corrected_series(samples::dissertation());
  Train rounded = exact;
  rounded.meshes[0].series[1][0].stiffness[1] *= 1 + 1e-7;
  rounded.meshes[0].series[2][4].stiffness[3] *= 1 - 1e-7;
  BOOST_TEST(varying_directions(exact.meshes[0].series).size() == 1);
  BOOST_TEST(varying_directions(rounded.meshes[0].series).size() == 5);
  const auto torsion = [](const Train& train) {
    return std::abs(at(analyse(train, SeriesSource::given, {.corrected = true}), 2, {0, 7}, theta_z));
  };
  BOOST_TEST(torsion(rounded) == torsion(exact), tolerance(1e-7));
}

BOOST_AUTO_TEST_CASE(the_ground_spring_takes_an_unbalanced_torque_however_stiff_the_teeth) {
  Train train = samples::dissertation();
  train.gears = {samples::steel_gear(40, 0.5, 20), samples::steel_gear(80, 0.5, 20)};
  train.meshes[0].sides[1].gear = 2;
  train.bearings[0].damping = {};
  train.lines = {{0, 15'000, 100, {0, 1}}, {0, 10'000, -50, {0, 1}}};
  const Vibration vibration = analyse(samples::with_corrected_series(train), SeriesSource::given, {});
  BOOST_TEST(at(vibration, 0, {0, 7}, theta_z).real() == 10'000 / ground_spring_rate, tolerance(1e-12));
  BOOST_TEST(at(vibration, 0, {1, 7}, theta_z).real() == -5'000 / ground_spring_rate, tolerance(1e-6));
}

BOOST_AUTO_TEST_CASE(the_motion_that_nothing_holds_is_named) {
  const auto names = [](const Train& train, std::string_view words) {
    const std::string message = refusal(train);
    BOOST_TEST(message.find(words) != std::string::npos, message);
  };
  const auto with_rates = [](const BearingRates& stiffness) {
    Train train = samples::long_shaft(2, 1000);
    train.bearings[0].stiffness = stiffness;
    return train;
  };
  names(with_rates({isotropic(1, 0), isotropic(1, 0)}), "line 1 against axial");
  names(with_rates({{0, 0, 0, 1, 1}, isotropic(1, 0)}), "line 1 against horizontal");
  names(with_rates({{1, 0, 0, 0, 1}, isotropic(1, 0)}), "line 1 against vertical");
  names(with_rates({isotropic(1, 1), {.yy = 1}}), "line 1 against tilting about x");
  names(with_rates({isotropic(1, 1), {.xx = 1}}), "line 1 against tilting about y");
  Train train = samples::dissertation();
  train.lines.push_back(train.lines[0]);
  train.lines[2].spans = {1};
  names(train, "line 3 against rotation");
  train = samples::dissertation();
  train.disks[0].mass = train.bearings[0].damping.rotation.zz = 0;
  names(train, "line 1 against torsional vibration");
}

BOOST_AUTO_TEST_CASE(a_mesh_can_be_what_holds_a_line) {
  Train train = samples::dissertation();
  train.meshes[0].angle = 160;  // the line of action is horizontal
  train.bearings[0].stiffness.rotation.zz = 1e4;
  train.bearings.push_back(train.bearings[0]);
  train.bearings[1].stiffness.translation.xx = 0;
  train.spans.push_back(samples::span_of({{Part::disk, 1}, {Part::bearing, 2}}));
  train.lines[1].spans[1] = 2;
  BOOST_TEST(refusal(train) == "");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::geared
