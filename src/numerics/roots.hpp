// Roots and minima of a function of one variable, inside a bracket (Boost.Math).
#pragma once

#include <functional>

namespace rotordeck::numerics {

using ScalarFunction = std::function<double(double)>;

struct Sample {
  double x = 0;
  double value = 0;
};

// The root of `f` between two samples of opposite sign, in either order (TOMS 748). The default
// tolerance is a few units in the last place. Throws std::invalid_argument if the signs are alike.
double find_root(const ScalarFunction& f, Sample a, Sample b, double relative_tolerance = 1e-15);

// The same, when `f` has not yet been evaluated at the ends.
double find_root(const ScalarFunction& f, double a, double b, double relative_tolerance = 1e-15);

// A local minimum of `f` on [lower, upper] (Brent). Its place is good to about 1e-8 of the interval,
// wherever the interval lies and however short it is.
Sample find_minimum(const ScalarFunction& f, double lower, double upper);

}  // namespace rotordeck::numerics
