// A history y(t) = Re sum a exp(s t), with Re s <= 0: its values, envelope and peak.
#pragma once

#include <complex>
#include <optional>
#include <vector>

namespace rotordeck::numerics {

struct Exponential {
  std::complex<double> amplitude, exponent;
};

using Transient = std::vector<Exponential>;

struct Peak {
  double value = 0;  // |y|
  double time = 0;
};

double value_at(const Transient& history, double time);

// sum |a| exp(t Re s), which |y| never exceeds from `time` on.
double envelope_at(const Transient& history, double time);

// y at 0, step, ... steps * step.
std::vector<double> sample(const Transient& history, double step, int steps);

// The first largest |y| at step, 2 step, ... steps * step.
Peak sampled_peak(const Transient& history, double step, int steps);

// The largest |y| over all real t from 0 to `end`, proved to 1e-9 of its value. A peak below `threshold`
// is not searched for, and some lesser value comes back. Empty if the history rings through so many cycles
// that the proof would take over 2 million intervals of time.
std::optional<Peak> continuous_peak(const Transient& history, double end, double threshold = 0);

// The response from rest to the force exp(-decay t), in its two parts.
struct PulseResponse {
  Transient free;      // at the system's own eigenvalues
  Exponential forced;  // in step with the force
};

PulseResponse pulse_response(const Transient& impulse_response, double decay);

}  // namespace rotordeck::numerics
