#include "geared/stepping_response.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "geared/excitation.hpp"
#include "geared/mesh_mode.hpp"

namespace rotordeck::geared {
namespace {

// The first round passes the gears' own mode, since a shorter list can seem settled and miss it.
constexpr double first_reach = 1.5;  // of that mode
constexpr double reach_growth = 1.6;
constexpr double first_force = 1e-3;  // the least that is kept, as a share of the strongest
constexpr double force_decline = 4;
// Of GMRES. It falls with each round, so that the difference of two rounds shows this error too.
constexpr double first_residual = 1e-5;
constexpr double residual_decline = 6;
constexpr double least_residual = 1e-11;
constexpr double fewest_multiples = 6;  // of tooth passing, for a mesh that runs above its mode
constexpr double most_multiples = 16'000;
constexpr double weak_source_allowance = 10;  // the most by which a weak source is solved more coarsely
constexpr double own_error_allowance = 5;     // a weak frequency's own error, over the overall one
constexpr int most_stepping_rounds = 12;
constexpr int most_extensions = 4;    // in a round; each reaches the sidebands of the last one's sidebands
constexpr double most_solves = 1e8;   // frequencies times unknowns times meshes: a few seconds
constexpr double least_share = 1e-3;  // of a line's largest amplitude, for a frequency to be reported
constexpr std::size_t most_reported = 200;               // beyond the head
constexpr std::size_t most_reported_states = 1'000'000;  // with every line at every station, as in the JSON

struct Balance {
  MeshPhasors approaches;
  MeshPhasors forces;
};

class SteppingSolver {
 public:
  SteppingSolver(const Model& model, const FrequencyList& head)
      : model_(model), head_(head), receptances_(model, head), meshes_(model.train.meshes.size()) {
    for (const SteppingStiffness& stiffness : model.stepping) modulators_.emplace_back(stiffness);
    add_sources();
    double highest_source = 0;
    const FrequencyList& list = receptances_.frequencies();
    for (std::size_t f = 0; f < list.size(); ++f) {
      if (f < list.original_size() || f >= head.size())
        highest_source = std::max(highest_source, list[f].omega);
    }
    slowest_mesh_ = head.tooth_passing(0);
    for (std::size_t m = 0; m < meshes_; ++m) {
      slowest_mesh_ = std::min(slowest_mesh_, head.tooth_passing(m));
      mode_ = std::max({mode_, highest_source, mesh_mode(model.train, model.topology, m),
                        fewest_multiples * head.tooth_passing(m)});
    }
    check_reach(first_reach * mode_);
    for (auto& [entry, source] : sources_) source.solve(first_residual);
  }

  // Throws NoResult if the round needs too much work.
  Balance refine(int round) {
    const double highest = first_reach * mode_ * std::pow(reach_growth, round);
    const double share = first_force / std::pow(force_decline, round);
    const double residual = std::max(least_residual, first_residual / std::pow(residual_decline, round));
    check_reach(highest);
    const auto work = static_cast<double>(model_.equations.numbering().size() * (meshes_ + 2));
    const std::size_t most = std::min(most_frequencies, static_cast<std::size_t>(most_solves / work));
    double strongest = 0;
    for (const auto& [entry, source] : sources_) strongest = std::max(strongest, source.strength());
    for (auto& [entry, source] : sources_) {
      const double own = source.strength();
      if (own == 0) continue;
      const double scale = std::min(std::sqrt(own * strongest), weak_source_allowance * own);
      for (int pass = 0; pass < most_extensions; ++pass) {
        const std::size_t before = source.size();
        source.extend({.highest = highest, .mode = mode_, .least_force = share * scale, .head = head_.size()},
                      most);
        source.solve(residual);
        if (meshes_ == 1 || round > 0 || source.size() < before + before / 4) break;
      }
    }
    const MeshPhasors zeros(receptances_.frequencies().size(), std::vector<Phasor>(meshes_));
    Balance balance = {zeros, zeros};
    for (const auto& [entry, source] : sources_) source.add_to(balance.approaches, balance.forces);
    return balance;
  }

  // The states of a round, compared with those of the round before if there is one.
  ConvergedSpectrum report(const Balance& balance, const Balance* before) {
    ConvergedSpectrum result = {.spectrum = {head_, {}}, .solved_frequencies = balance.forces.size()};
    States& states = result.spectrum.response.states;
    States earlier;
    const auto add = [&](std::size_t entry) {
      const bool with_loads = entry < head_.original_size();
      states.push_back(receptances_.state(entry, balance.forces[entry], with_loads));
      if (before == nullptr) return;
      const bool had = entry < before->forces.size();
      earlier.push_back(receptances_.state(
          entry, had ? std::span<const Phasor>(before->forces[entry]) : std::span<const Phasor>(),
          with_loads));
    };
    for (std::size_t entry = 0; entry < head_.size(); ++entry) add(entry);
    for (const std::size_t entry : worth_reporting(balance, states, result.left_out)) {
      if (result.spectrum.frequencies.extend(receptances_.frequencies()[entry].omega)) add(entry);
    }
    double& residual = result.spectrum.response.residual;  // of the worst of the original's frequencies
    for (std::size_t entry = 0; entry < head_.original_size(); ++entry)
      residual = std::max(residual, receptances_.residual(entry, balance.forces[entry], states[entry]));
    if (before != nullptr) {
      result.truncation = compare(earlier, states, head_.original_size());
      result.truncation->compared_with = before->forces.size();
    }
    return result;
  }

  std::vector<ForceRange> force_ranges(const Balance& balance) const {
    std::vector<ForceRange> ranges;
    for (std::size_t m = 0; m < meshes_; ++m) {
      std::vector<ForceComponent> components;
      for (std::size_t f = 0; f < balance.approaches.size(); ++f) {
        const double omega = receptances_.frequencies()[f].omega;
        const Phasor approach = balance.approaches[f][m];
        components.push_back({.omega = omega,
                              .force = Phasor(0, omega * model_.train.meshes[m].damping) * approach,
                              .approach = approach});
      }
      ranges.push_back(range_in_time(components, head_.tooth_passing(m), &model_.stepping[m]));
    }
    return ranges;
  }

 private:
  void check_reach(double highest) const {
    if (highest <= most_multiples * slowest_mesh_) return;
    throw NoResult("tooth passing is too slow beside the gears' own mode");
  }

  Excitation& source_at(std::size_t entry) {
    return sources_.try_emplace(entry, model_, receptances_, modulators_, entry).first->second;
  }

  void add_sources() {
    source_at(0);
    for (std::size_t line = 0; line < model_.train.lines.size(); ++line) {
      if (receptances_.loaded(head_.running_speed(line))) source_at(head_.running_speed(line));
    }
    for (std::size_t m = 0; m < meshes_; ++m) {
      const Mesh& mesh = model_.train.meshes[m];
      for (const auto [multiple, sine, cosine] : mesh.tooth_errors) {
        const std::size_t entry = receptances_.entry_for(multiple * head_.tooth_passing(m));
        source_at(0).add_error(m, entry, {cosine, multiple < 0 ? sine : -sine});
      }
      for (std::size_t s = 0; s < 2; ++s) {
        const GearError& error = mesh.sides[s].error;
        const std::size_t entry = head_.of_mesh(m).sides[s].error;
        if (error.given != 0) source_at(entry).add_error(m, entry, {error.cosine, -error.sine});
      }
    }
  }

  // For each entry, its greatest share of any line's largest amplitude of a kind.
  std::vector<double> shares_of(const Balance& balance, const States& of_head) const {
    std::vector<LineSizes> sizes(balance.forces.size());
    LineSizes largest(receptances_.sizes(of_head[0]).size());
    for (std::size_t f = 1; f < sizes.size(); ++f) {
      sizes[f] = f < head_.size() ? receptances_.sizes(of_head[f]) : receptances_.bound(f, balance.forces[f]);
      for (std::size_t k = 0; k < largest.size(); ++k) largest[k] = std::max(largest[k], sizes[f][k]);
    }
    std::vector<double> shares(sizes.size());
    for (std::size_t f = 1; f < sizes.size(); ++f) {
      for (std::size_t k = 0; k < largest.size(); ++k) {
        if (largest[k] > 0) shares[f] = std::max(shares[f], sizes[f][k] / largest[k]);
      }
    }
    return shares;
  }

  // The entries beyond the head that get their states, by frequency. `left_out` is the largest other share.
  std::vector<std::size_t> worth_reporting(const Balance& balance, const States& of_head,
                                           double& left_out) const {
    const std::vector<double> shares = shares_of(balance, of_head);
    std::vector<std::size_t> entries(shares.size() - head_.size());
    std::iota(entries.begin(), entries.end(), head_.size());
    std::stable_sort(entries.begin(), entries.end(),
                     [&](std::size_t a, std::size_t b) { return shares[a] > shares[b]; });
    const std::size_t states = model_.topology.stations.size() * model_.topology.lines.size() * state_size;
    const std::size_t room = std::min(most_reported, most_reported_states / states);
    std::size_t kept = 0;
    for (; kept < entries.size(); ++kept) {
      const double share = shares[entries[kept]];
      // The shares are bounds, so one above a half may be a line's largest, and stays whatever the room.
      if (share < least_share || (kept >= room && share < 0.5)) break;
    }
    left_out = kept < entries.size() ? shares[entries[kept]] : 0;
    entries.resize(kept);
    const FrequencyList& list = receptances_.frequencies();
    std::sort(entries.begin(), entries.end(),
              [&](std::size_t a, std::size_t b) { return list[a].omega < list[b].omega; });
    return entries;
  }

  const Model& model_;
  const FrequencyList& head_;
  Receptances receptances_;
  std::size_t meshes_;
  std::vector<Modulator> modulators_;
  std::map<std::size_t, Excitation> sources_;  // by entry
  double mode_ = 0;                            // the highest of any mesh, rad/s
  double slowest_mesh_ = 0;                    // its tooth passing
};

}  // namespace

ConvergedSpectrum converge_stepping(const Model& model, const FrequencyList& head, double tolerance) {
  SteppingSolver solver(model, head);
  Balance balance = solver.refine(0);
  std::optional<ConvergedSpectrum> result;
  for (int round = 1; round < most_stepping_rounds && !(result && result->converged); ++round) {
    try {
      Balance finer = solver.refine(round);
      result = solver.report(finer, &balance);
      balance = std::move(finer);
    } catch (const NoResult&) {
      break;  // the last round stands, as one that has not settled
    }
    const std::optional<Truncation>& change = result->truncation;
    result->converged =
        change && change->overall < tolerance && change->largest < own_error_allowance * tolerance;
  }
  if (!result) result = solver.report(balance, nullptr);
  result->force_ranges = solver.force_ranges(balance);
  return std::move(*result);
}

}  // namespace rotordeck::geared
