#include <fmt/core.h>
#include <nlopt.h>

#include <Eigen/Core>
#include <string>

#include "benchmark/bench.hpp"
#include "formats/deck/format.hpp"
#include "shaft1/exact_model.hpp"
#include "shaft1/frequency.hpp"
#include "shaft1/lumped_model.hpp"
#include "shaft1/sizing_problem.hpp"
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
  return formats::read_text(deck_format(), text_of(sample_path())).as<Deck>();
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

using Jacobian = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// MMA needs dense gradients. Each definition starts with its own auxiliary and goes on with earlier ones.
Jacobian dense_margins(const numerics::Derivatives& at) {
  const auto count = std::ssize(at.gradient);
  Jacobian of_variable = Jacobian::Identity(count + std::ssize(at.definitions), count);
  const auto sum = [&](std::span<const numerics::Term> terms) {
    Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(count);
    for (const auto& term : terms) row += term.coefficient * of_variable.row(Eigen::Index(term.variable));
    return row;
  };
  for (const std::span<const numerics::Term> terms : at.definitions)
    of_variable.row(Eigen::Index(terms[0].variable)) = sum(terms.subspan(1)) / -terms[0].coefficient;
  Jacobian margins(at.margins.size(), count);
  for (Eigen::Index i = 0; i < margins.rows(); ++i) margins.row(i) = sum(at.margins[i]);
  return margins;
}

// NLopt's method of moving asymptotes. It asks for the objective, then for the constraints at the same point.
struct Mma {
  const numerics::ConstrainedProblem& problem;
  const numerics::Differentiate& differentiate;
  std::vector<double> margins = std::vector<double>(problem.margin_count);
  numerics::Derivatives at{};
  numerics::Minimum best{};

  static double objective(unsigned n, const double* x, double* gradient, void* data) {
    Mma& self = *static_cast<Mma*>(data);
    const double value = self.problem.evaluate({x, n}, self.margins);
    self.best.consider({x, n}, value, numerics::violation_of(value, self.margins), self.problem.feasibility);
    self.at = self.differentiate();
    std::copy_n(self.at.gradient.begin(), n, gradient);
    return value;
  }

  static void constraints(unsigned m, double* values, unsigned n, const double*, double* gradients,
                          void* data) {
    const Mma& self = *static_cast<Mma*>(data);
    for (unsigned i = 0; i < m; ++i) values[i] = -self.margins[i];
    Eigen::Map<Jacobian>(gradients, m, n) = -dense_margins(self.at);
  }

  numerics::Minimum run(std::vector<double> x, double target) {
    nlopt_opt search = nlopt_create(NLOPT_LD_MMA, x.size());
    const std::vector<double> tolerances(margins.size(), problem.feasibility);
    nlopt_set_min_objective(search, objective, this);
    nlopt_add_inequality_mconstraint(search, margins.size(), constraints, this, tolerances.data());
    nlopt_set_lower_bounds(search, problem.bounds.lower.data());
    nlopt_set_upper_bounds(search, problem.bounds.upper.data());
    nlopt_set_stopval(search, target);
    nlopt_set_maxtime(search, 5);                    // seconds; if MMA is cut off, its time is a lower bound
    nlopt_set_param(search, "dual_ftol_rel", 1e-8);  // quicker than the default, with as good a result
    double value = 0;
    nlopt_optimize(search, x.data(), &value);
    nlopt_destroy(search);
    return best;
  }
};

// One local search with the same start, functions and gradients. Ours has to find out that it has converged;
// MMA is stopped at its first feasible design within 1e-4 of our weight.
void against_mma(Bench& bench) {
  const Shaft shaft = make_shaft(examples::line_shaft(200, 400));
  const auto lightest = [&](const Minimiser& minimiser) {
    return SizingProblem(shaft, std::vector(margin_count(shaft), true), minimiser)
        .lightest_near(shaft.free_start(), 1e-5);
  };
  const auto design = lightest(numerics::minimise_sparse);
  if (!design) throw NumericalError("the sparse optimiser found no design");
  const double target = std::log(shaft.weight(shaft.diameters(*design), exact_constants)) + 1e-4;
  const auto mma = [&](const auto& problem, const auto& differentiate, auto start, const auto&) {
    return Mma{problem, differentiate}.run({start.begin(), start.end()}, target);
  };
  const auto seconds = [&](std::string_view name, const Minimiser& minimiser) {
    return bench.measure(name, [&] { return [&] { keep(lightest(minimiser)); }; }).seconds;
  };
  const double ours = seconds("200 sections, one local search", numerics::minimise_sparse);
  bench.at_least("speed-up over NLopt's MMA", seconds("the same by NLopt's MMA", mma) / ours, 1);
}

void whole_process(Bench& bench) {
  const Cost empty = bench.measure_process("empty C program", {empty_program_path()}, 300);
  const Cost ours =
      bench.measure_process("rotordeck run, the sample", {program_path(), "run", sample_path()}, 300);
  bench.at_most("whole process over an empty one", ours.seconds / empty.seconds, 2.5);
}

void run(Bench& bench) {
  growth(bench);
  search(bench);
  against_mma(bench);
  whole_process(bench);
}

const Suite suite("shaft1", run);

}  // namespace
}  // namespace rotordeck::benchmark
