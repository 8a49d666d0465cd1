// Clapeyron's equation of three moments, with the flexibility of the elements. Its unknowns are the bending
// moments at the points, so that a fine mesh costs no digits.
#include "rotor/solvers/bow.hpp"

#include <algorithm>

#include "rotor/elements/shaft.hpp"

namespace rotordeck::rotor {
namespace {

class BowedShaft {
 public:
  // `points` rise along one shaft.
  BowedShaft(std::span<const Bow> points, const std::vector<Cantilever>& stiffness,
             const std::vector<double>& z)
      : points_(points), stiffness_(stiffness), z_(z), moments_(points.size()) {
    std::vector<double> diagonal(points.size());
    std::vector<double> beside(points.size());
    for (std::size_t bay = 0; bay + 1 < points.size(); ++bay) {
      for (int node = points[bay].node; node < points[bay + 1].node; ++node) {
        const auto left = forces_at(bay, node, 1, 0);
        const auto right = forces_at(bay, node, 0, 1);
        diagonal[bay] += work(left, bend_under(node, left));
        beside[bay] += work(left, bend_under(node, right));
        diagonal[bay + 1] += work(right, bend_under(node, right));
      }
      const Complex fall = (offset(bay) - offset(bay + 1)) / length_of(bay);
      moments_[bay] += fall;
      moments_[bay + 1] -= fall;
    }
    moments_.front() = moments_.back() = 0;
    for (std::size_t i = 2; i + 1 < points.size(); ++i) {
      const double factor = beside[i - 1] / diagonal[i - 1];
      diagonal[i] -= factor * beside[i - 1];
      moments_[i] -= factor * moments_[i - 1];
    }
    for (std::size_t i = points.size() - 2; i > 0; --i)
      moments_[i] = (moments_[i] - beside[i] * moments_[i + 1]) / diagonal[i];
  }

  void fill(std::vector<BowedSpan>& spans) const {
    for (std::size_t bay = 0; bay + 1 < points_.size(); ++bay) {
      for (int node = points_[bay].node; node < points_[bay + 1].node; ++node) {
        const Pair forces = forces_at(bay, node, moments_[bay], moments_[bay + 1]);
        const auto [shear, moment] = forces;
        spans[node] = {.bend = bend_under(node, forces),
                       .forces = {shear, moment, -shear, shear * (z_[node + 1] - z_[node]) - moment}};
      }
    }
  }

 private:
  using Pair = std::array<Complex, 2>;

  static double work(const Pair& forces, const Pair& bend) {
    return (forces[0] * bend[0] + forces[1] * bend[1]).real();
  }
  Complex offset(std::size_t point) const { return phasor(points_[point].amount, points_[point].phase_deg); }
  double length_of(std::size_t bay) const { return z_[points_[bay + 1].node] - z_[points_[bay].node]; }

  // The force and moment on the left end of a span, from the moments at the ends of its bay.
  Pair forces_at(std::size_t bay, int node, Complex left, Complex right) const {
    const Complex shear = (left - right) / length_of(bay);
    return {shear, left - shear * (z_[node] - z_[points_[bay].node])};
  }

  Pair bend_under(int node, const Pair& forces) const {
    const Cantilever& k = stiffness_[node];
    const double determinant = k[0][0] * k[1][1] - k[0][1] * k[1][0];
    return {(k[1][1] * forces[0] - k[0][1] * forces[1]) / determinant,
            (k[0][0] * forces[1] - k[1][0] * forces[0]) / determinant};
  }

  std::span<const Bow> points_;
  const std::vector<Cantilever>& stiffness_;
  const std::vector<double>& z_;
  std::vector<Complex> moments_;
};

}  // namespace

std::vector<BowedSpan> bowed_spans(const Rotor& rotor) {
  if (rotor.bows.empty() || !rotor.motions.lateral) return {};
  std::vector<Cantilever> stiffness(rotor.node_count() - 1);
  for (const Element& element : rotor.elements)
    add_cantilever(stiffness[element.node], cantilever_of(matrices_of(element)));
  std::vector<Bow> points = rotor.bows;
  std::ranges::sort(points, {}, &Bow::node);
  const std::vector<double> z = rotor.positions();
  std::vector<BowedSpan> spans(stiffness.size());
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(first, points.end(), [&](const Bow& point) {
      return shaft_of(rotor.shafts, point.node) != shaft_of(rotor.shafts, first->node);
    });
    BowedShaft({first, last}, stiffness, z).fill(spans);
    first = last;
  }
  return spans;
}

void add_turning_load(const System& system, int node, Direction direction, Complex amplitude,
                      std::vector<Load>& loads) {
  if (!system.freedoms.has(direction) || amplitude == 0.0) return;
  const Direction across = direction == Direction::x ? Direction::y : Direction::y_slope;
  loads.push_back({.freedom = system.freedoms.at(node, direction), .amplitude = amplitude});
  loads.push_back({.freedom = system.freedoms.at(node, across),
                   .amplitude = amplitude * Complex(0, -system.sense_at(node))});
}

std::vector<Load> bow_loads(const System& system, const std::vector<BowedSpan>& spans, double order) {
  std::vector<Load> loads;
  for (int node = 0; node < std::ssize(spans); ++node) {
    if (!same_order(std::abs(system.ratio_at(node)), order)) continue;
    for (int entry = 0; entry < 4; ++entry) {
      add_turning_load(system, node + entry / 2, entry % 2 == 0 ? Direction::x : Direction::x_slope,
                       spans[node].forces[entry], loads);
    }
  }
  return loads;
}

}  // namespace rotordeck::rotor
