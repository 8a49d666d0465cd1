// The shaft without dimensions: x is height over length, and deflections are in units of e.
// The planes U and V, which turn with the shaft, are the real and imaginary parts of one number.
#pragma once

#include <array>
#include <complex>
#include <vector>

namespace rotordeck::tension {

using Complex = std::complex<double>;

// A part of the shaft along which the eccentricity is linear and the mass constant.
struct Stretch {
  double from = 0;
  double to = 0;
  Complex first{};  // the eccentricity at `from`
  Complex last{};
  double extra_mass = 0;  // per length, over the bare shaft's

  Complex eccentricity(double x) const { return first + (last - first) * ((x - from) / (to - from)); }
};

// Obeys (w - w0)'''' - ((h + g x) w')' - k (m(x) + mu - i alpha/W) w = k eps. The top is pinned.
struct Beam {
  double g = 0;
  double h = 0;
  bool pinned_bottom = false;              // otherwise clamped
  double fluid_mass = 0;                   // mu
  std::vector<Stretch> stretches{};        // they add where they overlap
  std::array<Complex, 6> bow_curvature{};  // w0'' by powers of x

  double tension(double x) const { return h + g * x; }
  Complex bow_curvature_at(double x) const;
};

// The stretches summed into pieces that follow one another from 0 to 1.
std::vector<Stretch> pieces(const Beam& beam);

// The original's stations.
inline constexpr int station_count = 51;
constexpr double station_place(int index) {
  return index / (station_count - 1.0);
}

// A mode at evenly spaced points from 0 to 1.
struct Shape {
  std::vector<double> deflection{};
  std::vector<double> curvature{};
};

// Both divided by the greatest deflection, unless every point is a node.
Shape relative(Shape shape);

// One steady whirl.
struct Whirl {
  std::array<Complex, station_count> deflection;
  std::array<Complex, station_count> bending;  // w'' - w0''
  double drag_amplitude = 0;                   // the integral of |w|^3 over that of |w|^2
  // The greatest magnitudes anywhere along the shaft. A modal sum knows only the stations, and leaves them 0.
  double peak_deflection = 0;
  double peak_bending = 0;
};

// The weight of point `index` in the six-point Newton-Cotes rule, repeated over `intervals` equal parts of a
// unit length. `intervals` is a multiple of 5.
double newton_cotes_weight(int index, int intervals);

// Integrates |w|^2 and |w|^3 along the shaft, for Whirl::drag_amplitude.
class DragIntegrals {
 public:
  void add(Complex deflection, double weight);
  double amplitude() const { return squares_ == 0 ? 0 : cubes_ / squares_; }

 private:
  double squares_ = 0;
  double cubes_ = 0;
};

}  // namespace rotordeck::tension
