#include "spindle/optimum.hpp"

#include <algorithm>

#include "spindle/global_search.hpp"

namespace rotordeck::spindle {
namespace {

constexpr Load historical_impulse{3};
constexpr Load corrected_impulse{2};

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

Optimum optimise(const SearchDeck& deck, const Rules& rules) {
  return rules.corrected ? corrected_optimum(deck, rules.theory) : historical_optimum(deck);
}

}  // namespace rotordeck::spindle
