#include "numerics/transient.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace rotordeck::numerics {
namespace {

constexpr double peak_tolerance = 1e-9;
constexpr int most_intervals = 2'000'000;

/// Steps a history through equal times with one multiplication a term, instead of an exponential.
class Stepper {
 public:
  Stepper(const Transient& history, double step) {
    terms_.reserve(history.size());
    for (const auto& [amplitude, exponent] : history) {
      const double shrink = std::exp(exponent.real() * step);
      terms_.push_back({amplitude, std::polar(shrink, exponent.imag() * step), std::abs(amplitude), shrink});
    }
  }

  struct Sample {
    double value = 0, envelope = 0;
  };

  Sample next() {
    Sample sum;
    for (Term& term : terms_) {
      sum.value += (term.value *= term.factor).real();
      sum.envelope += term.size *= term.shrink;
    }
    return sum;
  }

 private:
  struct Term {
    std::complex<double> value, factor;
    double size, shrink;
  };
  std::vector<Term> terms_;
};

/// Branch and bound over time: always halve the interval that could hold the most.
class PeakSearch {
 public:
  PeakSearch(const Transient& history, double threshold) : threshold_(threshold) {
    for (const auto& [amplitude, exponent] : history) {
      terms_.push_back({amplitude, exponent, std::abs(amplitude), std::abs(exponent)});
    }
  }

  std::optional<Peak> run(double end) {
    examine(0, 0);
    examine(end, 0);
    examine(end / 2, end / 2);
    for (int count = 0; !open_.empty() && promising(open_.top().bound); count += 2) {
      if (count > most_intervals) return std::nullopt;
      const Interval interval = open_.top();
      open_.pop();
      examine(interval.middle - interval.radius / 2, interval.radius / 2);
      examine(interval.middle + interval.radius / 2, interval.radius / 2);
    }
    return best_;
  }

 private:
  struct Term {
    std::complex<double> amplitude, exponent;
    double size, speed;
  };

  struct Interval {
    double bound, middle, radius;
    bool operator<(const Interval& other) const { return bound < other.bound; }
  };

  bool promising(double bound) const {
    return bound > std::max(best_.value, threshold_) * (1 + peak_tolerance);
  }

  /// Terms that are slow across the interval add up to a parabola with a bounded cubic remainder.
  /// The fast ones can add no more than their envelope.
  void examine(double middle, double radius) {
    double value = 0, level = 0, slope = 0, curve = 0, slack = 0;
    for (const Term& term : terms_) {
      const double envelope = term.size * std::exp(term.exponent.real() * (middle - radius));
      if (envelope == 0) continue;
      const std::complex<double> here = term.amplitude * std::exp(term.exponent * middle);
      value += here.real();
      const double turn = term.speed * radius;
      const double remainder = turn * turn * turn / 6;
      slack += envelope * std::min(remainder, 1.0);
      if (remainder >= 1) continue;
      const std::complex<double> change = term.exponent * radius;
      level += here.real();
      slope += (here * change).real();
      curve += (here * change * change).real() / 2;
    }
    if (std::abs(value) > best_.value) best_ = {std::abs(value), middle};

    double parabola = std::abs(level + curve) + std::abs(slope);
    if (std::abs(slope) < 2 * std::abs(curve)) {
      parabola = std::max(parabola, std::abs(level - slope * (slope / (4 * curve))));
    }
    if (radius > 0 && promising(parabola + slack)) open_.push({parabola + slack, middle, radius});
  }

  std::vector<Term> terms_;
  double threshold_;
  Peak best_;
  std::priority_queue<Interval> open_;
};

/// A crest is flat, so its value fixes only half the digits of its time. Newton's method finds the rest.
Peak settle(const Transient& history, Peak peak, double end) {
  for (int step = 0; step < 3; ++step) {
    double velocity = 0, acceleration = 0;
    for (const auto& [amplitude, exponent] : history) {
      const std::complex<double> rate = amplitude * std::exp(exponent * peak.time) * exponent;
      velocity += rate.real();
      acceleration += (rate * exponent).real();
    }
    const double time = peak.time - velocity / acceleration;
    if (!(time >= 0 && time <= end)) break;
    const double value = std::abs(value_at(history, time));
    if (value < peak.value) break;
    peak = {value, time};
  }
  return peak;
}

}  // namespace

double value_at(const Transient& history, double time) {
  double sum = 0;
  for (const auto& [amplitude, exponent] : history) sum += (amplitude * std::exp(exponent * time)).real();
  return sum;
}

double envelope_at(const Transient& history, double time) {
  double sum = 0;
  for (const auto& [amplitude, exponent] : history)
    sum += std::abs(amplitude) * std::exp(exponent.real() * time);
  return sum;
}

std::vector<double> sample(const Transient& history, double step, int steps) {
  std::vector<double> values{value_at(history, 0)};
  Stepper stepper(history, step);
  for (int i = 0; i < steps; ++i) values.push_back(stepper.next().value);
  return values;
}

Peak sampled_peak(const Transient& history, double step, int steps) {
  Peak peak{0, step};
  Stepper stepper(history, step);
  for (int i = 1; i <= steps; ++i) {
    const auto [value, envelope] = stepper.next();
    if (std::abs(value) > peak.value) peak = {std::abs(value), i * step};
    if (envelope < peak.value) break;  // no later sample can be larger
  }
  return peak;
}

std::optional<Peak> continuous_peak(const Transient& history, double end, double threshold) {
  const std::optional<Peak> peak = PeakSearch(history, threshold).run(end);
  return peak ? std::optional(settle(history, *peak, end)) : std::nullopt;
}

PulseResponse pulse_response(const Transient& impulse_response, double decay) {
  // A force that decays exactly as an overdamped mode does would divide by zero. Detuning it by the root of
  // the precision costs as little as the cancellation that remains.
  constexpr double detuning = 1e-8;
  for (const Exponential& term : impulse_response) {
    if (std::abs(term.exponent + decay) < detuning * std::abs(decay)) decay *= 1 + 2 * detuning;
  }
  PulseResponse response{{}, {0, -decay}};
  for (const auto& [amplitude, exponent] : impulse_response) {
    response.free.push_back({amplitude / (exponent + decay), exponent});
    response.forced.amplitude -= response.free.back().amplitude.real();
  }
  return response;
}

}  // namespace rotordeck::numerics
