#include "spindle/free_vibration.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/roots.hpp"

namespace rotordeck::spindle {
namespace {

constexpr std::size_t fit_size = 6;
constexpr std::size_t weighted_points = 3;

struct Share {
  int freedom;
  double factor;
};

std::vector<double> combine(const Structure& structure, const std::vector<Share>& shares) {
  std::vector<double> sum(structure.arrangement.masters.size());
  for (const auto& [freedom, factor] : shares) {
    const std::vector<double> weights = structure.weights(freedom);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * weights[i];
  }
  return sum;
}

std::vector<double> midspan_weights(const FreeVibration& result) {
  std::vector<Share> shares{{result.loaded[0], 0.5}, {result.loaded[1], 0.5}};
  if (result.corrected) {
    const double slope_weight = result.deck.lathe.workpiece_element_length / 8;  // from the cubic
    shares.insert(shares.end(), {{slope_of(2), slope_weight}, {slope_of(3), -slope_weight}});
  }
  return combine(result.structure, shares);
}

void find_decay_time(FreeVibration& result) {
  const double level = result.decay_level();
  if (result.corrected) {
    result.decay_time = envelope_time(result.midspan, level, longest_decay);
    return;
  }
  result.fit_points = fit_points(result.midspan_history);
  result.fit = fit_decay(result.fit_points, result.deck.fit_weight);
  if (!result.fit || result.fit->slope == 0) return;
  // A curve that starts below the level never falls through it.
  const double time = (std::log(level) - result.fit->intercept) / result.fit->slope;
  if (time > 0 && std::isfinite(time)) result.decay_time = time;
}

}  // namespace

std::vector<Sample> fit_points(std::span<const double> history) {
  std::vector<Sample> points;
  for (auto next = history.begin(); next != history.end() && points.size() < fit_size; ++next) {
    next = std::max_element(next, history.end());
    if (*next <= 0) break;
    points.push_back({points.empty() ? 0 : (next - history.begin()) * history_step, *next});
  }
  return points;
}

std::optional<DecayLine> fit_decay(std::span<const Sample> points, double weight) {
  if (points.size() < fit_size) return std::nullopt;
  const auto mean = [&](const auto& quantity) {
    double early = 0, late = 0;
    for (std::size_t i = 0; i < fit_size; ++i) (i < weighted_points ? early : late) += quantity(points[i]);
    return (weight / (1 + weight) * early + late / (1 + weight)) / weighted_points;
  };
  const double time = mean([](const Sample& point) { return point.time; });
  const double level = mean([](const Sample& point) { return std::log(point.value); });
  const double slope =
      mean([&](const Sample& point) { return (point.time - time) * (std::log(point.value) - level); }) /
      mean([&](const Sample& point) { return (point.time - time) * (point.time - time); });
  return DecayLine{level - slope * time, slope};
}

std::optional<double> envelope_time(const numerics::Transient& history, double level, double longest) {
  const auto excess = [&](double time) { return numerics::envelope_at(history, time) / level - 1; };
  if (level == 0 || !(excess(0) >= 0 && excess(longest) <= 0)) return std::nullopt;
  return numerics::find_root(excess, 0.0, longest);
}

FreeVibration free_vibration(const LatheDeck& deck, Analysis analysis, const Rules& rules) {
  const bool condensing = analysis == Analysis::fvibc && !rules.corrected;
  FreeVibration result{analysis, deck, rules.corrected,
                       Structure(lathe_model(deck.lathe, analysis, rules), condensing ? deck.slaves : 0)};
  const Structure& structure = result.structure;
  const Arrangement& arrangement = structure.arrangement;
  result.forces = condensing ? hard_wired_forces : deck.forces;
  result.loaded = condensing ? std::array{arrangement.entry(2), arrangement.entry(3)}
                             : std::array{deflection_of(2), deflection_of(3)};
  if (rules.corrected) result.stiffness_ratio = structure.model.front_stiffness() / deck.lathe.rear_stiffness;

  result.initial_displacements = structure.static_deflection(
      combine(structure, {{result.loaded[0], result.forces[0]}, {result.loaded[1], result.forces[1]}}));
  result.modes = structure.modes({.displacement = result.initial_displacements});
  const std::vector<double> midspan = midspan_weights(result);
  result.midspan = numerics::observe(result.modes, midspan);
  result.midspan_history = numerics::sample(result.midspan, history_step, history_steps);
  result.midspan_history.front() =
      std::inner_product(midspan.begin(), midspan.end(), result.initial_displacements.begin(), 0.0);
  if (analysis == Analysis::fvibc) find_decay_time(result);
  return result;
}

}  // namespace rotordeck::spindle
