#include "tension/modal_sum.hpp"

#include <cmath>
#include <numbers>

namespace rotordeck::tension {

using std::numbers::pi;

BasisMode sine_mode(const Beam& beam, int number) {
  const double k = number * pi;
  BasisMode mode{.q = k * std::sqrt(k * k + beam.h), .norm = 0.5};
  constexpr int intervals = station_count - 1;
  for (int i = 0; i < station_count; ++i) {
    // Whole half waves are taken out first, so that a node is exactly 0.
    const int phase = number * i;
    const double sign = phase / intervals % 2 == 0 ? 1 : -1;
    const double deflection = sign * std::sin(pi * (phase % intervals) / intervals) + 0.0;
    mode.shape.deflection.push_back(deflection);
    mode.shape.curvature.push_back(0 - k * k * deflection);
  }

  for (const auto& stretch : beam.stretches) {
    const double middle = k * (stretch.from + stretch.to) / 2;
    const double half = k * (stretch.to - stretch.from) / 2;
    mode.eccentricity_load +=
        ((stretch.first + stretch.last) * std::sin(middle) * std::sin(half) +
         (stretch.last - stretch.first) * std::cos(middle) * (std::sin(half) / half - std::cos(half))) /
        k;
  }

  // The integrals of x^n sin(kx), by parts.
  const double cosine = number % 2 == 0 ? 1 : -1;
  std::array<double, 6> moments{(1 - cosine) / k, -cosine / k};
  for (int n = 2; n < 6; ++n) moments[n] = -cosine / k - n * (n - 1) * moments[n - 2] / (k * k);
  for (int n = 0; n < 6; ++n) mode.bow_load -= k * k * moments[n] * beam.bow_curvature[n];
  return mode;
}

Complex modal_amplitude(const Beam& beam, const BasisMode& mode, double k, double damping_ratio) {
  const Complex dynamic_stiffness{mode.q * mode.q - k * (1 + beam.fluid_mass), k * damping_ratio};
  return (mode.bow_load + k * mode.eccentricity_load) / (mode.norm * dynamic_stiffness);
}

Whirl modal_sum(const Beam& beam, const std::vector<BasisMode>& modes, double k, double damping_ratio) {
  Whirl whirl;
  for (const auto& mode : modes) {
    const Complex amplitude = modal_amplitude(beam, mode, k, damping_ratio);
    for (int i = 0; i < station_count; ++i) {
      whirl.deflection[i] += amplitude * mode.shape.deflection[i];
      whirl.bending[i] += amplitude * mode.shape.curvature[i];
    }
  }
  DragIntegrals drag;
  for (int i = 0; i < station_count; ++i) {
    whirl.bending[i] -= beam.bow_curvature_at(station_place(i));
    drag.add(whirl.deflection[i], newton_cotes_weight(i, station_count - 1));
  }
  whirl.drag_amplitude = drag.amplitude();
  return whirl;
}

}  // namespace rotordeck::tension
