#include "geared/stability.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/sample_trains.hpp"

namespace rotordeck::geared {
namespace {

using boost::test_tools::tolerance;
using samples::isotropic;

// The driver's rotation obeys y'' + c y' + (a - 2 q cos 2t) y = 0; all else is held fast.
Train mathieu(double a, double q, double c = 0) {
  const double rpm = 2 / radians_per_second(10);
  const Bearing fast = {{isotropic(1e9, 1e9), isotropic(1e9, 1e9)}};
  Bearing free = fast;
  free.stiffness.rotation.zz = 0;
  free.damping.rotation.zz = c;
  Train train = {.lines = {{1, 0, rpm, {1}}, {0, 0, -rpm, {2}}},
                 .spans = {samples::span_of({{Part::disk, 1}, {Part::bearing, 1}}),
                           samples::span_of({{Part::bearing, 2}})},
                 .disks = {{8, 1, 1}},
                 .bearings = {free, fast},
                 .gears = {{.teeth = 10}},
                 .meshes = {{.level = 1, .sides = {{{1, 1}, {2, 1}}}}}};
  train.meshes[0].series[0][2].stiffness[2] = a;
  train.meshes[0].series[cosine_term(1)][2].stiffness[2] = -2 * q;
  return train;
}

Stability stability_of(const Train& train) {
  const Model model(train, Defects::none());
  return FloquetTest(model, FrequencyList(train)).at().at(0);
}

BOOST_AUTO_TEST_SUITE(stability)

// Abramowitz and Stegun, table 20.1. Stable strips run from a(n) to b(n + 1).
BOOST_AUTO_TEST_CASE(the_mathieu_equation_changes_at_its_characteristic_values) {
  struct Strip {
    double q, from, to;
  };
  for (const auto [q, from, to] : {Strip{1, -0.45513860, -0.11024882}, Strip{1, 1.85910807, 3.91702477},
                                   Strip{1, 4.37130098, 9.04773926}, Strip{5, -5.80004602, -5.79008060},
                                   Strip{5, 1.85818754, 2.09946045}, Strip{5, 7.44910974, 9.23632771}}) {
    BOOST_TEST_CONTEXT("q = " << q << ", a from " << from) {
      const double margin = 2e-5;
      BOOST_TEST(!stability_of(mathieu(from - margin, q)).stable());
      BOOST_TEST(stability_of(mathieu(from + margin, q)).stable());
      BOOST_TEST(stability_of(mathieu(to - margin, q)).stable());
      BOOST_TEST(!stability_of(mathieu(to + margin, q)).stable());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_weak_principal_resonance_grows_at_its_first_order_rate_until_damping_stops_it) {
  const double q = 0.02;
  BOOST_TEST(std::log(stability_of(mathieu(1, q)).multiplier) == std::numbers::pi * q / 2, tolerance(1e-3));
  BOOST_TEST(!stability_of(mathieu(1, q, 0.98 * q)).stable());
  BOOST_TEST(stability_of(mathieu(1, q, 1.02 * q)).stable());
}

BOOST_AUTO_TEST_CASE(free_rotation_and_undamped_modes_are_not_taken_for_growth) {
  Train train = samples::dissertation();
  train.bearings[0].damping = {};
  for (const double rpm : {0.2, 7.0, 100.0, 20'000.0}) {
    train.lines[0].rpm = rpm;
    train.lines[1].rpm = -rpm;
    Train steady = samples::with_corrected_series(train);
    steady.meshes[0].series.resize(1);
    BOOST_TEST(stability_of(steady).multiplier == 1, tolerance(1e-6));
  }
}

// Meissner's equation: over a period of two constant stiffnesses the multipliers have a closed form.
BOOST_AUTO_TEST_CASE(a_stepping_stiffness_grows_as_its_closed_form_however_high_the_mode) {
  int unstable = 0;
  for (const double a : {1.1, 4.0, 207.0, 211.0, 40'000.0, 40'200.0, 40'400.0, 40'600.0}) {
    const Train train = [a] {
      Train given = mathieu(a, 0.1 * a);
      given.meshes[0].series[0][0].stiffness[0] =
          1e-9;  // so that it has a stiffness along its line of action
      given.bearings[1].stiffness.rotation.zz = 1e15;
      return given;
    }();
    Model model(train, Defects::none());
    model.stepping = {{.jump = 0.6, .pieces = {{{1.2e-9, 1.2e-9}, {0.7e-9, 0.7e-9}}}}};
    const double first = std::sqrt(1.2 * a);
    const double second = std::sqrt(0.7 * a);
    const double x = 0.6 * std::numbers::pi * first;
    const double y = 0.4 * std::numbers::pi * second;
    const double half_trace = std::abs(std::cos(x) * std::cos(y) -
                                       (first / second + second / first) / 2 * std::sin(x) * std::sin(y));
    const Stability found = FloquetTest(model, FrequencyList(train)).at().at(0);
    BOOST_TEST(found.stable() == (half_trace <= 1), "a = " << a);
    if (half_trace <= 1) continue;
    ++unstable;
    BOOST_TEST(found.multiplier == half_trace + std::sqrt(half_trace * half_trace - 1), tolerance(1e-3));
  }
  BOOST_TEST(unstable >= 2);
}

BOOST_AUTO_TEST_CASE(a_run_up_bounds_the_principal_instability) {
  // With q = a / 10 the tongue is where a / ratio^2 lies between b1 and a1 (their series to q^3).
  const auto ratio_at = [](double sense) {
    double a = 1;
    for (int i = 0; i < 30; ++i) a = 1 + sense * a / 10 - a * a / 800 - sense * a * a * a / 64'000;
    return 1 / std::sqrt(a);
  };
  const Train train = mathieu(1, 0.1, 1e-4);
  const double rpm = train.lines[0].rpm;
  Options options = {.corrected = true};
  for (int i = 0; i <= 10; ++i) options.run_up.push_back(rpm * (0.8 + 0.04 * i));
  const RunUp run_up = analyse(train, SeriesSource::given, options).run_up.value_or(RunUp{});
  BOOST_REQUIRE(run_up.unstable.size() == 1);
  BOOST_TEST(run_up.unstable[0].from / rpm == ratio_at(1), tolerance(1e-4));
  BOOST_TEST(run_up.unstable[0].to / rpm == ratio_at(-1), tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(mesh_damping_gives_the_gears_own_mode_that_fraction_of_critical) {
  Train train = samples::dissertation();
  train.spans[0] = samples::span_of({{Part::disk, 1}, {Part::bearing, 1}});
  train.bearings[0] = {{isotropic(1e18, 1e18), isotropic(1e18, 0)}};
  train = samples::with_corrected_series(train);
  const MeshTable mean = train.meshes[0].series[0];
  const double natural = std::sqrt(2 * mean[2].stiffness[2] / train.disks[0].polar_inertia());
  // At resonance with an error e, the teeth deflect by e / (2 zeta).
  train.meshes[0].series = MeshSeries(5);
  train.meshes[0].series[0] = mean;
  train.meshes[0].sides[0].error = {1, natural / radians_per_second(1), 0, 1e-4};
  const Vibration vibration = analyse(train, SeriesSource::given, {.corrected = true, .damping_ratio = 0.05});
  const double force = line_stiffness(mean) * 1e-4 / 0.1 * std::hypot(1, 0.1);
  BOOST_TEST(mesh_force(vibration.model, vibration.states(), 0).largest_amplitude == force, tolerance(1e-6));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::geared
