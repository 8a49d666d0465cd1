// Newton's method from a good guess, for functions that cost a pressure field and have no known bracket.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "formats/errors.hpp"

namespace rotordeck::rotor::bearings {

struct Residual {
  double value = 0;  // may be infinite
  double slope = 0;  // zero if unknown: the secant then stands in
};

// The root of a function that passes from negative to positive. The last call of `f` is at the result.
// No step is longer than 1, and once the root is bracketed none leaves the bracket.
template <class Function>
double rising_root(const Function& f, double x, double tolerance, const char* sought) {
  constexpr int most_steps = 200;
  constexpr int newton_steps = 12;  // if Newton's method is this slow, bisection takes over
  double low = -std::numeric_limits<double>::infinity();
  double high = -low;
  double last_x = x;
  double last_value = 0;
  for (int count = 0; count < most_steps; ++count) {
    auto [value, slope] = f(x);
    if (std::isnan(value)) break;
    if (slope == 0 && count > 0) slope = (value - last_value) / (x - last_x);
    if (!(slope > 0 && std::isfinite(slope))) slope = 1;
    (value < 0 ? low : high) = x;
    const double step = std::clamp(-value / slope, -1.0, 1.0);
    if (std::abs(step) <= tolerance || (high - low <= tolerance && std::isfinite(value))) return x;
    last_x = x;
    last_value = value;
    x += step;
    if (std::isfinite(high - low) && (x <= low || x >= high || count >= newton_steps)) x = (low + high) / 2;
  }
  throw NumericalError(std::string("the search for ") + sought + " does not converge");
}

}  // namespace rotordeck::rotor::bearings
