#include <fmt/core.h>

#include <string>

#include "benchmark/bench.hpp"
#include "formats/deck/format.hpp"
#include "shaft1/exact_model.hpp"
#include "shaft1/frequency.hpp"
#include "shaft1/lumped_model.hpp"
#include "shaft1/study.hpp"
#include "tests/support/sample_shafts.hpp"
#include "tests/support/superposition.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace shaft1;

std::string sample_path() {
  return source_path("testdecks/shaft1/sample-run/sample.dat");
}

Deck sample() {
  return formats::read_path(deck_format(), sample_path()).as<Deck>();
}

void evaluate(ExactModel& model, const Shaft& shaft, std::span<const double> diameters) {
  model.solve(diameters);
  for (std::size_t row = 0; row < shaft.rows.size(); ++row) keep(model.peak_equivalent_moment(row));
  keep(model.beam().peak_deflection(0, shaft.rows.size() - 1));
  keep(lowest_angular_frequency(shaft, diameters));
}

// What a search pays for each trial design.
Cost evaluation(Bench& bench, Mode mode, int loads) {
  const Shaft shaft = make_shaft(examples::line_shaft(loads / 10, loads));
  const std::vector<double> diameters = shaft.diameters(shaft.free_start());
  const std::string name = fmt::format("one {} evaluation, {} rows", to_string(mode), shaft.rows.size());
  return bench.measure(name, [&]() -> std::function<void()> {
    if (mode == Mode::corrected)
      return [&, model = ExactModel(shaft)]() mutable { evaluate(model, shaft, diameters); };
    return [&, model = LumpedModel(shaft, lump(historical_loading(shaft)).rows)]() mutable {
      keep(model.extremes(diameters));
    };
  });
}

void growth(Bench& bench) {
  for (const Mode mode : {Mode::historical, Mode::corrected}) {
    const Cost small = evaluation(bench, mode, 1000);
    const Cost large = evaluation(bench, mode, 10000);
    // Linear growth gives 10, and a little more once the rows leave the cache; quadratic would give 100.
    bench.at_most("ten times the stations, " + std::string(to_string(mode)), large.seconds / small.seconds,
                  15);
  }
}

void search(Bench& bench) {
  const Cost ours = bench.measure("sample search", [] {
    return [shaft = make_shaft(sample())] {
      LumpedModel model(shaft, lump(historical_loading(shaft)).rows);
      keep(model.search());
    };
  });
  const Cost baseline = bench.measure("sample search, load by load", [] {
    return [shaft = make_shaft(sample())] {
      const std::vector<Row> rows = lump(historical_loading(shaft)).rows;
      const auto superposed = [&](std::span<const double> diameters) {
        return extremes_by_superposition(rows, shaft.span, diameters);
      };
      keep(pattern_search(shaft, superposed));
    };
  });
  bench.at_least("speed-up over load by load", baseline.seconds / ours.seconds, 20);

  bench.measure("sample, true optimum",
                [] { return [deck = sample()] { keep(study(deck, Mode::corrected)); }; });
  const auto optimum = [&](int sections) {
    return bench.measure(fmt::format("{} sections, true optimum", sections), [=] {
      return [deck = examples::line_shaft(sections, 2 * sections)] { keep(study(deck, Mode::corrected)); };
    });
  };
  // Both include as many restarts as their size allows.
  const Cost full = optimum(50);
  bench.at_most("ten times the sections, true optimum", optimum(500).seconds / full.seconds, 10);
}

void whole_process(Bench& bench) {
  const Cost empty = bench.measure_process("empty C program", {empty_program_path()}, 300);
  const Cost ours =
      bench.measure_process("rotordeck run, the sample", {program_path(), "run", sample_path()}, 300);
  bench.at_most("whole process over an empty one", ours.seconds / empty.seconds, 4);
}

void run(Bench& bench) {
  growth(bench);
  search(bench);
  whole_process(bench);
}

const Suite suite("shaft1", run);

}  // namespace
}  // namespace rotordeck::benchmark
