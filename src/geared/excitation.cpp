#include "geared/excitation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "geared/mesh_stiffness.hpp"
#include "numerics/gmres.hpp"

namespace rotordeck::geared {
namespace {

constexpr double most_gmres_work = 4e9;     // unknowns times steps squared: a second or two
constexpr double most_gmres_numbers = 2e7;  // unknowns times steps: 160 MB
constexpr double least_head_force = 1e-9;   // of Reach::least_force; below it lies round-off

Phasor phasor_at(std::span<const double> parts, std::size_t index) {
  return {parts[2 * index], parts[2 * index + 1]};
}

void add_phasor(std::vector<double>& parts, std::size_t index, Phasor value) {
  parts[2 * index] += value.real();
  parts[2 * index + 1] += value.imag();
}

double norm_of(const std::vector<double>& parts) {
  return std::sqrt(std::inner_product(parts.begin(), parts.end(), parts.begin(), 0.0));
}

// All frequencies of the group up to `highest`.
std::vector<Sidebands::Member> orders_within(const Sidebands& group, double tooth_passing, double highest) {
  const auto last = static_cast<std::int64_t>(std::floor((highest - group.base) / tooth_passing));
  const auto first = group.symmetric ? 0 : -static_cast<std::int64_t>((highest + group.base) / tooth_passing);
  std::vector<Sidebands::Member> orders;
  for (std::int64_t order = first; order <= last; ++order)
    orders.push_back({.order = order, .negative = order < 0});
  return orders;
}

}  // namespace

Excitation::Excitation(const Model& model, Receptances& receptances, std::vector<Modulator>& modulators,
                       std::size_t entry)
    : model_(model), receptances_(receptances), modulators_(modulators), meshes_(modulators.size()) {
  slot_for(entry);
  const std::vector<Phasor> state = receptances.state(entry, {}, true);
  for (std::size_t m = 0; m < meshes_; ++m) add_phasor(unmodulated_, m, receptances.approach(state, m));
}

std::size_t Excitation::slot_for(std::size_t entry) {
  const auto [found, fresh] = slots_.try_emplace(entry, entries_.size());
  if (fresh) {
    entries_.push_back(entry);
    errors_.resize(entries_.size() * meshes_);
    unmodulated_.resize(2 * errors_.size());
    approach_.resize(2 * errors_.size());
  }
  return found->second;
}

void Excitation::add_error(std::size_t mesh, std::size_t entry, Phasor error) {
  if (entry == 0) error = error.real();
  const std::size_t index = slot_for(entry) * meshes_ + mesh;
  errors_[index] += error;
  add_phasor(unmodulated_, index, error);
}

void Excitation::group() {
  std::vector<double> omegas;
  omegas.reserve(entries_.size());
  for (const std::size_t entry : entries_) omegas.push_back(receptances_.frequencies()[entry].omega);
  groups_.clear();
  for (std::size_t m = 0; m < meshes_; ++m)
    groups_.push_back(sidebands_of(omegas, receptances_.frequencies().tooth_passing(m)));
}

std::vector<Phasor> Excitation::of_members(const Sidebands& group, std::size_t mesh,
                                           std::span<const double> approach) const {
  std::vector<Phasor> phasors;
  phasors.reserve(group.members.size());
  for (const auto& member : group.members)
    phasors.push_back(phasor_at(approach, member.index * meshes_ + mesh));
  return phasors;
}

std::vector<Phasor> Excitation::varying_forces(std::span<const double> approach) const {
  std::vector<Phasor> forces(errors_.size());
  for (std::size_t m = 0; m < meshes_; ++m) {
    for (const Sidebands& group : groups_[m]) {
      if (group.members.size() == 1 && !group.symmetric) continue;
      const auto found = modulators_[m].forces(group, of_members(group, m, approach), group.members);
      for (std::size_t i = 0; i < found.size(); ++i) forces[group.members[i].index * meshes_ + m] = found[i];
    }
  }
  return forces;
}

// Those of the mean stiffness and the dashpot.
std::vector<Phasor> Excitation::error_forces() const {
  std::vector<Phasor> forces = errors_;
  for (std::size_t k = 0; k < forces.size(); ++k) {
    const Mesh& mesh = model_.train.meshes[k % meshes_];
    const double omega = receptances_.frequencies()[entries_[k / meshes_]].omega;
    forces[k] *= Phasor(line_stiffness(mesh.series[0]), omega * mesh.damping);
  }
  return forces;
}

void Excitation::add_approach(std::span<const Phasor> forces, std::vector<double>& approach) const {
  for (std::size_t slot = 0; slot < entries_.size(); ++slot) {
    const std::vector<Phasor>& receptance = receptances_.at(entries_[slot]);
    for (std::size_t a = 0; a < meshes_; ++a) {
      Phasor sum = 0;
      for (std::size_t b = 0; b < meshes_; ++b)
        sum += receptance[a * meshes_ + b] * forces[slot * meshes_ + b];
      add_phasor(approach, slot * meshes_ + a, sum);
    }
  }
}

void Excitation::solve(double tolerance) {
  receptances_.prepare(entries_);
  group();
  const auto product = [&](const std::vector<double>& approach) {
    std::vector<double> result = approach;
    add_approach(varying_forces(approach), result);
    return result;
  };
  std::vector<double> side = unmodulated_;
  std::vector<Phasor> forces = error_forces();
  for (Phasor& force : forces) force = -force;
  add_approach(forces, side);

  const auto unknowns = static_cast<double>(side.size());
  const double steps = std::min(std::sqrt(most_gmres_work / unknowns), most_gmres_numbers / unknowns);
  const double goal = tolerance * norm_of(side);
  for (int pass = 0;; ++pass) {
    std::vector<double> residual = product(approach_);
    for (std::size_t k = 0; k < side.size(); ++k) residual[k] = side[k] - residual[k];
    const double miss = norm_of(residual);
    if (miss <= 2 * goal && std::isfinite(miss)) return;
    if (pass == 2)
      throw NoResult("the train has too many undamped resonances for its equations to be solved");
    const auto change =
        numerics::solve_by_gmres(product, residual, goal / miss, static_cast<std::size_t>(steps));
    for (std::size_t k = 0; k < change.size(); ++k) approach_[k] += change[k];
  }
}

double Excitation::strength() const {
  double largest = 0;
  for (std::size_t k = 0; k < errors_.size(); ++k) {
    const MeshSeries& series = model_.train.meshes[k % meshes_].series;
    const double harmonic =
        std::hypot(line_stiffness(series[cosine_term(1)]), line_stiffness(series[sine_term(1)]));
    largest = std::max(largest, harmonic * std::abs(phasor_at(approach_, k)));
  }
  return largest;
}

void Excitation::extend(const Reach& reach, std::size_t most) {
  const FrequencyList& list = receptances_.frequencies();
  double head_reaches = 0;
  for (std::size_t f = 0; f < reach.head; ++f) head_reaches = std::max(head_reaches, list[f].omega);
  for (std::size_t m = 0; m < meshes_; ++m) {
    const double sigma = list.tooth_passing(m);
    for (const Sidebands& group : groups_[m]) {
      const auto orders = orders_within(group, sigma, reach.highest);
      const auto forces = modulators_[m].forces(group, of_members(group, m, approach_), orders);
      for (std::size_t i = 0; i < orders.size(); ++i) {
        const double omega = std::abs(group.base + static_cast<double>(orders[i].order) * sigma);
        const double resisted = std::max(1.0, omega / reach.mode);
        const double square = forces[i].real() * forces[i].real() + forces[i].imag() * forces[i].imag();
        const double force = std::sqrt(square) / (resisted * resisted);
        if (force > reach.least_force) {
          slot_for(receptances_.entry_for(omega));
        } else if (omega < head_reaches + frequency_resolution &&
                   force > least_head_force * reach.least_force) {
          if (const auto entry = list.find(omega); entry && *entry < reach.head) slot_for(*entry);
        }
      }
      if (list.size() > most) throw NoResult("the list of frequencies has no more room");
    }
  }
}

void Excitation::add_to(MeshPhasors& approaches, MeshPhasors& forces) const {
  const std::vector<Phasor> varying = varying_forces(approach_);
  const std::vector<Phasor> of_errors = error_forces();
  for (std::size_t k = 0; k < varying.size(); ++k) {
    approaches[entries_[k / meshes_]][k % meshes_] += phasor_at(approach_, k);
    forces[entries_[k / meshes_]][k % meshes_] -= varying[k] + of_errors[k];
  }
}

}  // namespace rotordeck::geared
