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
constexpr std::size_t most_combinations = 50 * most_frequencies;  // many fall on the same frequency
constexpr int most_rounds = 60;

constexpr std::size_t longest_list = 8192;
constexpr std::size_t most_list_states = 3'000'000;
constexpr double round_off_share = 1e-9;  // of the largest motion, or load, of any kind

// Translation, tilt and torsion; then bending moment, torque and force.
using Sizes = std::array<double, 6>;
constexpr std::array<std::size_t, state_size> kind_of = {0, 0, 0, 1, 1, 2, 3, 3, 4, 5, 5, 5};
constexpr std::size_t first_load_kind = 3;

template <class ValueAt>
Sizes sizes_of(std::size_t unknowns, ValueAt value_at) {
  Sizes sizes{};
  for (std::size_t k = 0; k + 1 < unknowns; ++k) {
    double& size = sizes[kind_of[k % state_size]];
    const Phasor x = value_at(k);
    size = std::max(size, x.real() * x.real() + x.imag() * x.imag());
  }
  for (double& size : sizes) size = std::sqrt(size);
  return sizes;
}

std::vector<Sizes> sizes_by_frequency(const States& states) {
  std::vector<Sizes> sizes;
  sizes.reserve(states.size());
  for (const auto& state : states)
    sizes.push_back(sizes_of(state.size(), [&](std::size_t k) { return state[k]; }));
  return sizes;
}

Sizes largest_but_the_mean(const std::vector<Sizes>& sizes) {
  Sizes largest{};
  for (std::size_t f = 1; f < sizes.size(); ++f) {
    for (std::size_t kind = 0; kind < largest.size(); ++kind)
      largest[kind] = std::max(largest[kind], sizes[f][kind]);
  }
  return largest;
}

// A kind that is zero but for round-off is judged against its neighbours.
double round_off_in(const Sizes& sizes, std::size_t kind) {
  const std::size_t first = kind < first_load_kind ? 0 : first_load_kind;
  return round_off_share * std::max({sizes[first], sizes[first + 1], sizes[first + 2]});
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

// The original's entries are judged each against its own response, the added ones against the largest.
// A frequency that `rough` lacks counts with all its motion. Its loads count as far as they exceed the
// largest of `rough`: those of a stepping stiffness fall only as 1/n, so that no list could hold them all.
Truncation compare(const States& rough, const States& fine, std::size_t original_size) {
  const std::vector<Sizes> rough_sizes = sizes_by_frequency(rough);
  const std::vector<Sizes> sizes = sizes_by_frequency(fine);
  const Sizes rough_vibration = largest_but_the_mean(rough_sizes);
  const Sizes vibration = largest_but_the_mean(sizes);
  Truncation truncation{.compared_with = fine.size()};
  for (std::size_t f = 0; f < fine.size(); ++f) {
    const bool original = f < original_size;
    Sizes misses = sizes[f];
    if (original || (f < rough.size() && rough_sizes[f] != Sizes{})) {
      misses = sizes_of(fine[f].size(), [&](std::size_t k) { return rough[f][k] - fine[f][k]; });
    } else {
      for (std::size_t kind = first_load_kind; kind < misses.size(); ++kind)
        misses[kind] = std::max(0.0, misses[kind] - rough_vibration[kind]);
    }
    double error = 0;
    for (std::size_t kind = 0; kind < misses.size(); ++kind) {
      const double largest = std::max(vibration[kind], round_off_in(vibration, kind));
      const double scale =
          std::max({sizes[f][kind], round_off_in(sizes[f], kind), (original ? negligible : 1) * largest});
      if (scale == 0) continue;
      error = std::max(error, misses[kind] / scale);
      if (f > 0) truncation.overall = std::max(truncation.overall, misses[kind] / largest);
    }
    if (original) truncation.errors.push_back(error);
    truncation.largest = std::max(truncation.largest, error);
  }
  return truncation;
}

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

ConvergedSpectrum converge_harmonics(const Model& model, FrequencyList start) {
  const std::size_t longest = std::min(longest_list, most_list_states / model.equations.numbering().size());
  ListExtender extender(model, longest);
  ConvergedSpectrum result = {solve_on(model, std::move(start))};
  for (int round = 0; round < most_rounds; ++round) {
    const FrequencyList& list = result.spectrum.frequencies;
    auto longer_list = extender.extended(result.spectrum, std::max(least_growth, list.size()));
    if (!longer_list) {
      result.converged = list.size() < longest || model.train.meshes.empty();
      if (result.converged) result.truncation = no_truncation(list);
      break;
    }
    Spectrum longer = solve_on(model, std::move(*longer_list));
    result.truncation =
        compare(result.spectrum.response.states, longer.response.states, list.original_size());
    result.converged = result.truncation->largest < truncation_tolerance;
    if (result.converged) break;
    result.spectrum = std::move(longer);
  }
  return result;
}

}  // namespace rotordeck::geared
