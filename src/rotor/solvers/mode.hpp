// One damped mode: its whirl, and how it is recognised at another speed.
#pragma once

#include <algorithm>
#include <complex>
#include <numbers>
#include <span>
#include <string_view>
#include <vector>

#include "rotor/solvers/system.hpp"

namespace rotordeck::rotor {

using Complex = std::complex<double>;

// Forward is with the spin. A rotor at rest has none.
enum class Whirl { none, forward, backward, mixed };

std::string_view to_string(Whirl whirl);

enum class Motion { lateral, torsional, axial };

inline constexpr std::string_view motion_names[] = {"lateral", "torsional", "axial"};

// The complex amplitude of amplitude cos(w t + phase).
inline Complex phasor(double amplitude, double phase_deg) {
  return amplitude * std::polar(1.0, phase_deg * (std::numbers::pi / 180));
}

// The motion x = Re(X exp(iwt)), y = Re(Y exp(iwt)), as two circles run in opposite senses.
struct Orbit {
  Complex x, y;
  Complex z{}, theta{};  // with them, along and about the axis

  Complex forward(double sense) const { return (x + Complex(-sense * y.imag(), sense * y.real())) / 2.0; }
  Complex backward(double sense) const { return forward(-sense); }
  double major() const { return std::abs(forward(1)) + std::abs(backward(1)); }
  // What a probe reads that stands at this angle from +x towards +y.
  Complex along(double angle) const { return x * std::cos(angle) + y * std::sin(angle); }
};

// The weighted shape, averaged over at most 64 stretches of the shaft and scaled to length 1: enough to tell
// modes apart, and small enough to keep for every mode at thousands of speeds.
using Signature = std::vector<std::complex<float>>;

struct DampedMode {
  Complex eigenvalue;
  Whirl whirl = Whirl::none;
  double forward_share = 0;
  Signature signature{};
  // At each node of the mesh, if asked for. The largest amplitude of the mode's own kind is 1.
  std::vector<Orbit> orbits{};
  std::array<double, 3> energy_share{1, 0, 0};  // each Motion's part of the kinetic energy

  Motion kind() const {
    return static_cast<Motion>(std::ranges::max_element(energy_share) - energy_share.begin());
  }
  // If not, its whirl and forward share mean nothing.
  bool bends() const { return energy_share[0] >= 1e-9; }

  double frequency() const { return eigenvalue.imag(); }
  double log_dec() const { return 0 - 2 * std::numbers::pi * eigenvalue.real() / eigenvalue.imag(); }
};

// Whether two eigenvalues are within 1e-7 of each other, and so count as one, repeated.
inline bool coincide(Complex a, Complex b) {
  return std::norm(a - b) <= 1e-14 * std::norm(a);
}

// The displacement of every freedom.
using Shape = std::vector<Complex>;

DampedMode describe_mode(const System& system, double speed, Complex eigenvalue, const Shape& shape,
                         bool keep_orbits);

// The eigenvalue with a real part of exactly 0, if that part is only rounding.
Complex without_noise(const System& system, Complex eigenvalue, double noise = 0);

// A stepped shape with this signature, from which inverse iteration can start.
Shape rough_shape(const System& system, const Signature& signature);

// The shapes of a repeated eigenvalue may be combined freely. Combines them so that they run from the most
// backward to the most forward whirl, like the branches that leave such a point.
void separate_whirls(const System& system, std::span<Shape> shapes);

// The modal assurance criterion (Allemang and Brown, 1982): 1 for the same shape, 0 for orthogonal ones.
double modal_assurance(const DampedMode& a, const DampedMode& b);

struct Match {
  int index = -1;              // -1 if no candidate is left
  double modal_assurance = 0;  // to the best mixture of the candidate and its copies
};

// Pairs each of `known` with a different candidate. Pairs are taken greedily, in the order of their modal
// assurance times the nearness of their eigenvalues.
std::vector<Match> match_modes(std::span<const DampedMode> known, std::span<const DampedMode> candidates);

}  // namespace rotordeck::rotor
