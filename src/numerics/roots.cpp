#include "numerics/roots.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <utility>

namespace rotordeck::numerics {
namespace {

// Both methods fall back on halving, so this is only reached by a function that returns NaN.
constexpr std::uintmax_t most_evaluations = 500;

}  // namespace

double find_root(const ScalarFunction& f, Sample a, Sample b, double relative_tolerance) {
  if (a.value == 0) return a.x;
  if (b.value == 0) return b.x;
  const bool changes_sign = (a.value < 0 && b.value > 0) || (a.value > 0 && b.value < 0);
  if (!changes_sign) throw std::invalid_argument("the interval does not bracket a root");
  if (a.x == b.x) return a.x;
  if (a.x > b.x) std::swap(a, b);

  const double tolerance = std::max(relative_tolerance, 4 * std::numeric_limits<double>::epsilon());
  const auto narrow_enough = [tolerance](double low, double high) {
    return high - low <= tolerance * std::max(std::abs(low), std::abs(high));
  };
  std::uintmax_t evaluations = most_evaluations;
  const auto [low, high] =
      boost::math::tools::toms748_solve(std::cref(f), a.x, b.x, a.value, b.value, narrow_enough, evaluations);
  return low + (high - low) / 2;
}

double find_root(const ScalarFunction& f, double a, double b, double relative_tolerance) {
  return find_root(f, Sample{a, f(a)}, Sample{b, f(b)}, relative_tolerance);
}

Sample find_minimum(const ScalarFunction& f, double lower, double upper) {
  // Boost's tolerance is partly absolute, so the search runs on the unit interval.
  const auto place = [=](double fraction) { return lower + fraction * (upper - lower); };
  std::uintmax_t evaluations = most_evaluations;
  const auto [fraction, value] = boost::math::tools::brent_find_minima(
      [&](double t) { return f(place(t)); }, 0.0, 1.0, std::numeric_limits<double>::digits / 2, evaluations);
  return {place(fraction), value};
}

}  // namespace rotordeck::numerics
