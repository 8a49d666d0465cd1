// The state of a line at a cut, and the response of a whole train.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <string_view>
#include <vector>

#include "formats/geared/topology.hpp"

namespace rotordeck::geared {

// Moments and forces are the resultant of all loads, inertia included, on the part left of the cut.
enum Variable { wx, wy, wz, theta_x, theta_y, theta_z, mx, my, mz, vx, vy, vz };
inline constexpr std::size_t state_size = 12;
inline constexpr std::size_t motion_size = 6;  // the motions come first

inline constexpr std::array<std::string_view, state_size> variable_names = {
    "wx", "wy", "wz", "theta_x", "theta_y", "theta_z", "mx", "my", "mz", "vx", "vy", "vz"};

// The quantity Re(X exp(i omega t)) has the phasor X = cosine - i sine. The mean's phasor is real.
using Phasor = std::complex<double>;

inline double cosine_of(Phasor x) {
  return x.real() + 0.0;
}

inline double sine_of(Phasor x) {
  return 0.0 - x.imag();
}

// Numbers the unknowns of one frequency: line, position and variable, and last the datum torque.
class Numbering {
 public:
  explicit Numbering(const Topology& topology) {
    for (const auto& line : topology.lines)
      starts_.push_back(starts_.back() + state_size * (line.size() + 1));
  }

  int operator()(std::size_t line, std::size_t position, std::size_t variable) const {
    return static_cast<int>(starts_[line] + state_size * position + variable);
  }
  int datum_torque() const { return static_cast<int>(starts_.back()); }
  std::size_t size() const { return starts_.back() + 1; }

 private:
  std::vector<std::size_t> starts_{0};
};

// By frequency, then by unknown.
using States = std::vector<std::vector<Phasor>>;

// The largest distance from the centre on the ellipse that two phasors trace.
inline double semi_major_axis(Phasor x, Phasor y) {
  const Phasor i_y(-y.imag(), y.real());
  return (std::abs(x + i_y) + std::abs(x - i_y)) / 2;
}

}  // namespace rotordeck::geared
