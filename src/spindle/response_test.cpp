#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "numerics/vibrating_system.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"

namespace rotordeck::spindle {
namespace {

using Vector = std::vector<double>;

constexpr Rules corrected{.corrected = true};

LatheDeck thesis_deck(double damping_factor) {
  LatheDeck deck{thesis_lathe(), 13, freedom_count, {100, 40}, 1, 3, 900};
  deck.lathe.front_damping *= damping_factor;
  deck.lathe.rear_damping *= damping_factor;
  return deck;
}

constexpr double step = 2e-8;
constexpr int steps = 20000;

// A second method that knows nothing of modes: leapfrog in tiny steps. Gives the history of one freedom.
Vector integrate(const numerics::VibratingSystem& system, const Vector& start, const Vector& impulse,
                 const Vector& force, double decay, int freedom) {
  using Eigen::VectorXd;
  const auto mass = numerics::checked_cholesky(system.mass);
  const Eigen::MatrixXd springs = mass.solve(system.stiffness), dashpots = mass.solve(system.damping);
  const VectorXd push = mass.solve(VectorXd::Map(force.data(), freedom_count));
  VectorXd velocity = mass.solve(VectorXd::Map(impulse.data(), freedom_count));
  VectorXd position = VectorXd::Map(start.data(), freedom_count);
  const auto kick = [&](double time) {
    const VectorXd resistance = springs * position + dashpots * velocity;
    velocity += step / 2 * (push * std::exp(-decay * time) - resistance);
  };
  Vector history{position[freedom - 1]};
  for (int n = 0; n < steps; ++n) {
    kick(n * step);
    position += step * velocity;
    kick((n + 1) * step);
    history.push_back(position[freedom - 1]);
  }
  return history;
}

void check_history(const numerics::Transient& history, const Vector& integrated) {
  const double size = *std::max_element(integrated.begin(), integrated.end());
  for (int n = 0; n <= steps; n += 500) {
    BOOST_CHECK_SMALL((numerics::value_at(history, n * step) - integrated[n]) / size, 1e-4);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(responses)

BOOST_AUTO_TEST_CASE(undamped_light_and_overdamped_spindles_agree_with_time_stepping) {
  const Vector none(freedom_count);
  for (const double damping : {0.0, 1.0, 100.0}) {
    const LatheDeck deck = thesis_deck(damping);
    const Motion impulse = forced_response(deck, Analysis::tvibi, corrected).motion;
    const numerics::VibratingSystem& system = *impulse.structure.full;
    const Vector load = impulse.structure.weights(deflection_of(3));
    BOOST_CHECK_EQUAL(oscillating(impulse.modes).size() < freedom_count, damping > 1);
    check_history(impulse.joints[1].history, integrate(system, none, load, none, 0, deflection_of(2)));
    check_history(forced_response(deck, Analysis::tvibe, corrected).motion.joints[1].history,
                  integrate(system, none, none, load, deck.pulse_decay, deflection_of(2)));

    const FreeVibration free = free_vibration(deck, Analysis::fvibc, corrected);
    check_history(
        numerics::observe(free.modes, load),
        integrate(*free.structure.full, free.initial_displacements, none, none, 0, deflection_of(3)));
  }
}

BOOST_AUTO_TEST_CASE(random_lathes_obey_reciprocity_and_no_sample_beats_the_peak) {
  std::mt19937 random(5);
  const auto between = [&](double low, double high) { return low + (high - low) * (random() / 0x1p32); };
  for (int trial = 0; trial < 10; ++trial) {
    LatheDeck deck = thesis_deck(between(0.2, 20));
    deck.lathe.workpiece_diameter = between(0.5, 5);
    deck.lathe.stiffness_ratio = between(0.1, 10);
    deck.lathe.rear_bearing_element = 6 + trial % 7;
    const Rules rules{true, {trial % 2 == 0, trial % 3 == 0}};
    const Motion from_3 = forced_response(deck, Analysis::tvibi, rules).motion;
    deck.load_point = 1;
    BOOST_CHECK_CLOSE(forced_response(deck, Analysis::tvibi, rules).motion.joints[2].peak.value,
                      from_3.joints[0].peak.value, 1e-6);
    for (const JointMotion& joint : from_3.joints) {
      BOOST_CHECK_LE(numerics::sampled_peak(joint.history, 1e-6, 400000).value,
                     joint.peak.value * (1 + 1e-8));
      BOOST_CHECK_EQUAL(std::abs(numerics::value_at(joint.history, joint.peak.time)), joint.peak.value);
    }
    BOOST_CHECK_CLOSE(true_peak(from_3).value, from_3.largest().peak.value, 1e-6);
  }
}

BOOST_AUTO_TEST_CASE(the_decay_time_is_null_without_damping_or_without_load) {
  BOOST_CHECK(!free_vibration(thesis_deck(0), Analysis::fvibc, corrected).decay_time);
  LatheDeck deck = thesis_deck(1);
  BOOST_CHECK(free_vibration(deck, Analysis::fvibc, corrected).decay_time);
  deck.forces = {0, 0};
  BOOST_CHECK(!free_vibration(deck, Analysis::fvibc, corrected).decay_time);
}

BOOST_AUTO_TEST_CASE(the_fit_takes_later_and_lower_samples_and_needs_six) {
  const std::vector<Sample> points = fit_points(Vector{5, 9, -20, 3, 7, 1, 2, 0});
  BOOST_REQUIRE_EQUAL(points.size(), 3);
  BOOST_CHECK_EQUAL(points[0].time, 0);
  BOOST_CHECK_EQUAL(points[1].time, 4 * history_step);
  BOOST_CHECK_EQUAL(points[2].value, 2);
  BOOST_CHECK(!fit_decay(points, 1));
  for (const double weight : {1e-300, 1.0, 1e300}) {
    const DecayLine line = fit_decay(fit_points(Vector{32, 16, 8, 4, 2, 1}), weight).value_or(DecayLine{});
    BOOST_CHECK_CLOSE(line.slope, -std::log(2) / history_step, 1e-9);
    BOOST_CHECK_CLOSE(line.intercept, std::log(32), 1e-9);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::spindle
