#include "myklestad/modes.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace rotordeck::myklestad {
namespace {

using numerics::ChainEnd;

constexpr double shape_tie = 1e-6;

numerics::Probe probe(const Model& model, double omega) {
  numerics::ModeCounter counter(ChainEnd::free, dynamic_stiffness(model.stations.back(), omega));
  for (std::size_t i = model.sections.size(); i-- > 0;) counter.cross(link(model, i, omega));
  return counter.finish(ChainEnd::free);
}

// A turn that moves no mass and bends nothing makes the equations singular. A spring stops it and carries
// no load, so it changes no frequency.
Model made_regular(Model model) {
  if (turns_freely_without_inertia(model)) {
    model.stations.front().rotational_stiffness =
        model.sections.front().rigidity / model.sections.front().length;
  }
  return model;
}

double mass_product(const Model& model, const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += model.stations[i].mass * a[i] * b[i];
  return sum;
}

// Inverse iteration, kept orthogonal to the `twins`: earlier modes of nearly the same frequency.
std::vector<double> iterate_shape(const Model& model, double omega, std::span<const CriticalSpeed> twins,
                                  int iterations) {
  const auto solver = whirling(model, omega, ChainEnd::free, ChainEnd::free);
  const std::size_t size = model.stations.size();
  std::vector<double> shape(size);
  for (std::size_t i = 0; i < size; ++i) {
    // A start with no symmetry, so that it holds some of every mode.
    const double phase = std::sqrt(static_cast<double>(i + 2 + size * twins.size())) * 1e3;
    shape[i] = phase - std::floor(phase) - 0.3;
  }
  std::vector<numerics::ChainSolver<double>::Load> loads(size);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    for (std::size_t i = 0; i < size; ++i)
      loads[i].force[0] = model.stations[i].mass * omega * omega * shape[i];
    const auto states = solver.solve(loads);
    for (std::size_t i = 0; i < size; ++i) shape[i] = states[i].motion[0];
    for (const auto& twin : twins) {
      const double share =
          mass_product(model, twin.shape, shape) / mass_product(model, twin.shape, twin.shape);
      for (std::size_t i = 0; i < size; ++i) shape[i] -= share * twin.shape[i];
    }
    normalise(shape, shape_tie);
  }
  return shape;
}

}  // namespace

int modes_below(const Model& model, double omega) {
  return probe(made_regular(model), omega).modes_below;
}

std::vector<double> exact_speeds(const Model& model, int count) {
  const Model regular = made_regular(model);
  return numerics::counted_roots([&](double omega) { return probe(regular, omega); },
                                 rigid_body_modes(regular), std::min(count, elastic_modes(model)),
                                 typical_speed(model));
}

std::vector<CriticalSpeed> exact_modes(const Model& model, int count) {
  const Model regular = made_regular(model);
  std::vector<CriticalSpeed> modes;
  std::size_t first_twin = 0;
  for (const double omega : exact_speeds(model, count)) {
    while (first_twin < modes.size() && modes[first_twin].omega < omega * (1 - 1e-8)) ++first_twin;
    const auto twins = std::span(modes).subspan(first_twin);
    // Among twins the shift stands off a little, so that it favours none of them by much.
    modes.push_back({omega, twins.empty() ? iterate_shape(regular, omega, twins, 2)
                                          : iterate_shape(regular, omega * (1 + 1e-13), twins, 4)});
  }
  return modes;
}

std::vector<double> exact_shape(const Model& model, double omega) {
  return iterate_shape(made_regular(model), omega, {}, 4);
}

void normalise(std::vector<double>& shape, double tie) {
  double greatest = 0;
  for (const double y : shape) greatest = std::max(greatest, std::abs(y));
  if (greatest == 0) return;
  const double unit = *std::find_if(shape.begin(), shape.end(),
                                    [&](double y) { return std::abs(y) >= greatest * (1 - tie); });
  for (double& y : shape) y = y / unit + 0.0;  // adding zero turns -0 into 0
}

}  // namespace rotordeck::myklestad
