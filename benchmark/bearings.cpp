// Film bearings against projected over-relaxation with finite-difference coefficients, at equal accuracy.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "bench.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "tests/support/relaxed_film.hpp"
#include "tests/support/sample_bearings.hpp"
#include "tests/support/sample_rotors.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace rotor;
using bearings::FilmBearing;

constexpr double film_speed = 400;
// From a light load to a least film of a tenth of the clearance.
constexpr std::array film_loads{1500.0, 8000.0, 40000.0};

using FilmMethod = std::function<bearings::OperatingPoint(double load)>;

// The worst of coefficients, eccentricity, attitude and least film, as a share of what the manual allows.
double film_error(const FilmMethod& method, const std::vector<bearings::OperatingPoint>& converged) {
  double worst = 0;
  for (const bearings::OperatingPoint& point : converged) {
    const auto shares = samples::shares_of_allowance(method(point.load.size), point);
    worst = std::max(worst, *std::max_element(shares.begin(), shares.begin() + 4));
  }
  return worst;
}

Cost cost_of_a_point(Bench& bench, const std::string& name, const FilmMethod& method) {
  const auto workload = [=] {
    return [=] {
      for (const double load : film_loads) keep(method(load));
    };
  };
  return bench.measure(name, workload, 1.0 / film_loads.size());
}

// Every point starts from the drawing's figures, with nothing kept. The baseline's grid is the cheapest that
// a search over cells and rows found to be about as accurate; the errors printed show how nearly.
Cost compare_with_relaxation(Bench& bench, const std::string& name, const Film& film, int cells, int rows) {
  std::vector<bearings::OperatingPoint> converged(film_loads.size());
  FilmBearing fine(film, false, 4);
  std::ranges::transform(film_loads, converged.begin(),
                         [&](double load) { return fine.at(film_speed, {load}); });
  const FilmMethod direct = [=](double load) { return FilmBearing(film).at(film_speed, {load}); };
  const FilmMethod relaxed = [=](double load) { return relaxed_film(film, film_speed, {load}, cells, rows); };

  const Cost baseline =
      cost_of_a_point(bench, fmt::format("{}: over-relaxation, {} by {}", name, cells, rows), relaxed);
  const Cost ours = cost_of_a_point(bench, name + ": one operating point", direct);
  const double baseline_error = film_error(relaxed, converged);
  bench.at_most(name + ": baseline's error over the allowance", baseline_error, 1);
  bench.at_most(name + ": our error over the allowance", film_error(direct, converged), baseline_error);
  bench.at_least(name + ": times as fast as over-relaxation", baseline.seconds / ours.seconds, 20);
  return ours;
}

// The loads come from the statics and differ, so the bearings cannot share a curve.
Rotor on_tilting_pads() {
  Rotor rotor = samples::two_disks(24);
  const auto design = std::make_shared<const BearingDesign>(BearingDesign{.film = samples::tilting_film()});
  for (Bearing& bearing : rotor.bearings)
    bearing = {.node = bearing.node, .table = {Coefficients{}}, .design = design};
  rotor.forces.push_back({.node = rotor.disks[1].node, .y = -8000});
  return rotor;
}

// From the model to the diagram. Returns the rotor with its tables.
Rotor whole_campbell_diagram(const Rotor& rotor) {
  const Json keys = {{"range", {0, 1000}}, {"points", 50}, {"modes", 8}, {"max_log_dec", 10}};
  Run run{.model = {.title = "", .rotor = rotor}};
  run.analyses.push_back(std::make_unique<CampbellAnalysis>(AnalysisKeys(keys), rotor));
  if (has_designs(rotor)) compute_bearings(run);
  run.analyses.front()->solve(run, 1);
  return run.model.rotor;
}

// As a user would type them: a row for each speed that was solved.
Rotor on_typed_tables() {
  Rotor rotor = whole_campbell_diagram(on_tilting_pads());
  for (Bearing& bearing : rotor.bearings) {
    Bearing typed{.node = bearing.node, .speeds = bearing.knots.value_or(bearing.speeds)};
    for (const double speed : typed.speeds) typed.table.push_back(bearing.at(speed));
    bearing = typed;
  }
  return rotor;
}

Cost cost_of_a_diagram(Bench& bench, const std::string& name, Rotor (*make)()) {
  return bench.measure(name, [=] { return [rotor = make()] { keep(whole_campbell_diagram(rotor)); }; });
}

void run_bearings(Bench& bench) {
  compare_with_relaxation(bench, "elliptical", samples::elliptical_film(), 144, 18);
  const Cost point = compare_with_relaxation(bench, "five tilting pads", samples::tilting_film(), 72, 18);
  const Cost typed = cost_of_a_diagram(bench, "Campbell diagram, 50 speeds: typed tables", on_typed_tables);
  const Cost computed = cost_of_a_diagram(bench, "the same on two tilting-pad bearings", on_tilting_pads);
  bench.at_most("the difference, in operating points", (computed.seconds - typed.seconds) / point.seconds,
                40);
}

const Suite bearings_suite("bearings", run_bearings);

}  // namespace
}  // namespace rotordeck::benchmark
