#include "myklestad/newton_search.hpp"

#include <array>
#include <cmath>

#include "myklestad/modes.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr double first_trial = 0.1;  // rad/s
constexpr double tolerance = 1e-6;
constexpr double restart_factor = 1.1;
constexpr int step_limit = 2000;
constexpr double lowest_trial = 1e-9;
constexpr double highest_trial = 1e50;  // a search that gets here has no root left, and only runs on
constexpr double largest_pc_number = 1.7e38;
constexpr int pc_bits = 56;

// The determinant of shear and moment beyond a free end and its derivative by speed, times 2^exponent.
struct Residual {
  double value = 0;
  double slope = 0;
  int exponent = 0;
};

Residual residual(const Model& model, double omega) {
  numerics::Impedance z;
  numerics::Impedance rate{0, {}, 0};
  int exponent = 0;
  for (std::size_t i = model.stations.size(); i-- > 0;) {
    if (i == model.sections.size()) {
      z.add_stiffness(dynamic_stiffness(model.stations[i], omega));
    } else {
      const auto section = link(model, i, omega);
      z.cross(section);
      rate.cross(section);
    }
    // Of the link, only the station's inertia force depends on the speed.
    const double inertia_rate = -2 * omega * model.stations[i].mass;
    rate.matrix.yy += inertia_rate * z.divisor;
    rate.determinant += inertia_rate * z.matrix.ss;
    if (const int excess = z.excess_exponent(); excess != 0) {
      z.divide_by_power_of_two(excess);
      rate.divide_by_power_of_two(excess);
      exponent += excess;
    }
  }
  return {z.determinant, rate.determinant, exponent};
}

// The original forms the determinant as a difference of two products. This is log2 of the sum of their
// magnitudes, which tells how its arithmetic fared.
double log2_of_products(const Model& model, double omega) {
  struct State {
    double deflection, slope, moment, shear;
  };
  std::array<State, 2> solutions{{{1, 0, 0, 0}, {0, 1, 0, 0}}};
  int exponent = 0;
  for (auto& [deflection, slope, moment, shear] : solutions) {
    for (std::size_t i = 0; i < model.stations.size(); ++i) {
      const auto station = dynamic_stiffness(model.stations[i], omega);
      shear -= station.yy * deflection;
      moment += station.ss * slope;
      if (const double size = std::abs(shear) + std::abs(moment); size > 0x1p64 && std::isfinite(size)) {
        const int excess = std::ilogb(size);
        for (double* x : {&deflection, &slope, &moment, &shear}) *x = std::ldexp(*x, -excess);
        exponent += excess;
      }
      if (i == model.sections.size()) break;
      const double length = model.sections[i].length;
      const double turn = length / model.sections[i].rigidity;
      deflection += length * (slope + turn * (moment / 2 + shear * length / 6));
      slope += turn * (moment + shear * length / 2);
      moment += shear * length;
    }
  }
  const auto& [a, b] = solutions;
  return exponent + std::log2(std::abs(a.shear * b.moment) + std::abs(a.moment * b.shear));
}

// Adds one root to `search`, or says why not. Newton's step is taken on the determinant with zero and the
// roots already found divided out (the implicit deflation of Maehly, 1954).
SearchEnd find_next(const Model& model, double omega, Search& search) {
  for (int steps = 0; steps < step_limit && std::abs(omega) < highest_trial; ++steps) {
    if (std::abs(omega) < lowest_trial) return SearchEnd::sank_to_zero;
    search.overflows = search.overflows || log2_of_products(model, omega) > std::log2(largest_pc_number);
    if (turns_freely_without_inertia(model)) return SearchEnd::zero_divisor;  // rounding would hide the zero

    const Residual d = residual(model, omega);
    double poles = 1 / omega;
    for (const double root : search.roots) poles += 1 / (omega - root);
    const double divisor = d.slope - d.value * poles;
    if (divisor == 0) return SearchEnd::zero_divisor;
    const double step = d.value / divisor;
    if (std::abs(step / omega) <= tolerance) {
      const double resolvable = std::log2(tolerance * std::abs(omega * d.slope)) + d.exponent;
      search.loses_digits = search.loses_digits || log2_of_products(model, omega) - pc_bits > resolvable;
      search.roots.push_back(omega);
      return SearchEnd::complete;
    }
    omega -= step;
  }
  return SearchEnd::no_convergence;
}

}  // namespace

Search newton_search(const Model& model, int count) {
  Search search;
  while (search.end == SearchEnd::complete && static_cast<int>(search.roots.size()) < count) {
    search.end =
        find_next(model, search.roots.empty() ? first_trial : restart_factor * search.roots.back(), search);
  }
  return search;
}

std::vector<double> drawn_shape(const Model& model, double omega, numerics::ChainEnd left) {
  // Three end conditions leave one curve: that of the shaft pinned on the right and driven there by a
  // moment. Solving for it avoids the cancellation of combining two solutions that both grow.
  std::vector<numerics::ChainSolver<double>::Load> loads(model.stations.size());
  loads.back().force = {0, 1};
  std::vector<double> shape;
  for (const auto& state : whirling(model, omega, left, numerics::ChainEnd::pinned).solve(loads)) {
    shape.push_back(state.motion[0]);
  }
  normalise(shape, 1e-12);
  return shape;
}

}  // namespace rotordeck::myklestad
