#include "geared/truncation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "geared/mesh_stiffness.hpp"

namespace rotordeck::geared {
namespace {

// A response below this share of the largest vibration is judged against that share, not against itself.
constexpr double negligible = 1e-6;
constexpr double least_dropped_load =
    1e-8;                                 // of its scale: far below truncation_tolerance, even if amplified
constexpr std::size_t least_growth = 32;  // frequencies a round: fewer could miss a change
constexpr std::size_t most_estimate_growth = 1000;  // keeps an estimate that was not asked for quick
constexpr std::size_t most_combinations = 50 * most_frequencies;  // many fall on the same frequency
constexpr int most_rounds = 60;

struct Budget {
  std::size_t frequencies = 0;
  std::size_t states = 0;

  std::size_t longest_list(const Model& model) const {
    return std::min(frequencies, states / model.equations.numbering().size());
  }
};

constexpr Budget convergence_budget = {.frequencies = 8192, .states = 3'000'000};
constexpr std::size_t estimate_states = 2'000'000;

// The largest translation, rotation, moment and force.
using Sizes = std::array<double, 4>;

template <class ValueAt>
Sizes sizes_of(std::size_t unknowns, ValueAt value_at) {
  Sizes sizes{};
  for (std::size_t k = 0; k + 1 < unknowns; ++k) {
    double& size = sizes[k % state_size / 3];
    size = std::max(size, std::norm(value_at(k)));
  }
  for (double& size : sizes) size = std::sqrt(size);
  return sizes;
}

// The original's entries are judged each against its own response, the added ones against the largest.
Truncation compare(const Spectrum& shorter, const Spectrum& longer) {
  const States& rough = shorter.response.states;
  const States& fine = longer.response.states;
  std::vector<Sizes> sizes;
  Sizes vibration{};
  for (std::size_t f = 0; f < fine.size(); ++f) {
    sizes.push_back(sizes_of(fine[f].size(), [&](std::size_t k) { return fine[f][k]; }));
    for (std::size_t kind = 0; f > 0 && kind < vibration.size(); ++kind) {
      vibration[kind] = std::max(vibration[kind], sizes[f][kind]);
    }
  }
  Truncation truncation{.compared_with = fine.size()};
  for (std::size_t f = 0; f < rough.size(); ++f) {
    const bool original = f < shorter.frequencies.original_size();
    const Sizes misses = sizes_of(fine[f].size(), [&](std::size_t k) { return rough[f][k] - fine[f][k]; });
    double error = 0;
    for (std::size_t kind = 0; kind < misses.size(); ++kind) {
      const double scale = std::max(sizes[f][kind], (original ? negligible : 1) * vibration[kind]);
      if (scale == 0) continue;
      error = std::max(error, misses[kind] / scale);
      if (f > 0) truncation.overall = std::max(truncation.overall, misses[kind] / vibration[kind]);
    }
    if (original) truncation.errors.push_back(error);
    truncation.largest = std::max(truncation.largest, error);
  }
  return truncation;
}

// Extends a frequency list where its truncation matters most.
// 1. Harmonic h of a mesh's stiffness turns the mesh force at omega into loads at omega +- h tooth passing.
// 2. Each load that falls off the list is divided by the force at the original entry that it stems from, so
//    that a weak sideband converges as well as a strong one.
// 3. The frequencies of the largest ratios are appended.
class ListExtender {
 public:
  ListExtender(const Model& model, std::size_t longest) : model_(model), longest_(longest) {}

  // Nothing if every dropped load is negligible, or there is no room.
  std::optional<FrequencyList> extended(const Spectrum& spectrum, std::size_t growth) {
    std::vector<DroppedLoad> drops = dropped_loads(spectrum);
    std::stable_sort(drops.begin(), drops.end(),
                     [](const DroppedLoad& a, const DroppedLoad& b) { return a.weight > b.weight; });
    FrequencyList list = spectrum.frequencies;
    const std::size_t limit = std::min(longest_, list.size() + growth);
    for (const DroppedLoad& drop : drops) {
      if (list.size() >= limit) break;
      if (list.extend(drop.omega)) scales_.push_back(drop.scale);
    }
    if (list.size() == spectrum.frequencies.size()) return std::nullopt;
    return list;
  }

 private:
  struct DroppedLoad {
    double omega = 0;
    double weight = 0;
    double scale = 0;
  };

  // By mesh and frequency: the force that the mean stiffness makes from the motion and the gear errors.
  std::vector<std::vector<double>> mesh_forces(const Spectrum& spectrum) const {
    std::vector<std::vector<double>> forces;
    for (std::size_t m = 0; m < model_.train.meshes.size(); ++m) {
      const Mesh& mesh = model_.train.meshes[m];
      const MeshTable& mean = mesh.series[0];
      std::vector<double>& of_mesh = forces.emplace_back();
      for (const auto& state : spectrum.response.states) {
        std::array<Phasor, 2> force{};
        for (std::size_t j = 0; j < mean.size(); ++j) {
          const Phasor motion = state[model_.equations.mesh(m).motions[j]];
          for (std::size_t i = 0; i < force.size(); ++i) force[i] += mean[i].stiffness[j] * motion;
        }
        of_mesh.push_back(semi_major_axis(force[0], force[1]));
      }
      for (std::size_t s = 0; s < 2; ++s) {
        const GearError& error = mesh.sides[s].error;
        of_mesh[spectrum.frequencies.of_mesh(m).sides[s].error] +=
            error.given * line_stiffness(mean) * std::hypot(error.sine, error.cosine);
      }
    }
    return forces;
  }

  void set_scales(const std::vector<std::vector<double>>& forces, const FrequencyList& list) {
    std::vector<double> own(list.size());
    for (const auto& of_mesh : forces) {
      for (std::size_t f = 0; f < own.size(); ++f) own[f] = std::max(own[f], of_mesh[f]);
    }
    const double vibration = *std::max_element(own.begin() + 1, own.end());
    scales_.resize(list.size(), vibration);
    for (std::size_t f = 0; f < list.original_size(); ++f)
      scales_[f] = std::max(own[f], negligible * vibration);
    if (vibration > 0) scales_[0] = std::min(scales_[0], vibration);
  }

  std::vector<DroppedLoad> dropped_loads(const Spectrum& spectrum) {
    const FrequencyList& list = spectrum.frequencies;
    const auto forces = mesh_forces(spectrum);
    set_scales(forces, list);
    std::vector<DroppedLoad> drops;
    const auto consider = [&](double omega, double load, double scale) {
      if (load > least_dropped_load * scale && scale > 0 && !list.find(omega))
        drops.push_back({.omega = omega, .weight = load / scale, .scale = scale});
    };
    for (std::size_t m = 0; m < forces.size(); ++m) {
      const MeshSeries& series = model_.train.meshes[m].series;
      for (std::size_t h = 1; sine_term(h) < series.size(); ++h) {
        const MeshTable& cosine = series[cosine_term(h)];
        const MeshTable& sine = series[sine_term(h)];
        const double shift = h * list.tooth_passing(m);
        consider(shift, semi_major_axis({cosine[0].error, sine[0].error}, {cosine[1].error, sine[1].error}),
                 scales_[0]);
        const double share =
            std::hypot(line_stiffness(cosine), line_stiffness(sine)) / 2 / line_stiffness(series[0]);
        for (std::size_t f = 0; share > 0 && f < list.size(); ++f) {
          consider(list[f].omega + shift, share * forces[m][f], scales_[f]);
          consider(list[f].omega - shift, share * forces[m][f], scales_[f]);
        }
      }
    }
    return drops;
  }

  const Model& model_;
  std::size_t longest_;
  std::vector<double> scales_;  // for each entry, the mesh force that its dropped loads are divided by
};

// All sums of multiples of `sigmas` from `first` on, for which the product of 1 + |n| is within `room`.
void add_combinations(const std::vector<double>& sigmas, std::size_t first, double sum, int room,
                      std::vector<double>& sums) {
  sums.push_back(sum);
  if (sums.size() > most_combinations)
    throw NoResult("these meshes have too many combinations of harmonics; ask for fewer, or for auto");
  for (std::size_t m = first; room > 1 && m < sigmas.size(); ++m) {
    for (int n = 1; n < room; ++n) {
      add_combinations(sigmas, m + 1, sum + n * sigmas[m], room / (n + 1), sums);
      add_combinations(sigmas, m + 1, sum - n * sigmas[m], room / (n + 1), sums);
    }
  }
}

Truncation no_truncation(const FrequencyList& list) {
  return {.errors = std::vector<double>(list.original_size()), .compared_with = list.size()};
}

}  // namespace

Spectrum solve_on(const Model& model, FrequencyList frequencies) {
  Response response = ResponseSolver(model, frequencies).solve();
  return {std::move(frequencies), std::move(response)};
}

FrequencyList with_harmonics(const Train& train, int harmonics) {
  FrequencyList list(train);
  std::vector<double> sigmas;
  std::vector<double> sources;
  for (std::size_t f = 0; f < list.size() && !list.derived(f); ++f) {
    (list[f].id == "TPF" ? sigmas : sources).push_back(list[f].omega);
  }
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    // A tooth-passing frequency may share the entry of a running speed.
    if (std::find(sigmas.begin(), sigmas.end(), list.tooth_passing(m)) != sigmas.end()) continue;
    sigmas.push_back(list.tooth_passing(m));
  }
  std::vector<double> shifts;
  add_combinations(sigmas, 0, 0, harmonics + 1, shifts);
  std::stable_sort(shifts.begin(), shifts.end(),
                   [](double a, double b) { return std::abs(a) < std::abs(b); });
  for (const double shift : shifts) {
    for (const double source : sources) list.extend(source + shift);
    if (list.size() > most_frequencies) {
      throw NoResult(fmt::format("{} harmonics make more than {} frequencies; ask for fewer, or for auto",
                                 harmonics, most_frequencies));
    }
  }
  return list;
}

ConvergedSpectrum converge_harmonics(const Model& model) {
  const std::size_t longest = convergence_budget.longest_list(model);
  ListExtender extender(model, longest);
  ConvergedSpectrum result = {solve_on(model, FrequencyList(model.train))};
  for (int round = 0; round < most_rounds; ++round) {
    const FrequencyList& list = result.spectrum.frequencies;
    auto longer_list = extender.extended(result.spectrum, std::max(least_growth, list.size()));
    if (!longer_list) {
      result.converged = list.size() < longest;
      if (result.converged) result.truncation = no_truncation(list);
      break;
    }
    Spectrum longer = solve_on(model, std::move(*longer_list));
    result.truncation = compare(result.spectrum, longer);
    result.converged = result.truncation->largest < truncation_tolerance;
    if (result.converged) break;
    result.spectrum = std::move(longer);
  }
  return result;
}

std::optional<Truncation> estimate_truncation(const Model& exact, const Spectrum& spectrum) {
  const FrequencyList& list = spectrum.frequencies;
  if (exact.train.meshes.empty()) return no_truncation(list);
  const std::size_t growth = std::clamp(3 * list.size(), least_growth, most_estimate_growth);
  const std::size_t longest =
      Budget{.frequencies = list.size() + 2 * growth, .states = estimate_states}.longest_list(exact);
  if (longest < list.size() + list.size() / 4) return std::nullopt;

  ListExtender extender(exact, longest);
  Spectrum longer = solve_on(exact, extender.extended(spectrum, growth).value_or(list));
  if (auto again = extender.extended(longer, growth)) longer = solve_on(exact, std::move(*again));
  return compare(spectrum, longer);
}

}  // namespace rotordeck::geared
