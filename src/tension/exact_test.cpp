#include "tension/exact.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "numerics/roots.hpp"
#include "tension/modal_sum.hpp"

namespace rotordeck::tension {
namespace {

using std::numbers::pi;

template <class Values>
double greatest_difference(const Values& a, const Values& b) {
  double difference = 0;
  double size = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    difference = std::max(difference, std::abs(a[i] - b[i]));
    size = std::max(size, std::abs(b[i]));
  }
  return difference / size;
}

// Pinned ends, constant tension and an eccentricity of 1 up to `edge`, in closed form: the operator factors
// into two of second order, and each has a known Green's function.
Whirl step_response(double h, Complex inertia, double k, double edge) {
  const Complex root = std::sqrt(h * h + 4.0 * inertia);
  const auto second_order = [&](Complex s, double x) {  // f'' - s f = step
    const Complex r = std::sqrt(s);
    const auto free_space = [&](double at) {
      return (at < edge ? 2.0 - std::exp(r * (at - edge)) : std::exp(r * (edge - at))) / (-2.0 * s);
    };
    const auto from_end = [&](double d) {
      return (std::exp(-r * d) - std::exp(r * (d - 2))) / (1.0 - std::exp(-2.0 * r));
    };
    return free_space(x) - free_space(0) * from_end(x) - free_space(1) * from_end(1 - x);
  };
  const Complex large = (h + root) / 2.0;
  const Complex small = -inertia / large;
  Whirl whirl;
  for (int i = 0; i < station_count; ++i) {
    const Complex a = second_order(large, station_place(i));
    const Complex b = second_order(small, station_place(i));
    whirl.deflection[i] = k * (a - b) / root;
    whirl.bending[i] = k * (large * a - small * b) / root;
  }
  return whirl;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(exact)

BOOST_AUTO_TEST_CASE(a_pinned_shaft_matches_equation_5_51) {
  for (const double h : {-9.8, 0.0, 2.16, 1e4, 1e10}) {
    const FreeVibration vibration(Beam{0, h, true});
    const auto roots = vibration.roots(50);
    for (int n = 1; n <= 50; ++n) {
      const double k = n * pi;
      BOOST_CHECK_CLOSE_FRACTION(roots.at(n - 1), k * k * std::sqrt(1 + h / (k * k)), 1e-10);
    }
    const Shape sine = sine_mode(Beam{0, h, true}, 7).shape;
    const Shape shape = relative(vibration.shape(roots[6], station_count));
    BOOST_CHECK_SMALL(greatest_difference(shape.deflection, sine.deflection), 1e-7);
    BOOST_CHECK_SMALL(greatest_difference(shape.curvature, sine.curvature), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(a_clamped_shaft_under_constant_tension_matches_its_frequency_equation) {
  BOOST_CHECK_CLOSE_FRACTION(constant_tension_root(0, 1).value_or(0), 3.9266023120 * 3.9266023120, 1e-10);
  BOOST_CHECK(!constant_tension_root(-20.2, 2));
  for (const double h : {-20.0, -11.0, 0.0, 130.0, 1e6, 1e12, 1e18}) {
    const auto roots = FreeVibration(Beam{0, h}).roots(30);
    for (int n = 1; n <= 30; ++n) {
      BOOST_CHECK_CLOSE_FRACTION(roots.at(n - 1), constant_tension_root(h, n).value_or(0), 1e-9);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_very_long_shaft_tends_to_the_hanging_cable) {
  const Beam beam{1e17, 1e16};
  const auto cable = [&](double q) {
    const double bottom = 2 * q * std::sqrt(beam.tension(0)) / beam.g;
    const double top = 2 * q * std::sqrt(beam.tension(1)) / beam.g;
    return std::cyl_bessel_j(0, bottom) * std::cyl_neumann(0, top) -
           std::cyl_bessel_j(0, top) * std::cyl_neumann(0, bottom);
  };
  for (const double q : FreeVibration(beam).roots(10)) {
    BOOST_CHECK_CLOSE_FRACTION(q, numerics::find_root(cable, 0.98 * q, 1.02 * q), 1e-7);
  }
}

BOOST_AUTO_TEST_CASE(buckling_sets_in_at_the_handbook_loads) {
  // Euler's columns, and a clamped and pinned one under its own weight (Timoshenko and Gere: 52.5 EI/L^2).
  for (const Beam& limit : {Beam{0, -pi * pi, true}, Beam{0, -20.1907}, Beam{52.5, -52.5}}) {
    for (const double share : {0.999, 1.001, 1e15}) {
      BOOST_CHECK_EQUAL(FreeVibration(Beam{share * limit.g, share * limit.h, limit.pinned_bottom}).buckles(),
                        share > 1);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_thin_heavy_disc_acts_as_a_point_mass) {
  const double half = 0x1p-27;
  const Beam beam{0, 0, true, 0, {{0.5 - half, 0.5 + half, 0, 0, 1e7 / (2 * half)}}};
  BOOST_CHECK_CLOSE_FRACTION(FreeVibration(beam).roots(1).at(0), std::sqrt(48 / (1e7 + 17.0 / 35)), 1e-9);
}

BOOST_AUTO_TEST_CASE(the_response_to_a_step_matches_the_closed_form_in_thin_layers_too) {
  for (const double h : {0.0, 40.0, 1e5, 1e9}) {
    for (const double edge : {0.3, 0.3001, 0.5 + 1e-11}) {
      for (const double waves : {2.0, 23.0, 150.0}) {
        const double k = waves * waves * (waves * waves + h);
        const Whirl whirl = DirectResponse(Beam{0, h, true, 0.4, {{0, edge, 1, 1}, {0.5, 1, 0, 0}}})(k, 0.02);
        const Whirl expected = step_response(h, k * Complex{1.4, -0.02}, k, edge);
        BOOST_CHECK_SMALL(greatest_difference(whirl.deflection, expected.deflection), 1e-7);
        BOOST_CHECK_SMALL(greatest_difference(whirl.bending, expected.bending), 1e-6);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_sum_of_sine_modes_converges_to_the_direct_response) {
  const Beam beam{
      0, 30, true, 0.3, {{0.1, 0.55, {0, 0.5}, {1, -0.5}}}, {{0, {6, 1}, -12, {0, 2}, {0, -3}, 6}}};
  std::vector<BasisMode> modes;
  for (int n = 1; n <= 2000; ++n) modes.push_back(sine_mode(beam, n));
  const Whirl sum = modal_sum(beam, modes, 5000, 0.1);
  const Whirl direct = DirectResponse(beam)(5000, 0.1);
  BOOST_CHECK_SMALL(greatest_difference(sum.deflection, direct.deflection), 1e-8);
  BOOST_CHECK_SMALL(greatest_difference(sum.bending, direct.bending), 1e-5);
  BOOST_CHECK_CLOSE_FRACTION(sum.drag_amplitude, direct.drag_amplitude, 1e-5);
}

BOOST_AUTO_TEST_CASE(the_series_and_the_elements_agree_on_random_shafts) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const Beam beam{static_cast<double>(random() % 1500), static_cast<double>(random() % 200)};
    const FreeVibration vibration(beam);
    const auto roots = vibration.roots(6);
    std::size_t found = 0;
    for (const auto& point : scan_series(beam, {250, 50, 10000, 6}).points) {
      if (point.root) BOOST_CHECK_CLOSE_FRACTION(point.root->q, roots.at(found++), 1e-10);
    }
    BOOST_CHECK_EQUAL(found, 6);
    auto series = relative(series_mode(beam, 250, roots[5]).shape).curvature;
    for (double& y : series) y = -y;  // the series starts downward
    BOOST_CHECK_SMALL(
        greatest_difference(relative(vibration.shape(roots[5], station_count)).curvature, series), 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(the_series_keeps_its_digits_where_104_bits_are_lost) {
  const double q = constant_tension_root(0, 25).value_or(0);  // the terms reach 1e34
  BOOST_CHECK_SMALL(frequency_function(Beam{}, 400, q), 1e-12);
  BOOST_CHECK_LT(
      frequency_function(Beam{}, 400, q * (1 - 1e-9)) * frequency_function(Beam{}, 400, q * (1 + 1e-9)), 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::tension
