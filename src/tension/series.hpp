// The original's power series for the modes of a clamped and pinned shaft, as exact arithmetic gives them.
//
// A = x^3 + ... and B = x^2 + ... both satisfy the clamp. The shape A - B A(1)/B(1) also stays on the pin,
// and the frequency function F is its curvature there. A and B grow like exp(sqrt(q) x) while the shape does
// not, so the work is done in 104 bits, and again in 384 wherever those prove too few.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "tension/beam.hpp"

namespace rotordeck::tension {

struct Trial {
  double q = 0;
  double value = 0;  // F(q)
};

struct SeriesRoot {
  double q = 0;
  bool converged = true;
  double tolerance = 0;             // on F
  std::vector<Trial> iterations{};  // none if the root lies on the grid
};

struct GridPoint {
  // Term k of A, B, A'' and B'' at x = 1, or their sums up to term k.
  using Row = std::array<double, 4>;

  Trial trial;
  std::vector<Row> terms{}, sums{};  // kept where q is a multiple of 100
  std::optional<SeriesRoot> root{};  // here, or since the point before
};

struct ScanLimits {
  int last_term = 0;
  int iterations = 0;
  int highest_q = 0;
  std::optional<int> roots{};
};

struct Scan {
  std::vector<GridPoint> points;
  bool out_of_reach = false;  // it ended because the series overflowed, or cancelled beyond 384 bits
};

// Steps along q, and refines each change of sign of F by false position.
Scan scan_series(const Beam& beam, const ScanLimits& limits);

double frequency_function(const Beam& beam, int last_term, double q);

// True if the series has a negative term that the original's guard against underflow would drop.
bool has_negative_terms(const Beam& beam, int last_term, double q);

// A mode as the modal sum uses it.
struct BasisMode {
  double q = 0;
  Shape shape{};                // at the stations, not normalised
  double norm = 0;              // the integral of phi^2
  Complex eccentricity_load{};  // the integral of eps phi
  Complex bow_load{};           // the integral of w0'' phi''
};

// The loads are integrated exactly, but the norm by the 51-point rule (coarse-quadrature).
// Throws NumericalError if the series cancels beyond 384 bits.
BasisMode series_mode(const Beam& beam, int last_term, double q);

}  // namespace rotordeck::tension
