// The harmonic balance against Runge-Kutta integration.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "tests/support/integrated_train.hpp"

namespace rotordeck::geared {
namespace {

using namespace samples;
using std::numbers::pi;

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

BOOST_AUTO_TEST_CASE(widened_lists_give_what_time_integration_gives) {
  const Train train = samples::with_corrected_series(reducer());
  const auto run = [&](Options options) {
    options.corrected = true;
    options.dashpot = dashpot;
    return analyse(train, SeriesSource::from_gears, options);
  };
  const Vibration converged = run({.auto_harmonics = true});
  const auto exact = integrate(converged.model.train, converged.frequencies());
  BOOST_TEST(!converged.unconverged);
  BOOST_TEST(worst_miss(converged, exact) < truncation_tolerance);
  BOOST_TEST(worst_miss(run({.harmonics = 48}), exact) < 2e-5);

  // The original's list is well off, and says by about how much.
  const Vibration plain = run({});
  const double miss = worst_miss(plain, exact);
  const double estimate = plain.truncation.value_or(Truncation{}).largest;
  BOOST_TEST(miss > 0.02);
  BOOST_TEST(estimate > 0.9 * miss);
  BOOST_TEST(estimate < 2 * miss);
}

}  // namespace
}  // namespace rotordeck::geared
