#include "spindle/optimum.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/optimise.hpp"

namespace rotordeck::spindle {
namespace {

constexpr Load historical_impulse{3};
constexpr Load corrected_impulse{2};

constexpr int even_levels = 5;
constexpr int descents = 4;
constexpr numerics::StopRule descent_stop{.tolerance = 1e-4, .most_evaluations = 150};
constexpr double first_step = 0.06;

std::vector<double> evenly_spaced(double lower, double upper, int count) {
  std::vector<double> levels;
  levels.reserve(count);
  for (int i = 0; i < count; ++i) levels.push_back(std::lerp(lower, upper, i / (count - 1.0)));
  return levels;
}

/// The objective is smooth within an element and has a kink at each joint, so the levels include the joints.
std::vector<double> position_levels(double lower, double upper) {
  std::vector<double> corners{lower};
  for (int joint = 1; joint * design_pitch < upper; ++joint) {
    if (joint * design_pitch > lower) corners.push_back(joint * design_pitch);
  }
  corners.push_back(upper);
  const int spans = std::ssize(corners) - 1;
  const int parts = (even_levels - 2) / spans + 1;
  std::vector<double> levels{lower};
  for (int span = 0; span < spans; ++span) {
    const std::vector<double> within = evenly_spaced(corners[span], corners[span + 1], parts + 1);
    levels.insert(levels.end(), within.begin() + 1, within.end());
  }
  return levels;
}

struct Node {
  std::array<int, 3> index;
  Design point;
  double value;
};

/// The lowest nodes, no two of them neighbours, so that each stands for a region of its own.
std::vector<Node> lowest_apart(std::vector<Node> nodes) {
  std::stable_sort(nodes.begin(), nodes.end(),
                   [](const Node& a, const Node& b) { return a.value < b.value; });
  std::vector<Node> chosen;
  for (const Node& node : nodes) {
    const auto adjoins = [&](const Node& other) {
      return std::equal(node.index.begin(), node.index.end(), other.index.begin(),
                        [](int a, int b) { return std::abs(a - b) <= 1; });
    };
    if (chosen.size() < descents && std::none_of(chosen.begin(), chosen.end(), adjoins))
      chosen.push_back(node);
  }
  return chosen;
}

Optimum historical_optimum(const SearchDeck& deck) {
  std::vector<Evaluation> evaluations;
  ComplexSearch search = complex_search(deck, [&](const Design& design) {
    Station bearing = station_at(design[rear_bearing_position]);
    const bool offset_stale = bearing.element == element_count;
    if (offset_stale) bearing.fraction = evaluations.empty() ? 0 : evaluations.back().bearing.fraction;
    const double objective = historical_motion(bearing, design[stiffness_ratio]).largest().peak.value;
    evaluations.push_back({design, objective, bearing});
    return objective;
  });
  // Every stored value came from some evaluation, and only that one knows where it put the bearing.
  const double objective = search.values[search.best];
  const Evaluation& source =
      *std::find_if(evaluations.begin(), evaluations.end(),
                    [&](const Evaluation& past) { return past.objective == objective; });
  const Evaluation best{search.vertices[search.best], objective, source.bearing};
  Motion motion = historical_motion(source.bearing, source.design[stiffness_ratio]);
  return {deck, std::move(search), std::move(evaluations), best, std::move(motion)};
}

Optimum corrected_optimum(const SearchDeck& deck, const BeamTheory& theory) {
  std::vector<Evaluation> evaluations;
  const auto objective = [&](const Design& design) {
    evaluations.push_back(
        {design, corrected_objective(design, theory), station_at(design[rear_bearing_position])});
    return evaluations.back().objective;
  };
  objective(clamped(deck.start, deck));
  const Design design = global_minimum(objective, deck.lower, deck.upper);
  objective(design);
  const Evaluation best = evaluations.back();
  return {deck, std::nullopt, std::move(evaluations), best,
          respond(Structure(corrected_design_model(design, theory), 0), corrected_impulse, true)};
}

}  // namespace

Motion historical_motion(const Station& bearing, double ratio) {
  return respond(Structure(historical_design_model(bearing, ratio), design_slaves), historical_impulse,
                 false);
}

double corrected_objective(const Design& design, const BeamTheory& theory) {
  return largest_response(Structure(corrected_design_model(design, theory), 0), corrected_impulse);
}

Design global_minimum(const DesignObjective& objective, const Design& lower, const Design& upper) {
  // Stiffness acts by its ratio to the beam's own, so the search runs in its logarithm.
  const numerics::Bounds bounds{{lower[0], lower[1], std::log(lower[2])},
                                {upper[0], upper[1], std::log(upper[2])}};
  const auto design_at = [&](std::span<const double> x) {
    return Design{x[0], x[1], std::clamp(std::exp(x[2]), lower[2], upper[2])};
  };
  const numerics::Objective value_at = [&](std::span<const double> x) { return objective(design_at(x)); };

  const std::vector<double> bearings = position_levels(lower[0], upper[0]);
  const std::vector<double> dampers = position_levels(lower[1], upper[1]);
  const int decades = static_cast<int>(std::log10(upper[2]) - std::log10(lower[2]));
  const std::vector<double> ratios =
      evenly_spaced(bounds.lower[2], bounds.upper[2], even_levels + std::min(decades, 10));
  std::vector<Node> grid;
  for (int i = 0; i < std::ssize(bearings); ++i) {
    for (int j = 0; j < std::ssize(dampers); ++j) {
      for (int k = 0; k < std::ssize(ratios); ++k) {
        const Design point{bearings[i], dampers[j], ratios[k]};
        grid.push_back({{i, j, k}, point, value_at(point)});
      }
    }
  }

  const std::vector<Node> starts = lowest_apart(std::move(grid));
  Node best = starts.front();
  for (const Node& start : starts) {
    const numerics::Minimum found = numerics::minimise_local(value_at, bounds, start.point, descent_stop,
                                                             numerics::LocalMethod::subplex, first_step);
    if (found.value < best.value) best = {start.index, {found.x[0], found.x[1], found.x[2]}, found.value};
  }
  return design_at(best.point);
}

Optimum optimise(const SearchDeck& deck, const Rules& rules) {
  return rules.corrected ? corrected_optimum(deck, rules.theory) : historical_optimum(deck);
}

}  // namespace rotordeck::spindle
