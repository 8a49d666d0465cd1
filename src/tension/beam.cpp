#include "tension/beam.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::tension {

Complex Beam::bow_curvature_at(double x) const {
  Complex sum;
  for (auto term = bow_curvature.rbegin(); term != bow_curvature.rend(); ++term) sum = sum * x + *term;
  return sum;
}

std::vector<Stretch> pieces(const Beam& beam) {
  constexpr double same_place = 1e-15;  // a few roundings of a fraction of the length
  std::vector<double> places{1};
  for (const auto& stretch : beam.stretches) places.insert(places.end(), {stretch.from, stretch.to});
  std::sort(places.begin(), places.end());

  std::vector<Stretch> result;
  double from = 0;
  for (const double to : places) {
    if (to - from <= same_place) continue;
    Stretch piece{.from = from, .to = to};
    const double middle = (from + to) / 2;
    for (const auto& stretch : beam.stretches) {
      if (middle <= stretch.from || middle >= stretch.to) continue;
      piece.first += stretch.eccentricity(from);
      piece.last += stretch.eccentricity(to);
      piece.extra_mass += stretch.extra_mass;
    }
    result.push_back(piece);
    from = to;
  }
  result.back().to = 1;
  return result;
}

Shape relative(Shape shape) {
  double greatest = 0;
  for (const double y : shape.deflection) greatest = std::max(greatest, std::abs(y));
  constexpr double node_deflection = 1e-9;  // of a mode of order 1: the rest is rounding
  if (greatest < node_deflection) return shape;
  for (double& y : shape.deflection) y /= greatest;
  for (double& y : shape.curvature) y /= greatest;
  return shape;
}

double newton_cotes_weight(int index, int intervals) {
  constexpr std::array<double, 5> weights{38, 75, 50, 50, 75};
  return (index == 0 || index == intervals ? 19 : weights[index % 5]) * 5 / (288.0 * intervals);
}

void DragIntegrals::add(Complex deflection, double weight) {
  const double square = deflection.real() * deflection.real() + deflection.imag() * deflection.imag();
  squares_ += weight * square;
  cubes_ += weight * square * std::sqrt(square);
}

}  // namespace rotordeck::tension
