#include "shaft1/defect_sizes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "shaft1/exact_model.hpp"

namespace rotordeck::shaft1 {
namespace {

// The bending of the reported design under `rows`, which hold its weight too. Stresses are not intensified.
Extremes bending_under(std::vector<Row> rows, const Study& run) {
  const std::vector<double>& diameters = run.analysis.diameters;
  std::vector<double> flexibility(diameters.size());
  std::transform(diameters.begin(), diameters.end(), flexibility.begin(),
                 [](double diameter) { return historical_constants.flexibility(diameter); });
  Beam beam(std::move(rows), run.shaft.span);
  beam.load(std::vector<double>(diameters.size(), 0.0));
  beam.bend(flexibility);

  Extremes found{.deflection = beam.peak_deflection(0, beam.rows().size() - 1).value,
                 .slope_a = in_planes(beam.nodes().front().slope).resultant(),
                 .slope_b = in_planes(beam.nodes()[beam.row_at_b()].slope).resultant()};
  for (std::size_t i = 0; i < beam.rows().size(); ++i) {
    const Row& row = beam.rows()[i];
    const double moment = equivalent_moment(beam.moment_curve(i).peak({0, row.x}).value, row.torque);
    found.stress = std::max(found.stress, moment * historical_constants.unit_stress(diameters[row.section]));
  }
  return found;
}

double stress_with(Station station, const Factors& factors) {
  station.factors = factors;
  return station.intensified();
}

// A row that carries only round-off, such as a free end, has no stress to change.
void keep_if_it_matters(std::vector<Effect>& effects, const Effect& effect, const Study& run) {
  constexpr double round_off = 1e-9;
  if (!effect.matters() || effect.without < round_off * run.analysis.extremes.stress) return;
  if (effects.empty() || effects.back().x != effect.x) {
    effects.push_back(effect);
  } else if (effect.without > effects.back().without) {
    effects.back() = effect;
  }
}

}  // namespace

double Effect::size() const {
  return with == without ? 0 : std::abs(with - without) / std::max(std::abs(with), std::abs(without));
}

Effect effect_of_lumping(const Study& run) {
  const Extremes lumped = bending_under(lump(run.loading, Lumps::all_kept).rows, run);
  const Extremes spread = bending_under(run.loading, run);
  const std::array effects{Effect{lumped.stress, spread.stress, "largest stress"},
                           Effect{lumped.deflection, spread.deflection, "largest deflection"},
                           Effect{lumped.slope_a, spread.slope_a, "slope at A"},
                           Effect{lumped.slope_b, spread.slope_b, "slope at B"}};
  return *std::max_element(effects.begin(), effects.end(),
                           [](const Effect& a, const Effect& b) { return a.size() < b.size(); });
}

Effect effect_of_rows(const Study& run) {
  const Beam& beam = run.analysis.beam;
  const Peak peak = beam.peak_deflection(0, beam.rows().size() - 1);
  return {.with = run.analysis.extremes.deflection, .without = peak.value, .x = peak.x};
}

std::vector<Effect> effects_of_fillet_side(const Study& run) {
  const std::vector<Row>& rows = run.shaft.rows;
  std::vector<Effect> effects;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    if (rows[i].kind != RowKind::left || rows[i].radius == 0) continue;
    const Station& left = run.analysis.stations[i];
    const Station& right = run.analysis.stations[i + 1];
    if (right.diameter >= left.diameter) continue;
    const double moved = std::max(stress_with(left, right.factors), stress_with(right, left.factors));
    keep_if_it_matters(
        effects, {.with = std::max(left.intensified(), right.intensified()), .without = moved, .x = left.x},
        run);
  }
  return effects;
}

std::vector<Effect> effects_of_lost_factors(const Study& run) {
  std::vector<Effect> effects;
  for (std::size_t i = 0; i < run.shaft.rows.size(); ++i) {
    if (run.loading[i].factor == run.shaft.rows[i].factor) continue;
    const Station& station = run.analysis.stations[i];
    const Factors right = factors_on_smaller_side(run.shaft.rows, i, run.analysis.diameters);
    keep_if_it_matters(
        effects, {.with = station.intensified(), .without = stress_with(station, right), .x = station.x},
        run);
  }
  return effects;
}

}  // namespace rotordeck::shaft1
