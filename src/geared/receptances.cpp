#include "geared/receptances.hpp"

#include <algorithm>
#include <cmath>

#include "geared/mesh_stiffness.hpp"

namespace rotordeck::geared {

Receptances::Receptances(const Model& model, FrequencyList head)
    : model_(model), frequencies_(std::move(head)) {
  for (const Mesh& mesh : model.train.meshes) {
    const MeshTable& mean = mesh.series[0];
    const double torque = std::copysign(std::sqrt(mean[2].stiffness[2] * line_stiffness(mean)),
                                        model.train.line_of(mesh.sides[0]).rpm);
    Vector6& action = actions_.emplace_back();
    for (std::size_t i = 0; i < action.size(); ++i) action[i] = mean[i].stiffness[2] / torque;
  }
}

std::size_t Receptances::entry_for(double omega) {
  if (const auto entry = frequencies_.find(omega)) return *entry;
  frequencies_.extend(omega);
  return frequencies_.size() - 1;
}

// The added frequencies come in rising order and close together, so each can use the pivots of the last.
void Receptances::factorise(std::size_t entry) {
  if (factors_ && factorised_ == entry) return;
  values_ = model_.equations.values({0, frequencies_[entry].omega}, 1);
  if (factors_ && std::min(entry, factorised_) >= frequencies_.original_size()) {
    factors_->update(values_);
  } else {
    factors_.emplace(model_.equations.pattern(), values_);
  }
  factorised_ = entry;
  if (factors_->singular()) refuse_singular(frequencies_[entry], 1);
}

void Receptances::prepare(std::vector<std::size_t> entries) {
  known_.resize(frequencies_.size());
  std::erase_if(entries, [&](std::size_t entry) { return !known_[entry].sizes.empty(); });
  std::sort(entries.begin(), entries.end(),
            [&](std::size_t a, std::size_t b) { return frequencies_[a].omega < frequencies_[b].omega; });
  const std::size_t meshes = actions_.size();
  for (const std::size_t entry : entries) {
    Known& known = known_[entry];
    known.approaches.resize(meshes * meshes);
    for (std::size_t b = 0; b < meshes; ++b) {
      std::vector<Phasor> forces(meshes);
      forces[b] = 1;
      const std::vector<Phasor> response = state(entry, forces, false);
      for (std::size_t a = 0; a < meshes; ++a) known.approaches[a * meshes + b] = approach(response, a);
      known.sizes.push_back(sizes(response));
    }
  }
}

LineSizes Receptances::bound(std::size_t entry, std::span<const Phasor> forces) const {
  const std::vector<LineSizes>& unit = known_[entry].sizes;
  LineSizes sum(unit[0].size());
  for (std::size_t m = 0; m < forces.size(); ++m) {
    const double force = std::abs(forces[m]);
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += force * unit[m][k];
  }
  return sum;
}

std::size_t Receptances::entry_of(const Equations::Load& load) const {
  return load.turning ? frequencies_.running_speed(load.line) : 0;
}

bool Receptances::loaded(std::size_t entry) const {
  const auto& loads = model_.equations.loads();
  return std::any_of(loads.begin(), loads.end(), [&](const Equations::Load& load) {
    return load.phasor != 0.0 && entry_of(load) == entry;
  });
}

std::vector<Phasor> Receptances::right_side(std::size_t entry, std::span<const Phasor> forces,
                                            bool with_loads) const {
  const Equations& equations = model_.equations;
  std::vector<Phasor> side(equations.numbering().size());
  for (std::size_t m = 0; m < forces.size(); ++m) {
    for (std::size_t i = 0; i < actions_[m].size(); ++i)
      side[equations.mesh(m).loads[i]] += actions_[m][i] * forces[m];
  }
  if (with_loads) {
    for (const Equations::Load& load : equations.loads()) {
      if (entry_of(load) == entry) side[load.row] += load.phasor;
    }
  }
  return side;
}

double Receptances::residual(std::size_t entry, std::span<const Phasor> forces,
                             std::span<const Phasor> state) const {
  std::vector<Phasor> side = right_side(entry, forces, true);
  model_.equations.subtract_product(model_.equations.values({0, frequencies_[entry].omega}, 1), state, side);
  double length = 0;
  for (const Phasor miss : side) length = std::hypot(length, miss.real(), miss.imag());
  return length / std::sqrt(2 * static_cast<double>(side.size()));
}

std::vector<Phasor> Receptances::state(std::size_t entry, std::span<const Phasor> forces, bool with_loads) {
  std::vector<Phasor> side = right_side(entry, forces, with_loads);
  if (std::all_of(side.begin(), side.end(), [](Phasor x) { return x == 0.0; })) return side;
  factorise(entry);
  std::vector<Phasor> result = side;
  factors_->solve(result);
  if (entry >= frequencies_.original_size()) return result;
  // At the mean and the running speeds a mesh's force is a small difference of large rotations.
  model_.equations.subtract_product(values_, result, side);
  factors_->solve(side);
  for (std::size_t k = 0; k < side.size(); ++k) result[k] += side[k];
  return result;
}

Phasor Receptances::approach(std::span<const Phasor> state, std::size_t mesh) const {
  Phasor sum = 0;
  for (std::size_t i = 0; i < actions_[mesh].size(); ++i)
    sum += actions_[mesh][i] * state[model_.equations.mesh(mesh).motions[i]];
  return sum;
}

LineSizes Receptances::sizes(std::span<const Phasor> state) const {
  const auto square = [](Phasor x) { return x.real() * x.real() + x.imag() * x.imag(); };
  LineSizes all;
  for (std::size_t line = 0; line < model_.topology.lines.size(); ++line) {
    std::array<double, 5> largest{};
    for (std::size_t position = 0; position <= model_.topology.lines[line].size(); ++position) {
      const auto x = state.subspan(model_.equations.numbering()(line, position, 0), state_size);
      const std::array squares = {square(x[theta_z]), square(x[wx]) + square(x[wy]), square(x[mz]),
                                  square(x[mx]) + square(x[my]), square(x[vx]) + square(x[vy])};
      for (std::size_t k = 0; k < largest.size(); ++k) largest[k] = std::max(largest[k], squares[k]);
    }
    for (const double size : largest) all.push_back(std::sqrt(size));
  }
  return all;
}

}  // namespace rotordeck::geared
