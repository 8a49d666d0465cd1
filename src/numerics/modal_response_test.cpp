#include "numerics/modal_response.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "formats/errors.hpp"
#include "numerics/condensation.hpp"

namespace rotordeck::numerics {
namespace {

using Eigen::MatrixXd;
using Vector = std::vector<double>;

MatrixXd diagonal(const Vector& values) {
  return Eigen::VectorXd::Map(values.data(), std::ssize(values)).asDiagonal();
}

MatrixXd congruence(const MatrixXd& matrix, const MatrixXd& mixing) {
  return mixing.transpose().lazyProduct(matrix).eval().lazyProduct(mixing);
}

Vector row(const MatrixXd& matrix, int i) {
  return {matrix.row(i).begin(), matrix.row(i).end()};
}

// The impulse response of a unit mass on a spring of 4; a damping of 4 is critical.
Transient oscillator(double damping) {
  return observe(modal_response({diagonal({1}), diagonal({damping}), diagonal({4})}, {.momentum = {1}}),
                 Vector{1});
}

MatrixXd random_matrix(std::mt19937& random, int size) {
  MatrixXd matrix(size, size);
  for (int i = 0; i < size * size; ++i) matrix.data()[i] = random() / 0x1p32 - 0.5;
  for (int i = 0; i < size; ++i) matrix(i, i) += 2;
  return matrix;
}

VibratingSystem random_system(std::mt19937& random, double damping) {
  return {congruence(diagonal({1, 2, 1, 3}), random_matrix(random, 4)),
          congruence(diagonal({damping, 0, damping, 0}), random_matrix(random, 4)),
          congruence(diagonal({5, 90, 700, 4000}), random_matrix(random, 4))};
}

Transient derivative(Transient history) {
  for (Exponential& term : history) term.amplitude *= term.exponent;
  return history;
}

Peak true_peak(const Transient& history, double end) {
  return continuous_peak(history, end).value_or(Peak{});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(modal_responses)

BOOST_AUTO_TEST_CASE(one_mass_matches_the_closed_forms_at_any_damping) {
  for (const double t : {0.1, 0.7, 3.0}) {
    BOOST_CHECK_CLOSE(value_at(oscillator(0), t), std::sin(2 * t) / 2, 1e-10);
    BOOST_CHECK_CLOSE(value_at(oscillator(2), t), std::exp(-t) * std::sin(std::sqrt(3) * t) / std::sqrt(3),
                      1e-10);
    BOOST_CHECK_CLOSE(value_at(oscillator(4), t), t * std::exp(-2 * t), 1e-6);
    BOOST_CHECK_CLOSE(value_at(oscillator(5), t), (std::exp(-t) - std::exp(-4 * t)) / 3, 1e-10);
  }
  BOOST_CHECK_EQUAL(oscillator(0)[0].exponent.real(), 0);
  const Peak critical = true_peak(oscillator(4), 10);
  BOOST_CHECK_CLOSE(critical.value, 0.5 / std::numbers::e, 1e-6);
  BOOST_CHECK_CLOSE(critical.time, 0.5, 1e-2);
}

BOOST_AUTO_TEST_CASE(a_repeated_eigenvalue_acts_as_one_oscillator) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    const MatrixXd mixing = random_matrix(random, 3);
    const VibratingSystem system{congruence(diagonal({1, 1, 1}), mixing),
                                 congruence(diagonal({2, 2, 2}), mixing),
                                 congruence(diagonal({4, 4, 4}), mixing)};
    const auto modes = modal_response(system, {.displacement = {1, -2, 3}});
    BOOST_CHECK_EQUAL(modes.size(), 3);
    const Transient history = observe(modes, Vector{1, 0, 0});
    const double angle = std::sqrt(3);
    BOOST_CHECK_CLOSE(value_at(history, 1), (std::cos(angle) + std::sin(angle) / angle) / std::numbers::e,
                      1e-8);
    BOOST_CHECK_CLOSE(envelope_at(history, 0), 2 / angle, 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(motion_obeys_its_equations_and_its_start) {
  std::mt19937 random(2);
  for (const double damping : {0.0, 0.1, 10.0, 1000.0}) {
    const VibratingSystem system = random_system(random, damping);
    const InitialState start{{1, 0, -1, 2}, {0, 3, 1, 0}};
    const auto modes = modal_response(system, start);
    for (int i = 0; i < 4; ++i) {
      const Transient momentum = derivative(observe(modes, row(system.mass, i)));
      BOOST_CHECK_SMALL(value_at(momentum, 0) - start.momentum[i], 1e-8);
      BOOST_CHECK_SMALL(value_at(observe(modes, row(diagonal({1, 1, 1, 1}), i)), 0) - start.displacement[i],
                        1e-10);
      BOOST_CHECK_SMALL(value_at(derivative(momentum), 0.3) +
                            value_at(derivative(observe(modes, row(system.damping, i))), 0.3) +
                            value_at(observe(modes, row(system.stiffness, i)), 0.3),
                        1e-7);
    }
  }
}

BOOST_AUTO_TEST_CASE(peaks_agree_with_dense_sampling) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const Transient history =
        observe(modal_response(random_system(random, trial % 3 * 0.5), {.momentum = {0, 0, 1, 1}}),
                Vector{0, 0, 1, 0});
    Peak dense;
    const Vector values = sample(history, 1e-4, 50000);
    for (int i = 0; i <= 50000; ++i) {
      if (std::abs(values[i]) > dense.value) dense = {std::abs(values[i]), i * 1e-4};
    }
    BOOST_CHECK_EQUAL(sampled_peak(history, 1e-4, 50000).time, dense.time);
    const Peak peak = true_peak(history, 5);
    BOOST_CHECK_GE(peak.value, dense.value * (1 - 1e-9));
    BOOST_CHECK_CLOSE(peak.value, dense.value, 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(pulses_match_the_closed_forms) {
  const auto response = [](double damping, double decay, double t) {
    const PulseResponse parts = pulse_response(oscillator(damping), decay);
    return value_at(parts.free, t) + value_at({parts.forced}, t);
  };
  const double t = 0.9;
  BOOST_CHECK_CLOSE(response(0, 0, t), (1 - std::cos(2 * t)) / 4, 1e-10);
  BOOST_CHECK_CLOSE(response(0, 3, t), (std::exp(-3 * t) - std::cos(2 * t) + 1.5 * std::sin(2 * t)) / 13,
                    1e-10);
  // The force decays at the rate of the slower overdamped mode.
  BOOST_CHECK_CLOSE(response(5, 1, t), t * std::exp(-t) / 3 - (std::exp(-t) - std::exp(-4 * t)) / 9, 1e-5);
}

BOOST_AUTO_TEST_CASE(condensation_is_exact_in_statics_and_stiff_in_dynamics) {
  std::mt19937 random(4);
  const VibratingSystem system = random_system(random, 0);
  const Condensation reduced = condense(system, std::vector{3, 0});
  const Eigen::VectorXd full =
      system.stiffness.llt().solve(Eigen::VectorXd::Unit(4, 1));  // a load on a slave
  const Eigen::VectorXd kept =
      reduced.system.stiffness.llt().solve(reduced.transformation.row(1).transpose());
  BOOST_CHECK_CLOSE(kept[0], full[3], 1e-9);
  BOOST_CHECK_CLOSE(kept[1], full[0], 1e-9);
  BOOST_CHECK_GT(modal_response(reduced.system, {})[0].eigenvalue.imag(),
                 modal_response(system, {})[0].eigenvalue.imag());
}

BOOST_AUTO_TEST_CASE(a_mechanism_is_refused) {
  BOOST_CHECK_THROW(modal_response({diagonal({1, 1}), diagonal({0, 0}), diagonal({1, 0})}, {}),
                    NumericalError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::numerics
