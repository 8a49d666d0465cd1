#include "myklestad/modes.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace rotordeck::myklestad {
namespace {

using numerics::ChainEnd;

constexpr double shape_tie = 1e-6;       // peaks this close count as equal, so rounding cannot flip a shape
constexpr double repeated_speed = 1e-8;  // inverse iteration alone cannot separate modes this close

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

// Inverse iteration, kept orthogonal to `repeated`, the earlier modes of nearly the same frequency.
std::vector<double> iterate_shape(const Model& model, double omega, std::span<const CriticalSpeed> repeated,
                                  int iterations) {
  const auto solver = whirling(model, omega, ChainEnd::free, ChainEnd::free);
  const std::size_t size = model.stations.size();
  std::vector<double> shape(size);
  for (std::size_t i = 0; i < size; ++i) {
    // A start with no symmetry, so that it holds some of every mode.
    const double phase = std::sqrt(static_cast<double>(i + 2 + size * repeated.size())) * 1e3;
    shape[i] = phase - std::floor(phase) - 0.3;
  }
  std::vector<numerics::ChainSolver<double>::Load> loads(size);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    for (std::size_t i = 0; i < size; ++i)
      loads[i].force[0] = model.stations[i].mass * omega * omega * shape[i];
    const auto states = solver.solve(loads);
    for (std::size_t i = 0; i < size; ++i) shape[i] = states[i].motion[0];
    for (const auto& earlier : repeated) {
      const double share =
          mass_product(model, earlier.shape, shape) / mass_product(model, earlier.shape, earlier.shape);
      for (std::size_t i = 0; i < size; ++i) shape[i] -= share * earlier.shape[i];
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
  std::size_t first_repeated = 0;
  for (const double omega : exact_speeds(model, count)) {
    while (first_repeated < modes.size() && modes[first_repeated].omega < omega * (1 - repeated_speed))
      ++first_repeated;
    const auto repeated = std::span(modes).subspan(first_repeated);
    // At a repeated frequency the shift is moved off the root, so that no one of its modes dominates.
    modes.push_back({omega, repeated.empty() ? iterate_shape(regular, omega, repeated, 2)
                                             : iterate_shape(regular, omega * (1 + 1e-13), repeated, 4)});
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
