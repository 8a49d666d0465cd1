#include "shaft1/frequency.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace rotordeck::shaft1 {
namespace {

// A uniform stretch, with a point mass at its right end.
struct Piece {
  double length;
  double flexibility;
  double mass_per_length;
  double end_mass = 0;
  bool ends_at_b;
};

struct State {
  double deflection = 0;
  double slope = 0;
  double moment = 0;
  double shear = 0;
};

constexpr std::array<double, 48> inverse_factorials = [] {
  std::array<double, 48> table{1};
  for (std::size_t n = 1; n < table.size(); ++n) table[n] = table[n - 1] / static_cast<double>(n);
  return table;
}();

// Krylov's four solutions of y'''' = k y, with unit value, slope, second and third derivative at the start.
// Their series have no cancellation, however short the piece. Below the first frequency k h⁴ < 501.
std::array<double, 4> krylov_functions(double k, double h) {
  const double z = k * h * h * h * h;
  std::array<double, 4> sums{};
  double power = 1;
  for (std::size_t n = 0; n < inverse_factorials.size() && power * inverse_factorials[n] > 1e-17; n += 4) {
    for (std::size_t j = 0; j < 4; ++j) sums[j] += power * inverse_factorials[n + j];
    power *= z;
  }
  return {sums[0], sums[1] * h, sums[2] * h * h, sums[3] * h * h * h};
}

// The determinant of the end conditions at the squared frequency `lambda`, by transfer matrices.
double residual(const std::vector<Piece>& pieces, double lambda) {
  std::array<State, 2> states{State{.slope = 1}, State{.shear = 1}};
  for (const Piece& piece : pieces) {
    const double c = piece.flexibility;
    const double inertia = lambda * piece.mass_per_length;
    const double k = inertia * c;
    const auto [s, t, u, w] = krylov_functions(k, piece.length);
    for (State& state : states) {
      const auto [y, slope, moment, shear] = state;
      state.deflection = s * y + t * slope - c * (u * moment + w * shear);
      state.slope = k * w * y + s * slope - c * (t * moment + u * shear);
      state.moment = s * moment + t * shear - inertia * (u * y + w * slope);
      state.shear = k * w * moment + s * shear - inertia * (t * y + u * slope) -
                    lambda * piece.end_mass * state.deflection;
    }
    if (piece.ends_at_b) {
      // Beyond B the two solutions are the combination with no deflection there, and a unit reaction.
      const auto [a, b] = states;
      const auto combined = [ya = a.deflection, yb = b.deflection](double of_a, double of_b) {
        return ya * of_b - yb * of_a;
      };
      states = {State{.slope = combined(a.slope, b.slope), .moment = combined(a.moment, b.moment)},
                State{.shear = 1}};
    }
  }
  return states[0].moment * states[1].shear - states[0].shear * states[1].moment;
}

std::vector<Piece> make_pieces(const Shaft& shaft, std::span<const double> diameters) {
  const Constants& constants = exact_constants;
  std::vector<Piece> pieces;
  pieces.reserve(shaft.rows.size());
  for (std::size_t i = 0; i + 1 < shaft.rows.size(); ++i) {
    const Row& row = shaft.rows[i];
    const Row& next = shaft.rows[i + 1];
    if (next.x > row.x) {
      const double diameter = diameters[row.section];
      const double own = constants.weight_per_length(diameter);
      const double weight = std::max(row.distributed.weight + own, least_share_of_mass * own);
      pieces.push_back({.length = next.x - row.x,
                        .flexibility = constants.flexibility(diameter),
                        .mass_per_length = weight / constants.gravity,
                        .ends_at_b = next.x == shaft.span});
    }
    if (next.x != shaft.span) pieces.back().end_mass += std::max(next.point.weight, 0.0) / constants.gravity;
  }
  return pieces;
}

// Dunkerley's bound, with the whole mass where the thinnest section would let it move the most.
double safe_lower_bound(const std::vector<Piece>& pieces, double length) {
  double mass = 0;
  double flexibility = 0;
  for (const Piece& piece : pieces) {
    mass += piece.mass_per_length * piece.length + piece.end_mass;
    flexibility = std::max(flexibility, piece.flexibility);
  }
  return 3 / (mass * flexibility * length * length * length);
}

}  // namespace

// The residual is a constant times the product of (1 - λ/λᵢ) over all modes, so it falls and is convex up to
// the first. From below, the secant method therefore climbs to that root and cannot pass it, however
// close the second may be.
double lowest_angular_frequency(const Shaft& shaft, std::span<const double> diameters) {
  const std::vector<Piece> pieces = make_pieces(shaft, diameters);
  const double at_rest = residual(pieces, 0);
  const auto product = [&](double lambda) { return residual(pieces, lambda) / at_rest; };

  double lambda = safe_lower_bound(pieces, shaft.length()) / 2;
  double value = product(lambda);
  // A product above 0.999 shows that λ is under a thousandth of the root, and too low for a good secant.
  while (value > 0.999 && std::isfinite(lambda)) value = product(lambda *= 100);

  double last_lambda = 0;
  double last_value = 1;
  for (int iteration = 0; iteration < 200 && value < last_value; ++iteration) {
    const double step = (lambda - last_lambda) * value / (last_value - value);
    last_lambda = lambda;
    last_value = value;
    lambda += step;
    if (step < 1e-13 * lambda) break;
    value = product(lambda);
  }
  return std::sqrt(lambda);
}

}  // namespace rotordeck::shaft1
