#include "numerics/transient.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace rotordeck::numerics {
namespace {

constexpr double peak_tolerance = 1e-9;    // relative; two digits beyond the seven of a report
constexpr int most_intervals = 2'000'000;  // bounds the time spent on a history that hardly decays

// The factors by which a term and its envelope change over one time step.
struct StepFactors {
  std::complex<double> factor;
  double attenuation;
};

StepFactors step_factors(std::complex<double> exponent) {
  const double attenuation = std::exp(exponent.real());
  return {std::polar(attenuation, exponent.imag()), attenuation};
}

// One term at some time. A step costs a multiplication instead of an exponential.
struct Term {
  std::complex<double> value;
  double envelope;

  std::complex<double> advance(const StepFactors& by) {
    envelope *= by.attenuation;
    return value *= by.factor;
  }
};

// Steps a history through equal times.
class Stepper {
 public:
  Stepper(const Transient& history, double step) {
    terms_.reserve(history.size());
    for (const auto& [amplitude, exponent] : history) {
      terms_.emplace_back(Term{amplitude, std::abs(amplitude)}, step_factors(exponent * step));
    }
  }

  struct Sample {
    double value = 0, envelope = 0;
  };

  Sample next() {
    Sample sum;
    for (auto& [term, per_step] : terms_) {
      sum.value += term.advance(per_step).real();
      sum.envelope += term.envelope;
    }
    return sum;
  }

 private:
  std::vector<std::pair<Term, StepFactors>> terms_;
};

// Branch and bound over time. Bound |y| on an interval; drop the interval if the bound does not exceed the
// best value so far; otherwise halve it, and search the half with the higher bound first.
// All intervals of one depth have the same length, so the factor that takes a term from an interval's start
// to its middle is computed once.
class PeakSearch {
 public:
  PeakSearch(const Transient& history, double end, double threshold)
      : history_(history), end_(end), threshold_(threshold) {}

  std::optional<Peak> run() {
    for (const double time : {0.0, end_}) keep_if_larger(value_at(history_, time), time);
    std::vector<Term> start;
    for (const Exponential& term : history_) start.push_back({term.amplitude, std::abs(term.amplitude)});
    bisect(bound_interval(start, 0, 0));
    return intervals_ > most_intervals ? std::nullopt : std::optional(best_);
  }

 private:
  // What one term does over half an interval.
  struct HalfStep {
    StepFactors step_factors;
    std::complex<double> change;  // the exponent times the half length
    double remainder;             // of its parabola, as a share of its envelope
  };

  struct Depth {
    double radius;
    std::vector<HalfStep> half_steps;
  };

  struct Interval {
    double from;
    std::size_t depth;
    std::span<const Term> start;
    std::vector<Term> middle;
    double bound = 0;  // on |y|
  };

  void keep_if_larger(double value, double time) {
    if (std::abs(value) > best_.value) best_ = {std::abs(value), time};
  }

  void add_depth() {
    const double radius = (depths_.empty() ? end_ : depths_.back().radius) / 2;
    Depth& depth = depths_.emplace_back(Depth{radius, {}});
    for (const Exponential& term : history_) {
      const std::complex<double> change = term.exponent * radius;
      const double turn = std::abs(change);
      depth.half_steps.push_back({step_factors(change), change, std::min(turn * turn * turn / 6, 1.0)});
    }
  }

  // Terms that are slow across the interval add up to a parabola with a bounded cubic remainder.
  // The fast ones can add no more than their envelope.
  Interval bound_interval(std::span<const Term> start, double from, std::size_t depth) {
    ++intervals_;
    if (depth == depths_.size()) add_depth();
    const auto& [radius, half_steps] = depths_[depth];
    Interval interval{from, depth, start, {start.begin(), start.end()}};
    double value = 0, level = 0, slope = 0, curve = 0, remainder_bound = 0;
    for (std::size_t i = 0; i < start.size(); ++i) {
      const HalfStep& half_step = half_steps[i];
      const std::complex<double> here = interval.middle[i].advance(half_step.step_factors);
      value += here.real();
      remainder_bound += start[i].envelope * half_step.remainder;
      if (half_step.remainder == 1) continue;
      const std::complex<double> rise = here * half_step.change;
      level += here.real();
      slope += rise.real();
      curve += (rise * half_step.change).real() / 2;
    }
    keep_if_larger(value, from + radius);

    double parabola = std::abs(level + curve) + std::abs(slope);
    if (std::abs(slope) < 2 * std::abs(curve)) {
      parabola = std::max(parabola, std::abs(level - slope * (slope / (4 * curve))));
    }
    interval.bound = parabola + remainder_bound;
    return interval;
  }

  void bisect(const Interval& whole) {
    const bool promising = whole.bound > std::max(best_.value, threshold_) * (1 + peak_tolerance);
    if (!promising || intervals_ > most_intervals) return;
    const Interval early = bound_interval(whole.start, whole.from, whole.depth + 1);
    const Interval late =
        bound_interval(whole.middle, whole.from + depths_[whole.depth].radius, whole.depth + 1);
    const bool late_first = late.bound > early.bound;
    bisect(late_first ? late : early);
    bisect(late_first ? early : late);
  }

  const Transient& history_;
  double end_, threshold_;
  std::vector<Depth> depths_;
  Peak best_;
  int intervals_ = 0;
};

// A maximum is flat, so its value fixes only half the digits of its time. Newton's method finds the rest.
Peak refine_peak_time(const Transient& history, Peak peak, double end) {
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
  const std::optional<Peak> peak = PeakSearch(history, end, threshold).run();
  return peak ? std::optional(refine_peak_time(history, *peak, end)) : std::nullopt;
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
