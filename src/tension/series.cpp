#include "tension/series.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>

#include "formats/errors.hpp"
#include "tension/double_double.hpp"

namespace rotordeck::tension {
namespace {

namespace mp = boost::multiprecision;
using Wide = mp::number<mp::cpp_bin_float<384, mp::digit_base_2>, mp::et_off>;

constexpr double double_double_error = 1e-30;  // relative, of a sum of terms of 104 bits
constexpr double largest_sum = 1e290;          // DoubleDouble overflows when it splits a number near 1e300

// The original's constants.
constexpr double root_tolerance = 1e-26;  // on F, times q^6
constexpr double underflow_guard = 1e-25;
constexpr int first_guarded_term = 5;

// Thrown when 104 bits are too few for the accuracy needed; the work then starts again with Wide.
struct TooFewBits {};

template <class Work>
auto with_enough_bits(const Work& work) {
  try {
    return work(DoubleDouble{});
  } catch (const TooFewBits&) {
    return work(Wide{});
  }
}

template <class Real>
using Polynomial = std::vector<Real>;  // by powers of x

template <class Real>
Real value_at(const Polynomial<Real>& polynomial, const Real& x) {
  Real sum = 0.0;
  for (auto term = polynomial.rbegin(); term != polynomial.rend(); ++term) sum = sum * x + *term;
  return sum;
}

template <class Real>
class PowerSeries {
 public:
  PowerSeries(const Beam& beam, int last_term) : last_term_(last_term), factors_(last_term + 4) {
    for (int n = 4; n < std::ssize(factors_); ++n) {
      const Real inverse = Real(1.0) / Real(n * (n - 1.0) * (n - 2) * (n - 3));
      factors_[n] = {Real(beam.h) * Real((n - 2.0) * (n - 3)) * inverse,
                     Real(beam.g) * Real((n - 3.0) * (n - 3)) * inverse, inverse};
    }
  }

  // The solution that starts with x^lowest. The guard should drop only tiny terms, but lacks an absolute
  // value (negative-terms-dropped).
  Polynomial<Real> solution(int lowest, const Real& q, bool guarded = true) const {
    const Real q_squared = q * q;
    const Real guard = underflow_guard;
    Polynomial<Real> c(lowest + last_term_ + 1, Real(0.0));
    c[lowest] = 1.0;
    // After four zeros in a row nothing more can follow.
    for (int n = lowest + 2, zeros = 0; n < std::ssize(c) && zeros < 4; ++n) {
      const auto& [tension, gradient, inertia] = factors_[n];
      c[n] = tension * c[n - 2] + gradient * c[n - 3] + inertia * q_squared * c[n - 4];
      const bool dropped = guarded && n - lowest >= first_guarded_term && c[n] < guard;
      if (dropped) c[n] = 0.0;
      zeros = dropped ? zeros + 1 : 0;
      if (zeros == 4) c.resize(n);
    }
    return c;
  }

  struct Pair {
    Polynomial<Real> a, b;
    Real ratio{};          // A(1)/B(1)
    Real value{};          // F
    double cancelled = 0;  // the size of the two terms whose difference is F

    // Throws TooFewBits unless rounding cannot have moved F by `accuracy`.
    void require(double accuracy) const {
      if (std::is_same_v<Real, DoubleDouble> && !(double_double_error * cancelled <= accuracy))
        throw TooFewBits{};
    }

    // True if even Wide, with its 115 digits, is left with fewer than `digits` of the shape.
    bool leaves_fewer_than(int digits) const {
      return cancelled > std::pow(10.0, 112 - digits) * static_cast<double>(abs(value) + abs(ratio));
    }
  };

  Pair at(const Real& q) const {
    Pair pair{solution(3, q), solution(2, q)};
    const auto [a, a_curvature] = at_top(pair.a);
    const auto [b, b_curvature] = at_top(pair.b);
    pair.ratio = a / b;
    pair.value = a_curvature - pair.ratio * b_curvature;
    pair.cancelled = static_cast<double>(abs(a_curvature) + abs(pair.value));
    return pair;
  }

 private:
  static std::array<Real, 2> at_top(const Polynomial<Real>& c) {
    std::array<Real, 2> sums{0.0, 0.0};
    for (int n = 2; n < std::ssize(c); ++n) {
      sums[0] += c[n];
      sums[1] += c[n] * Real(n * (n - 1.0));
    }
    return sums;
  }

  int last_term_;
  std::vector<std::array<Real, 3>> factors_;  // of the three earlier terms in the recurrence, by power
};

// The original's values of q.
int next_on_grid(int q) {
  if (q == 198) return 204;
  return q + (q <= 100 ? 2 : q < 198 ? 4 : 8);
}

template <class Real>
void keep_terms(const typename PowerSeries<Real>::Pair& pair, int last_term, GridPoint& point) {
  const auto term = [](const Polynomial<Real>& c, int n) { return n < std::ssize(c) ? c[n] : Real(0.0); };
  std::array<Real, 4> sums{0.0, 0.0, 0.0, 0.0};
  for (int k = 0; k <= last_term; ++k) {
    const Real a = term(pair.a, k + 3);
    const Real b = term(pair.b, k + 2);
    const std::array<Real, 4> terms{a, b, a * Real((k + 3.0) * (k + 2)), b * Real((k + 2.0) * (k + 1))};
    point.terms.emplace_back();
    point.sums.emplace_back();
    for (int i = 0; i < 4; ++i) {
      sums[i] += terms[i];
      point.terms.back()[i] = static_cast<double>(terms[i]);
      point.sums.back()[i] = static_cast<double>(sums[i]);
    }
  }
}

template <class Real>
struct End {
  Real q, value;
};

template <class Real>
SeriesRoot false_position(const PowerSeries<Real>& series, End<Real> low, End<Real> high, int iterations) {
  SeriesRoot root{.converged = false, .tolerance = root_tolerance * std::pow(static_cast<double>(low.q), 6)};
  while (!root.converged && std::ssize(root.iterations) < iterations) {
    const Real q = low.q + (high.q - low.q) * abs(low.value) / (abs(low.value) + abs(high.value));
    const auto pair = series.at(q);
    const auto value = static_cast<double>(pair.value);
    pair.require(std::max(root.tolerance, std::abs(value)) / 10);
    root.q = static_cast<double>(q);
    root.iterations.push_back({root.q, value});
    // The tolerance is 0 in the first interval, where only rounding could make F vanish.
    root.converged = std::abs(value) < root.tolerance;
    ((value < 0) == (low.value < Real(0.0)) ? low : high) = {q, pair.value};
  }
  return root;
}

template <class Real>
Scan scan(const Beam& beam, const ScanLimits& limits) {
  const PowerSeries<Real> series(beam, limits.last_term);
  Scan result;
  End<Real> before{0.0, 0.0};
  int roots = 0;
  for (int q = 0; q <= limits.highest_q && limits.roots != roots; q = next_on_grid(q)) {
    const auto pair = series.at(static_cast<double>(q));
    const End<Real> here{static_cast<double>(q), pair.value};
    GridPoint point{{static_cast<double>(q), static_cast<double>(pair.value)}};
    pair.require(1e-9 * std::abs(point.trial.value));
    if (!(pair.cancelled < largest_sum) || pair.leaves_fewer_than(26)) {
      result.out_of_reach = true;
      break;
    }
    if (q % 100 == 0) keep_terms<Real>(pair, limits.last_term, point);
    if (q > 0 && point.trial.value == 0) {
      point.root = SeriesRoot{point.trial.q};
    } else if (static_cast<double>(before.value) * point.trial.value < 0) {
      point.root = false_position(series, before, here, limits.iterations);
    }
    roots += point.root ? 1 : 0;
    result.points.push_back(std::move(point));
    before = here;
  }
  return result;
}

// The antiderivative of x^power times the polynomial.
template <class Real>
Polynomial<Real> antiderivative(const Polynomial<Real>& c, int power) {
  Polynomial<Real> result(power + 1, Real(0.0));
  for (const Real& term : c) result.push_back(term / Real(static_cast<double>(result.size())));
  return result;
}

template <class Real>
Complex eccentricity_load(const Beam& beam, const Polynomial<Real>& shape) {
  const auto area = antiderivative(shape, 0);
  const auto moment = antiderivative(shape, 1);
  Complex load;
  for (const auto& stretch : beam.stretches) {
    const Real from = stretch.from;
    const Real to = stretch.to;
    const Real whole = value_at(area, to) - value_at(area, from);
    const Real rising = (value_at(moment, to) - value_at(moment, from) - from * whole) / (to - from);
    load += stretch.first * static_cast<double>(whole) +
            (stretch.last - stretch.first) * static_cast<double>(rising);
  }
  return load;
}

template <class Real>
BasisMode mode_from_series(const Beam& beam, int last_term, double q) {
  auto pair = PowerSeries<Real>(beam, last_term).at(q);
  pair.require(1e-10 * std::abs(static_cast<double>(pair.ratio)));
  if (pair.leaves_fewer_than(10)) {
    throw NumericalError("the series cancels by over 100 digits; use --mode corrected");
  }
  Polynomial<Real> shape = pair.a;
  shape.resize(std::max(pair.a.size(), pair.b.size()), Real(0.0));
  for (std::size_t n = 0; n < pair.b.size(); ++n) shape[n] += -(pair.ratio * pair.b[n]);
  Polynomial<Real> curvature;
  for (int n = 2; n < std::ssize(shape); ++n) curvature.push_back(shape[n] * Real(n * (n - 1.0)));

  BasisMode result{q};
  for (int i = 0; i < station_count; ++i) {
    const double deflection =
        i + 1 < station_count ? static_cast<double>(value_at<Real>(shape, station_place(i))) : 0;
    result.shape.deflection.push_back(deflection);
    result.shape.curvature.push_back(static_cast<double>(value_at<Real>(curvature, station_place(i))));
    result.norm += newton_cotes_weight(i, station_count - 1) * deflection * deflection;
  }
  result.eccentricity_load = eccentricity_load(beam, shape);
  for (int power = 0; power < std::ssize(beam.bow_curvature); ++power) {
    const Complex coefficient = beam.bow_curvature[power];
    if (coefficient == 0.0) continue;
    result.bow_load +=
        coefficient * static_cast<double>(value_at<Real>(antiderivative(curvature, power), 1.0));
  }
  return result;
}

}  // namespace

Scan scan_series(const Beam& beam, const ScanLimits& limits) {
  return with_enough_bits([&]<class Real>(const Real&) { return scan<Real>(beam, limits); });
}

double frequency_function(const Beam& beam, int last_term, double q) {
  return with_enough_bits([&]<class Real>(const Real&) {
    const auto pair = PowerSeries<Real>(beam, last_term).at(q);
    const auto value = static_cast<double>(pair.value);
    pair.require(1e-10);
    return value;
  });
}

bool has_negative_terms(const Beam& beam, int last_term, double q) {
  if (beam.g >= 0 && beam.h >= 0) return false;
  const PowerSeries<Wide> series(beam, last_term);
  for (const int lowest : {2, 3}) {
    const auto c = series.solution(lowest, q, false);
    if (*std::min_element(c.begin() + lowest + first_guarded_term, c.end()) < -underflow_guard) return true;
  }
  return false;
}

BasisMode series_mode(const Beam& beam, int last_term, double q) {
  return with_enough_bits(
      [&]<class Real>(const Real&) { return mode_from_series<Real>(beam, last_term, q); });
}

}  // namespace rotordeck::tension
