#include "geared/defect_effects.hpp"

#include <cmath>

#include "formats/errors.hpp"
#include "geared/error_loads.hpp"

namespace rotordeck::geared {
namespace {

constexpr std::size_t most_states_solved_again = 100'000;  // some hundredths of a second for each defect

Train train_under(const Results& results, const Vibration& vibration, const Defects& defects) {
  if (results.stored) {
    const Train typed = as_stored(*results.stored, Defects::all());  // a second swap undoes the first
    const Train written = as_written(as_stored(typed, defects), defects);
    return with_series(written, mesh_stiffnesses(written, defects), defects);
  }
  Train train = vibration.model.train;
  for (Mesh& mesh : train.meshes) {
    if (!defects.error_force_signs) balance_error_loads(mesh.series);
  }
  return train;
}

DefectEffect difference(const Model& model, const States& with, const States& without) {
  DefectEffect effect = {.change = compare(with, without, with.size()).largest};
  const std::vector<LargestFigure> before = largest_figures(model, with);
  const std::vector<LargestFigure> after = largest_figures(model, without);
  double worst = 0;
  for (std::size_t k = 0; k < before.size(); ++k) {
    const double change = std::abs(before[k].amplitude - after[k].amplitude);
    const double size = std::max(before[k].amplitude, after[k].amplitude);
    if (change <= worst * size) continue;
    worst = change / size;
    effect.with = before[k];
    effect.without = after[k].amplitude;
  }
  return effect;
}

}  // namespace

std::optional<DefectEffect> effect_of(const Results& results, Rule rule, std::initializer_list<Rule> aside) {
  if (!results.vibration) return std::nullopt;
  const Vibration& vibration = *results.vibration;
  if (vibration.states().size() * vibration.states()[0].size() > most_states_solved_again)
    return std::nullopt;
  Defects defects = Defects::all();
  const auto solve = [&] {
    const Model model(train_under(results, vibration, defects), defects);
    return solve_on(model, vibration.frequencies()).response.states;
  };
  try {
    for (const Rule other : aside) defects.*other = false;
    const States with = aside.size() == 0 ? vibration.states() : solve();
    defects.*rule = false;
    return difference(vibration.model, with, solve());
  } catch (const NoResult&) {
    return std::nullopt;
  } catch (const FieldError&) {
    return std::nullopt;
  }
}

}  // namespace rotordeck::geared
