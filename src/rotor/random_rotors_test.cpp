// Seeded random rotors: the fast path against the dense solution, and against itself.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/analyses/onset.hpp"
#include "rotor/analyses/speed_map.hpp"
#include "rotor/analyses/statics.hpp"
#include "rotor/solvers/lanes.hpp"
#include "rotor/solvers/spectrum.hpp"
#include "tests/support/dense_rotor.hpp"
#include "tests/support/random_rotor.hpp"

namespace rotordeck::rotor {
namespace {

using boost::test_tools::tolerance;
using samples::RandomRotor, samples::rotors, samples::top_speed;

// Below this the dense solution cannot tell a mode from rigid-body motion.
constexpr double slowest = 0.5;

bool wanted(Complex s, double max_frequency) {
  return s.imag() > slowest && s.imag() <= max_frequency &&
         std::abs(s.real()) < s.imag() * 10 / (2 * std::numbers::pi);
}

std::vector<Complex> dense_eigenvalues(const Rotor& rotor, double speed, double max_frequency) {
  std::vector<Complex> values;
  for (const auto& mode : dense_modes(rotor, speed)) {
    if (wanted(mode.value, max_frequency)) values.push_back(mode.value);
  }
  return values;
}

// Removes the nearest of `values` and returns its relative distance.
double take_nearest(std::vector<Complex>& values, Complex s) {
  BOOST_REQUIRE(!values.empty());
  const auto nearest = std::min_element(
      values.begin(), values.end(), [&](Complex a, Complex b) { return std::abs(a - s) < std::abs(b - s); });
  const double distance = std::abs(*nearest - s) / std::max(std::abs(s), 100.0);
  values.erase(nearest);
  return distance;
}

BOOST_AUTO_TEST_CASE(modes_are_those_of_the_dense_solution) {
  for (int seed = 0; seed < rotors(120); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomRotor random(seed, 14);
    if (seed % 3 == 2) random.add_fluid_mass_and_shaft_damping();
    const double speed = seed % 4 == 0 ? 0 : random.between(0, top_speed);
    const double max_frequency = seed % 10 == 1 ? 1e5 : 5000;
    std::vector<Complex> dense = dense_eigenvalues(random.rotor, speed, max_frequency);
    for (const DampedMode& mode : modes_up_to(assemble(random.rotor), speed, max_frequency, 10).modes) {
      if (wanted(mode.eigenvalue, max_frequency)) BOOST_TEST(take_nearest(dense, mode.eigenvalue) < 1e-6);
    }
    BOOST_TEST(dense.empty());
  }
}

BOOST_AUTO_TEST_CASE(response_is_that_of_the_dense_solution) {
  for (int seed = 0; seed < rotors(100); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomRotor random(seed, 14);
    if (seed % 3 == 2) random.add_fluid_mass_and_shaft_damping();
    const System system = assemble(random.rotor);
    const std::vector nodes{0, system.nodes() / 2, system.nodes() - 1};
    const std::vector<double> speeds = Range{100, top_speed}.divide(5);
    for (const Response& response : unbalance_response({system, random.rotor.unbalances, nodes}, speeds, 1)) {
      const std::vector<Orbit> dense = dense_response(random.rotor, response.speed);
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        BOOST_TEST(std::abs(response.nodes[i].x - dense[nodes[i]].x) < 1e-7 * response.largest);
        BOOST_TEST(std::abs(response.nodes[i].y - dense[nodes[i]].y) < 1e-7 * response.largest);
      }
    }
  }
}

// On a fine grid, the number of dense modes below the spin speed changes only at the critical speeds found.
BOOST_AUTO_TEST_CASE(no_critical_speed_is_missed_or_false) {
  for (int seed = 0; seed < rotors(16); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Rotor rotor = RandomRotor(seed, 5).rotor;
    const auto criticals = critical_speeds(assemble(rotor), {{0, top_speed}}, 1);
    for (const auto& [speed, mode, order] : criticals) {
      std::vector<Complex> dense = dense_eigenvalues(rotor, speed, 2 * speed);
      BOOST_TEST(take_nearest(dense, {mode.eigenvalue.real(), speed}) < 1e-6);
    }
    std::vector<Complex> before;
    const double step = top_speed / 100;
    for (const double speed : Range{step, top_speed}.divide(100)) {
      const std::vector<Complex> now = dense_eigenvalues(rotor, speed, 1e9);
      if (speed > step && now.size() == before.size()) {
        int crossed = 0;
        for (std::size_t k = 0; k < now.size(); ++k)
          crossed += (now[k].imag() < speed) != (before[k].imag() < speed - step);
        const auto found =
            std::count_if(criticals.begin(), criticals.end(), [&](const ModeAtSpeed& critical) {
              return critical.speed > speed - step && critical.speed <= speed;
            });
        BOOST_TEST((found >= crossed && (found - crossed) % 2 == 0),
                   found << " for " << crossed << " below " << speed);
      }
      before = now;
    }
  }
}

BOOST_AUTO_TEST_CASE(the_dense_solution_is_stable_below_the_onset_and_not_above) {
  for (int seed = 0; seed < rotors(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Rotor rotor = RandomRotor(seed, 5).rotor;
    const auto least_log_dec = [&](double speed) {
      double least = 1;
      for (const Complex s : dense_eigenvalues(rotor, speed, 3000)) {
        if (s.imag() > 10) least = std::min(least, DampedMode{s}.log_dec());
      }
      return least;
    };
    const auto onset = instability_onset(assemble(rotor), {{0, top_speed}, 3000}, 1).first_unstable;
    if (onset) BOOST_TEST(least_log_dec(onset->speed + 0.01) < 0);
    if (onset && onset->speed == 0) continue;
    for (const double speed : Range{0, onset ? 0.999 * onset->speed : top_speed}.divide(20)) {
      BOOST_TEST(least_log_dec(speed) > -1e-5);
    }
  }
}

BOOST_AUTO_TEST_CASE(branches_are_true_modes_whatever_the_grid_and_their_number) {
  for (int seed = 0; seed < rotors(24); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Rotor rotor = RandomRotor(seed, 8).rotor;
    const System system = assemble(rotor);
    const Campbell fine = campbell_diagram(system, {{0, top_speed}, 36, 8}, 1);
    const Campbell coarse = campbell_diagram(system, {{0, top_speed}, 6, 3}, 1);
    for (int point = 0; point < 6; ++point) {
      std::vector<Complex> dense;
      for (const auto& mode : dense_modes(rotor, coarse.speeds[point])) dense.push_back(mode.value);
      for (std::size_t k = 0; k < fine.branches.size(); ++k) {
        const auto& mode = fine.branches[k][7 * point];
        if (mode) BOOST_TEST(take_nearest(dense, mode->eigenvalue) < 1e-6);
        // Where a branch ends it is on its way to the real axis.
        if (!mode && point > 0 && fine.branches[k][7 * point - 1])
          BOOST_TEST(fine.branches[k][7 * point - 1]->log_dec() > 10);
        if (k >= coarse.branches.size() || !coarse.branches[k][0]) continue;  // it begins later
        const auto& other = coarse.branches[k][point];
        BOOST_REQUIRE(mode.has_value() == other.has_value());
        if (mode && other) BOOST_TEST(mode->frequency() == other->frequency(), tolerance(1e-6));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(no_peak_of_a_fine_sweep_is_missed) {
  for (int seed = 0; seed < rotors(30); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Rotor rotor = RandomRotor(seed, 8).rotor;
    const ResponseRequest request{{1}, Range{0, top_speed}.divide(1501)};
    const auto results = analyse_unbalance(assemble(rotor), rotor, request, 1);
    const auto height = [&](int i) { return results.at_speeds[i].nodes[0].major(); };
    for (int i = 20; i < 1480; ++i) {
      bool summit = height(i) > 1.01 * std::max(height(i - 20), height(i + 20));
      for (int k = i - 20; k <= i + 20; ++k) summit = summit && height(k) <= height(i);
      if (!summit) continue;
      BOOST_TEST(std::any_of(results.peaks.begin(), results.peaks.end(),
                             [&](const ResponsePeak& peak) {
                               return std::abs(peak.speed - i) < 1 &&
                                      (peak.undamped || peak.major >= height(i));
                             }),
                 "near " << i);
    }
  }
}

BOOST_AUTO_TEST_CASE(neither_threads_nor_vector_instructions_change_a_bit) {
  const Rotor rotor = samples::two_disks(12);
  const System system = assemble(rotor);
  const Range range{0, 1000};
  const auto figures = [&](unsigned threads) {
    const Campbell diagram = campbell_diagram(system, {.range = range, .points = 20, .modes = 6}, threads);
    const UnbalanceResults unbalance =
        analyse_unbalance(system, rotor, {.nodes = {4}, .speeds = range.divide(300)}, threads);
    std::vector<double> all;
    for (const auto& mode : diagram.branches.back()) all.push_back(mode ? mode->log_dec() : 0);
    for (const auto& critical : critical_speeds(system, {.range = range}, threads))
      all.push_back(critical.speed);
    for (const auto& response : unbalance.curve) all.push_back(response.nodes[0].major());
    return all;
  };
  const std::vector<double> usual = figures(1);
  BOOST_CHECK(figures(3) == usual);
  const bool available = std::exchange(use_avx2(), false);
  BOOST_CHECK(figures(1) == usual);
  use_avx2() = available;
}

}  // namespace
}  // namespace rotordeck::rotor
