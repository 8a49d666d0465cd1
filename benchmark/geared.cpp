// Geared rotors: the sparse solution against the original's method, its growth, and the run-up.
#include <Eigen/LU>
#include <memory>

#include "benchmark/bench.hpp"
#include "formats/geared/answers.hpp"
#include "formats/geared/layouts.hpp"
#include "tests/support/sample_trains.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace geared;
using geared::samples::idlers;

constexpr std::string_view example_deck = "testdecks/geared/state-vector-size/answers.dat";

Train example(std::string_view deck = example_deck) {
  return train_of(formats::read_text(grd_format(), text_of(source_path(deck))).as<Answers>());
}

void solve_chain(const Train& train) {
  const Model model(samples::with_corrected_series(train), Defects::none());
  keep(solve_on(model, FrequencyList(train)));
}

Workload solving(const Train& train) {
  return [train] { return [train] { solve_chain(train); }; };
}

// The dense work does not depend on the values, and is the same for every column and step. So a few
// columns of one product are timed, and scaled to all of them.
double dense_seconds(Bench& bench, const Train& train) {
  const Eigen::Index size = state_size * (2 * FrequencyList(train).size() - 1) * train.lines.size() + 1;
  const Eigen::Index unknowns = size / 2;
  const Eigen::Index timed_columns = 96;
  const double steps = topology_of(train).stations.size() - 1;
  const auto product = [=] {
    return [transfer = Eigen::MatrixXd(Eigen::MatrixXd::Random(size, size)),
            states = Eigen::MatrixXd(Eigen::MatrixXd::Random(size, timed_columns))] {
      keep(Eigen::MatrixXd(transfer * states));
    };
  };
  const auto solve = [=] {
    return [matrix = Eigen::MatrixXd(Eigen::MatrixXd::Random(unknowns, unknowns))] {
      keep(Eigen::VectorXd(matrix.partialPivLu().solve(matrix.col(0))));
    };
  };
  return bench
             .measure("3,025 entries: dense products (scaled)", product,
                      steps * (unknowns + 1) / timed_columns)
             .seconds +
         bench.measure("3,025 entries: dense solve", solve).seconds;
}

void against_dense(Bench& bench) {
  const Train train = example();
  const double dense = dense_seconds(bench, train);
  const Cost sparse = bench.measure("3,025 entries: sparse solution", solving(train));
  const auto whole_run = [&](std::string_view name, const char* mode) {
    return bench.measure_process(
        name, {program_path(), "run", "--program", "grd", "--mode", mode, source_path(example_deck)}, 3);
  };
  // Only historical mode solves the dense method's problem. Corrected mode takes some 200 times the
  // frequencies.
  const Cost whole = whole_run("3,025 entries: whole historical run", "historical");
  const Cost converged = whole_run("the same train: whole converged run, with the Floquet test", "corrected");
  bench.at_least("sparse solution, times as fast as dense", dense / sparse.seconds, 50);
  bench.at_least("whole run, times as fast as dense", dense / whole.seconds, 50);
  bench.at_most("whole run, MB", std::max(whole.megabytes, converged.megabytes), 100);
}

void growth(Bench& bench) {
  Train longer = idlers(4, 5);
  for (Line& line : longer.lines) line.spans[1] = 1;
  const double base = bench.measure("12 elements on 4 lines", solving(idlers(4, 1))).seconds;
  const double long_lines = bench.measure("120 elements on 4 lines", solving(longer)).seconds;
  bench.at_most("ten times the elements, times the time", long_lines / base, 15);
  // No target: more meshes also take more steps of GMRES.
  bench.measure("120 elements on 40 lines", solving(idlers(40, 1)));
  bench.measure("1,200 elements on 400 lines", solving(idlers(400, 1)));
}

void reuse(Bench& bench) {
  const Train train = example();
  const double afresh = bench.measure("one speed of the 3,025 entries, afresh", solving(train)).seconds;
  const auto in_run_up = [&] {
    const auto model = std::make_shared<Model>(samples::with_corrected_series(train), Defects::none());
    const auto list = std::make_shared<FrequencyList>(train);
    return [model, list, solver = std::make_shared<ResponseSolver>(*model, *list), step = 0]() mutable {
      keep(solver->solve(1 + 0.01 * (step++ % 10)));
    };
  };
  bench.at_most("a speed of a run-up, as a share of that",
                bench.measure("the same within a run-up", in_run_up).seconds / afresh, 0.85);
}

// Release 1.0.0 came near the converged response only by settling a list for 32 harmonics of the stiffness.
// The default is charged for its Floquet test and its damped run too; the baseline is not.
void convergence(Bench& bench) {
  const Train train = samples::with_corrected_series(example("testdecks/geared/three-lines/answers.dat"));
  const auto by_default = [&] {
    return [&] { keep(analyse(train, SeriesSource::from_gears, {.corrected = true})); };
  };
  const auto by_series = [&] {
    return [&] {
      Train refined = train;
      for (std::size_t m = 0; m < train.meshes.size(); ++m)
        refined.meshes[m].series = converged_series(train, m, 32);
      keep(converge_harmonics(Model(refined, Defects::none()), FrequencyList(train)));
    };
  };
  const double series =
      bench.measure("three-lines: a settled list for 32 stiffness harmonics", by_series).seconds;
  const double exact = bench.measure("three-lines: the converged default", by_default).seconds;
  bench.at_most("the default, as a share of 32 harmonics", exact / series, 0.1);
}

const Suite suite("geared", [](Bench& bench) {
  against_dense(bench);
  convergence(bench);
  growth(bench);
  reuse(bench);
});

}  // namespace
}  // namespace rotordeck::benchmark
