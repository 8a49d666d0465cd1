// The harmonic balance against Runge-Kutta integration.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/integrated_train.hpp"

namespace rotordeck::geared {
namespace {

using namespace samples;

// The largest miss at any frequency, as a share of the largest motion of its kind there.
double worst_miss(const Vibration& vibration, const std::vector<std::array<Phasor, motions>>& exact) {
  double worst = 0;
  for (std::size_t f = 0; f < exact.size(); ++f) {
    std::array<double, 2> misses{};
    std::array<double, 2> sizes{};
    for (std::size_t i = 0; i < motions; ++i) {
      const Phasor found =
          state_at(vibration.model, vibration.states(), f, {i / 3, 0})[std::array{wx, wy, theta_z}[i % 3]];
      const std::size_t kind = i % 3 / 2;
      misses[kind] = std::max(misses[kind], std::abs(found - exact[f][i]));
      sizes[kind] = std::max(sizes[kind], std::abs(exact[f][i]));
    }
    worst = std::max({worst, misses[0] / sizes[0], misses[1] / sizes[1]});
  }
  return worst;
}

Vibration run_reducer(Options options) {
  options.corrected = true;
  options.dashpot = dashpot;
  return analyse(samples::with_corrected_series(reducer()), SeriesSource::from_gears, options);
}

BOOST_AUTO_TEST_CASE(widened_lists_give_what_time_integration_of_the_same_series_gives) {
  const Vibration settled = run_reducer({.stiffness_harmonics = 4});
  const FrequencyList& list = settled.frequencies();
  const auto exact = integrate({settled.model.train}, list, list.original_size()).phasors;
  BOOST_TEST(settled.unconverged.empty());
  BOOST_TEST(worst_miss(settled, exact) < truncation_tolerance);
  BOOST_TEST(worst_miss(run_reducer({.harmonics = 48}), exact) < 2e-5);
}

BOOST_AUTO_TEST_CASE(the_default_gives_what_time_integration_of_the_stepping_stiffness_gives) {
  const Vibration converged = run_reducer({});
  const FrequencyList& list = converged.frequencies();
  auto [exact, forces] = integrate({converged.model.train, converged.model.stepping}, list, list.size());
  const Truncation stated = converged.truncation.value_or(Truncation{});
  BOOST_TEST(converged.unconverged.empty());

  double largest = 0;
  double miss = 0;
  for (std::size_t f = 1; f < list.size(); ++f) {
    if (list[f].omega > 2e5) continue;  // the steps of the integration are a radian long there
    for (std::size_t line = 0; line < 3; ++line) {
      const Phasor found = state_at(converged.model, converged.states(), f, {line, 0})[theta_z];
      largest = std::max(largest, std::abs(found));
      miss = std::max(miss, std::abs(found - exact[f][3 * line + 2]));
    }
  }
  BOOST_TEST_MESSAGE("torsion at " << list.size() << " frequencies: " << miss / largest << ", stated "
                                   << stated.overall);
  BOOST_TEST(miss / largest < stated.overall);
  for (std::size_t m = 0; m < forces.size(); ++m) {
    const auto [least, greatest] = converged.force_ranges[m];
    BOOST_TEST_MESSAGE("force " << least << " to " << greatest << ", integrated " << forces[m].least << " to "
                                << forces[m].greatest);
    BOOST_TEST(std::abs(least - forces[m].least) < 0.01 * greatest);
    BOOST_TEST(std::abs(greatest - forces[m].greatest) < 0.01 * greatest);
  }
  exact.resize(list.original_size());
  BOOST_TEST_MESSAGE("the original's frequencies: " << worst_miss(converged, exact) << ", stated "
                                                    << stated.largest);
  BOOST_TEST(worst_miss(converged, exact) < stated.largest);

  // The original's list is well off, and says by about how much.
  const Vibration plain = run_reducer({.original_list = true});
  const double plain_miss = worst_miss(plain, exact);
  const std::vector<double> errors = plain.truncation.value_or(Truncation{{0}}).errors;
  const double estimate = *std::max_element(errors.begin(), errors.end());
  BOOST_TEST(plain_miss > 0.02);
  BOOST_TEST(estimate > 0.9 * plain_miss);
  BOOST_TEST(estimate < 2 * plain_miss);
}

}  // namespace
}  // namespace rotordeck::geared
