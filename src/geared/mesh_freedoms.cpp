#include "geared/mesh_freedoms.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace rotordeck::geared {
namespace {

constexpr double rank_tolerance = 1e-12;  // what is left out is made good by the solver's refinement

double dot(const Vector6& a, const Vector6& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double length(const Vector6& a) {
  return std::hypot(std::hypot(a[0], a[1], a[2]), std::hypot(a[3], a[4], a[5]));
}

}  // namespace

double projected(const Vector6& a, const MeshTable& table, const Vector6& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * dot(table[i].stiffness, b);
  return sum;
}

// Gram-Schmidt on the rows and columns of the harmonics, the longest first.
std::vector<Vector6> varying_directions(const MeshSeries& series) {
  std::vector<Vector6> rest;
  for (std::size_t term = 1; term <= sine_term(harmonics_of_stiffness(series)); ++term) {
    for (std::size_t i = 0; i < series[term].size(); ++i) {
      rest.push_back(series[term][i].stiffness);
      Vector6& column = rest.emplace_back();
      for (std::size_t j = 0; j < column.size(); ++j) column[j] = series[term][j].stiffness[i];
    }
  }
  std::vector<Vector6> directions;
  double first_length = 0;
  while (!rest.empty() && directions.size() < Vector6{}.size()) {
    Vector6 next = *std::max_element(
        rest.begin(), rest.end(), [](const Vector6& a, const Vector6& b) { return dot(a, a) < dot(b, b); });
    const double size = length(next);
    if (directions.empty()) first_length = size;
    if (!(size > rank_tolerance * first_length)) break;
    for (double& entry : next) entry /= size;
    directions.push_back(next);
    // A second pass keeps short remainders orthogonal too.
    for (int pass = 0; pass < 2; ++pass) {
      for (Vector6& vector : rest) {
        for (const Vector6& direction : directions) {
          const double along = dot(vector, direction);
          for (std::size_t i = 0; i < vector.size(); ++i) vector[i] -= along * direction[i];
        }
      }
    }
  }
  return directions;
}

MeshFreedoms::MeshFreedoms(const Train& train, const Equations& equations, std::span<const MeshTerms> terms,
                           std::size_t frequencies)
    : unknowns_(equations.numbering().size()), by_frequency_(frequencies) {
  for (std::size_t m = 0; m < terms.size(); ++m) {
    add_mesh(train.meshes[m].series, equations.mesh(m), terms[m].modulations);
  }
}

void MeshFreedoms::add_mesh(const MeshSeries& series, const MeshPlace& place,
                            std::span<const Modulation> modulations) {
  const std::vector<Vector6> directions = varying_directions(series);
  std::map<std::pair<std::size_t, bool>, std::size_t> first_freedoms;
  const auto first_freedom = [&](std::size_t frequency, bool next_variable) {
    const auto [found, fresh] = first_freedoms.try_emplace({frequency, next_variable}, freedoms_.size());
    for (std::size_t d = 0; fresh && d < directions.size(); ++d) {
      by_frequency_[frequency].push_back(freedoms_.size());
      freedoms_.push_back({&place, directions[d], next_variable});
    }
    return found->second;
  };
  for (const Modulation& modulation : modulations) {
    const std::size_t to = first_freedom(modulation.to.frequency, false);
    const std::size_t from = first_freedom(modulation.from.frequency, modulation.next_variable);
    for (std::size_t a = 0; a < directions.size(); ++a) {
      freedoms_[to + a].loaded = true;
      for (std::size_t b = 0; b < directions.size(); ++b) {
        entries_.push_back(
            {static_cast<std::uint32_t>(2 * (to + a) + modulation.to.sine),
             static_cast<std::uint32_t>(2 * (from + b) + modulation.from.sine),
             -modulation.factor * projected(directions[a], series[modulation.term], directions[b])});
      }
    }
  }
}

Phasor MeshFreedoms::motion(const Freedom& freedom, std::span<const Phasor> state) const {
  Phasor sum = 0;
  for (std::size_t i = 0; i < freedom.direction.size(); ++i) {
    sum += freedom.direction[i] * state[freedom.place->motions[i] + freedom.next_variable];
  }
  return sum;
}

void MeshFreedoms::read(std::size_t frequency, std::span<const Phasor> state,
                        std::vector<double>& motions) const {
  for (const std::size_t p : by_frequency_[frequency]) {
    const Phasor moved = motion(freedoms_[p], state);
    motions[2 * p] = cosine_of(moved);
    motions[2 * p + 1] = sine_of(moved);
  }
}

void MeshFreedoms::apply(std::size_t frequency, const std::vector<double>& loads,
                         std::span<Phasor> right_side) const {
  for (const std::size_t p : by_frequency_[frequency]) {
    const Freedom& freedom = freedoms_[p];
    for (std::size_t i = 0; i < freedom.direction.size(); ++i) {
      right_side[freedom.place->loads[i]] += freedom.direction[i] * Phasor(loads[2 * p], -loads[2 * p + 1]);
    }
  }
}

void MeshFreedoms::add_receptances(std::size_t frequency, const numerics::SparseLu& factors,
                                   std::vector<Receptance>& receptances) const {
  for (const std::size_t load : by_frequency_[frequency]) {
    const Freedom& freedom = freedoms_[load];
    if (!freedom.loaded) continue;
    std::vector<Phasor> state(unknowns_);
    for (std::size_t i = 0; i < freedom.direction.size(); ++i)
      state[freedom.place->loads[i]] = freedom.direction[i];
    factors.solve(state);
    for (const std::size_t p : by_frequency_[frequency])
      receptances.push_back({p, load, motion(freedoms_[p], state)});
  }
}

std::vector<double> MeshFreedoms::loads_for(const std::vector<double>& motions) const {
  std::vector<double> loads(size());
  for (const Entry& entry : entries_) loads[entry.load] += entry.value * motions[entry.motion];
  return loads;
}

std::vector<double> MeshFreedoms::motions_for(const std::vector<double>& loads,
                                              std::span<const Receptance> receptances) {
  std::vector<double> motions(loads.size());
  for (const auto& [to, from, value] : receptances) {
    const Phasor moved = value * Phasor(loads[2 * from], -loads[2 * from + 1]);
    motions[2 * to] += cosine_of(moved);
    motions[2 * to + 1] += sine_of(moved);
  }
  return motions;
}

}  // namespace rotordeck::geared
