// Film bearings against projected over-relaxation with finite-difference coefficients, at equal accuracy.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

#include "bench.hpp"
#include "rotor/bearings/film_curve.hpp"
#include "tests/support/relaxed_film.hpp"
#include "tests/support/sample_bearings.hpp"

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
  const auto work = [=] {
    for (const double load : film_loads) keep(method(load));
  };
  return bench.measure(
      name, [=] { return work; }, 1.0 / film_loads.size());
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

// All that a Campbell diagram needs beyond typed tables. The loads differ, so there are two curves.
void tables_of_two_bearings(const Film& film) {
  bearings::FilmCurves curves;
  for (const double load : {4000.0, 5000.0}) {
    const bearings::FilmCurve& curve = curves.curve(film, false, {.size = load}, {0, 1000});
    for (const double speed : curve.table_speeds()) keep(curve.at(speed));
  }
}

void run_bearings(Bench& bench) {
  compare_with_relaxation(bench, "elliptical", samples::elliptical_film(), 144, 18);
  const Cost point = compare_with_relaxation(bench, "five tilting pads", samples::tilting_film(), 72, 18);
  const Cost tables = bench.measure("tables of two tilting-pad bearings, 0 to 1000 rad/s",
                                    [] { return [] { tables_of_two_bearings(samples::tilting_film()); }; });
  bench.at_most("those tables, in operating points", tables.seconds / point.seconds, 40);
}

const Suite bearings_suite("bearings", run_bearings);

}  // namespace
}  // namespace rotordeck::benchmark
