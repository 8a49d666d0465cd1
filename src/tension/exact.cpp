#include "tension/exact.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/roots.hpp"
#include "tension/element.hpp"

namespace rotordeck::tension {
namespace {

using numerics::ChainEnd;
using std::numbers::pi;
using Curve = Element<Complex>::Curve;

ChainEnd bottom_end(const Beam& beam) {
  return beam.pinned_bottom ? ChainEnd::pinned : ChainEnd::clamped;
}

numerics::Probe probe(const Beam& beam, const std::vector<Stretch>& mesh, double added_mass, double q) {
  numerics::ModeCounter counter(ChainEnd::pinned);
  for (auto stretch = mesh.rbegin(); stretch != mesh.rend(); ++stretch) {
    counter.cross(Element<double>(beam, *stretch, q * q * (1 + stretch->extra_mass + added_mass)).link());
  }
  return counter.finish(bottom_end(beam));
}

// The bow's curvature by powers of the fraction of a stretch.
std::array<Complex, 6> local_bow(const Beam& beam, const Stretch& stretch) {
  std::array<Complex, 6> local;
  for (auto term = beam.bow_curvature.rbegin(); term != beam.bow_curvature.rend(); ++term) {
    for (std::size_t n = local.size() - 1; n > 0; --n) {
      local[n] = local[n] * stretch.from + local[n - 1] * (stretch.to - stretch.from);
    }
    local[0] = local[0] * stretch.from + *term;
  }
  return local;
}

// The deflection of each stretch of `mesh` under the eccentricity that it carries and the beam's bow.
std::vector<Curve> solve_mesh(const Beam& beam, const std::vector<Stretch>& mesh, double k,
                              Complex added_mass) {
  std::vector<Element<Complex>> elements;
  std::vector<numerics::Link<Complex>> links;
  std::vector<numerics::ChainSolver<Complex>::Load> loads;
  elements.reserve(mesh.size());
  for (const auto& stretch : mesh) {
    auto& element = elements.emplace_back(beam, stretch, k * (1 + stretch.extra_mass + added_mass));
    links.push_back(element.link());
    loads.push_back(element.load(k * stretch.first, k * stretch.last, local_bow(beam, stretch)));
  }
  loads.emplace_back();

  const double tension = std::abs(beam.tension(0.5));
  const double waves = std::max(pi, wave_number(tension, k * std::abs(1.0 + added_mass)));
  const numerics::ChainScale scale{1 / waves, waves * (waves * waves + tension)};
  const auto states =
      numerics::ChainSolver<Complex>(links, {}, bottom_end(beam), ChainEnd::pinned, scale).solve(loads);

  std::vector<Curve> curves;
  for (std::size_t i = 0; i < mesh.size(); ++i) curves.push_back(elements[i].curve(states[i]));
  return curves;
}

// Calls `take(index, deflection, curvature)` at evenly spaced points from 0 to 1.
template <class Take>
void sample(const std::vector<Stretch>& mesh, const std::vector<Curve>& curves, int points, Take take) {
  std::size_t i = 0;
  for (int point = 0; point < points; ++point) {
    const double x = point / (points - 1.0);
    while (x > mesh[i].to) ++i;
    const double fraction = (x - mesh[i].from) / curves[i].length;
    take(point, point == points - 1 ? Complex{} : curves[i].deflection(fraction),
         curves[i].curvature(fraction));
  }
}

}  // namespace

FreeVibration::FreeVibration(const Beam& beam, double added_mass)
    : beam_{.g = beam.g, .h = beam.h, .pinned_bottom = beam.pinned_bottom}, added_mass_(added_mass) {
  for (const auto& stretch : beam.stretches) {
    if (stretch.extra_mass != 0)
      beam_.stretches.push_back({.from = stretch.from, .to = stretch.to, .extra_mass = stretch.extra_mass});
  }
  pieces_ = pieces(beam_);
}

std::vector<Stretch> FreeVibration::mesh_for(double q) const {
  return make_mesh(beam_, pieces_, q * q, q * q * added_mass_);
}

int FreeVibration::modes_below(double q) const {
  return probe(beam_, mesh_for(q), added_mass_, q).modes_below;
}

bool FreeVibration::buckles() const {
  // Far beyond the limit no mesh is needed: the part that bears half the greatest compression buckles by
  // itself, even between clamps.
  const double compression = -std::min(beam_.tension(0), beam_.tension(1)) / 2;
  const double part = compression < std::abs(beam_.g) ? compression / std::abs(beam_.g) : 1;
  if (compression * part * part > 4 * pi * pi) return true;
  constexpr double nearly_static = 1e-6;  // a q just above 0, so that the limit itself counts as buckled
  return compression > 0 && modes_below(nearly_static) > 0;
}

int FreeVibration::roots_below(double q) const {
  return modes_below(q) - modes_below(0);
}

std::vector<double> FreeVibration::roots(int count, int skipped) const {
  if (count == 0) return {};
  const int passed = modes_below(0) + skipped;
  double mass = added_mass_;
  for (const auto& piece : pieces_) mass += (piece.to - piece.from) * (1 + piece.extra_mass);
  const double waves = (skipped + count + 0.5) * pi;
  double ceiling = waves * std::sqrt((waves * waves + std::max(beam_.tension(0.5), 0.0)) / mass);
  while (modes_below(ceiling) < passed + count) ceiling *= 1.5;

  const auto mesh = mesh_for(ceiling);
  return numerics::counted_roots([&](double q) { return probe(beam_, mesh, added_mass_, q); }, passed, count,
                                 ceiling);
}

Shape FreeVibration::shape(double q, int points) const {
  // One step of inverse iteration: at resonance, the response to an irregular load is the mode.
  auto mesh = mesh_for(q);
  for (auto& stretch : mesh) stretch.first = stretch.last = std::cos(1e3 * stretch.to * stretch.to);
  const auto curves = solve_mesh(beam_, mesh, q * q, added_mass_);

  double amplitude = 0;
  for (const auto& curve : curves) amplitude = std::max(amplitude, std::abs(curve.powers[0].real()));
  amplitude = std::copysign(amplitude, curves.front().deflection(1).real());
  Shape shape;
  sample(mesh, curves, points, [&](int, Complex deflection, Complex curvature) {
    shape.deflection.push_back(deflection.real() / amplitude + 0.0);
    shape.curvature.push_back(curvature.real() / amplitude);
  });
  shape.curvature.back() = 0;
  if (beam_.pinned_bottom) shape.curvature.front() = 0;
  return shape;
}

NumberedRoot NearestRoot::operator()(double q) {
  if (q <= below_.q || q > above_.q) {
    const int count = vibration_.roots_below(q);
    const std::vector<double> pair = count == 0 ? vibration_.roots(1) : vibration_.roots(2, count - 1);
    below_ = {count, count == 0 ? 0 : pair.front()};
    above_ = {count + 1, pair.back()};
  }
  return below_.number > 0 && q - below_.q <= above_.q - q ? below_ : above_;
}

Whirl DirectResponse::operator()(double k, double damping_ratio) const {
  const Complex added_mass{beam_.fluid_mass, -damping_ratio};
  const auto mesh = make_mesh(beam_, pieces_, k, k * std::abs(added_mass));
  const auto curves = solve_mesh(beam_, mesh, k, added_mass);

  Whirl whirl;
  sample(mesh, curves, station_count, [&](int station, Complex deflection, Complex curvature) {
    whirl.deflection[station] = deflection;
    whirl.bending[station] = curvature - beam_.bow_curvature_at(station_place(station));
  });
  // The element meets the condition of no moment only to its own accuracy.
  whirl.bending.back() = 0;
  if (beam_.pinned_bottom) whirl.bending.front() = 0;

  // An element is under a quarter wave long, so these points come within 0.3 % of any crest.
  constexpr int intervals = 10;
  DragIntegrals drag;
  double deflection_square = 0;
  double bending_square = 0;
  for (std::size_t e = 0; e < curves.size(); ++e) {
    const Curve& curve = curves[e];
    for (int i = 0; i <= intervals; ++i) {
      const double fraction = static_cast<double>(i) / intervals;
      const Complex deflection = curve.deflection(fraction);
      const Complex bow = beam_.bow_curvature_at(mesh[e].from + fraction * curve.length);
      drag.add(deflection, curve.length * newton_cotes_weight(i, intervals));
      deflection_square = std::max(deflection_square, std::norm(deflection));
      bending_square = std::max(bending_square, std::norm(curve.curvature(fraction) - bow));
    }
  }
  whirl.peak_deflection = std::sqrt(deflection_square);
  whirl.peak_bending = std::sqrt(bending_square);
  whirl.drag_amplitude = drag.amplitude();
  return whirl;
}

std::optional<double> constant_tension_root(double tension, int number) {
  constexpr double buckling_load = 20.190728556426630;  // r^2 where tan r = r
  if (tension <= -buckling_load) return std::nullopt;
  // s tan r = r tanh s with s^2 = r^2 + tension, written about r = number pi, where it has no pole.
  const auto decay = [&](double r) { return std::sqrt(std::max(r * r + tension, 1e-300)); };
  const auto equation = [&](double excess) {
    const double r = number * pi + excess;
    return std::sin(excess) - r * std::cos(excess) * std::tanh(decay(r)) / decay(r);
  };
  const double r = number * pi + numerics::find_root(equation, 0, pi / 2);
  return r * decay(r);
}

}  // namespace rotordeck::tension
