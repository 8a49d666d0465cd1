#include "shaft1/study.hpp"

#include <utility>

#include "shaft1/exact_model.hpp"
#include "shaft1/lumped_model.hpp"

namespace rotordeck::shaft1 {
namespace {

void study_historical(Study& run, bool search) {
  const Shaft& shaft = run.shaft;
  run.loading = historical_loading(shaft);
  LumpedLoading lumped = lump(run.loading);
  run.lost = lumped.lost;
  LumpedModel model(shaft, std::move(lumped.rows));
  if (search && !shaft.free_sections.empty()) {
    run.search = model.search();
    run.free_diameters = run.search->cycles.back().free_diameters;
  }
  const std::vector<double> diameters = shaft.diameters(run.free_diameters);
  run.analysis = model.analyse(diameters);
  run.reanalysis = ExactModel(shaft).analyse(diameters);
  if (!search) return;
  const bool feasible = run.search ? run.search->feasible : run.analysis.feasible();
  run.origin = feasible ? Origin::searched : Origin::no_feasible;
}

void study_corrected(Study& run, bool search) {
  const Shaft& shaft = run.shaft;
  run.loading = loading_at_cards(shaft, exact_constants);
  if (search) {
    Optimum optimum = find_optimum(shaft);
    run.origin = optimum.feasible ? Origin::searched : Origin::no_feasible;
    run.free_diameters = std::move(optimum.free_diameters);
    run.conflicts = std::move(optimum.conflicts);
  }
  run.analysis = ExactModel(shaft).analyse(shaft.diameters(run.free_diameters));
}

}  // namespace

Study study(const Deck& deck, Mode mode, const std::optional<std::vector<double>>& given) {
  Study run{.deck = deck, .shaft = make_shaft(deck), .mode = mode};
  if (given) run.free_diameters = *given;
  mode == Mode::historical ? study_historical(run, !given) : study_corrected(run, !given);
  return run;
}

}  // namespace rotordeck::shaft1
