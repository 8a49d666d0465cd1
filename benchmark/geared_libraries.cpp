// Our sparse LU and GMRES against the libraries that would replace them, on the work of the solvers.
#include <fmt/core.h>
#include <klu.h>

#include <Eigen/SparseLU>
#include <algorithm>
#include <deque>
#include <memory>
#include <unsupported/Eigen/IterativeSolvers>

#include "benchmark/bench.hpp"
#include "formats/geared/answers.hpp"
#include "formats/geared/layouts.hpp"
#include "geared/stepping_response.hpp"
#include "numerics/gmres.hpp"
#include "tests/support/sample_trains.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace geared;
using Phasors = std::vector<Phasor>;

// A train with its frequencies, and the right-hand sides that one solution gives to each frequency's factors.
struct Problem {
  Problem(const Train& train, int harmonics)
      : model(samples::with_corrected_series(train), Defects::none()),
        list(with_harmonics(train, harmonics)) {
    const std::size_t size = model.equations.numbering().size();
    Phasors loads(size);
    for (const Equations::Load& load : model.equations.loads()) loads[load.row] += load.phasor;
    Phasors residual(size);
    for (std::size_t k = 0; k < size; ++k) residual[k] = std::polar(1.0, static_cast<double>(k));
    sides = {loads, loads, residual, residual};              // two passes, each before and after GMRES
    for (std::size_t m = 0; m < train.meshes.size(); ++m) {  // the receptances
      const Vector6 direction = varying_directions(model.train.meshes[m].series).at(0);
      Phasors& side = sides.emplace_back(size);
      for (std::size_t i = 0; i < direction.size(); ++i)
        side[model.equations.mesh(m).loads[i]] = direction[i];
    }
  }

  Phasors values(std::size_t f, double ratio) const {
    return model.equations.values({0, list[f].omega * ratio}, ratio);
  }

  Model model;
  FrequencyList list;
  std::vector<Phasors> sides;
};

// ---- Sparse LU. Each method has a Shared part for the pattern, which is not timed, and factors.

struct OurLu {
  struct Shared {
    const Equations& equations;
  };
  OurLu(Shared& shared, const Phasors& values) : lu(shared.equations.pattern(), values) {}
  void update(const Phasors& values) { lu.update(values); }
  void solve(Phasors& side) const { lu.solve(side); }

  numerics::SparseLu lu;
};

// The matrix in compressed columns, as the libraries take it.
struct Compressed {
  explicit Compressed(const Equations& equations) {
    std::vector<Eigen::Triplet<Phasor>> triplets;
    for (const auto [row, column] : equations.places()) triplets.emplace_back(row, column, 1);
    const auto size = static_cast<Eigen::Index>(equations.numbering().size());
    matrix.resize(size, size);
    matrix.setFromTriplets(triplets.begin(), triplets.end());
    for (const auto [row, column] : equations.places()) slots.push_back(&matrix.coeffRef(row, column));
  }

  const Eigen::SparseMatrix<Phasor>& with(const Phasors& values) {
    matrix.coeffs().setZero();
    for (std::size_t k = 0; k < values.size(); ++k) *slots[k] += values[k];
    return matrix;
  }

  Eigen::SparseMatrix<Phasor> matrix;
  std::vector<Phasor*> slots;
};

// Eigen cannot share an analysis between factors, nor keep their pivots.
struct EigenLu {
  using Shared = Compressed;
  EigenLu(Shared& pattern, const Phasors& values) : shared(pattern), lu(pattern.with(values)) {}
  void update(const Phasors& values) { lu.factorize(shared.with(values)); }
  void solve(Phasors& side) const {
    Eigen::Map<Eigen::VectorXcd> x(side.data(), lu.rows());
    x = Eigen::VectorXcd(lu.solve(x));
  }

  Shared& shared;
  Eigen::SparseLU<Eigen::SparseMatrix<Phasor>> lu;
};

// With KLU's defaults, or with COLAMD and full partial pivoting like ours. klu_refactor does not check that
// the old pivots still suit, as update() does; KLU is not charged for such a check.
template <bool like_ours>
struct Klu {
  struct Shared : Compressed {
    explicit Shared(const Equations& equations) : Compressed(equations) {
      klu_defaults(&common);
      if (like_ours) common.ordering = 1;
      if (like_ours) common.tol = 1;
      symbolic = klu_analyze(size(), matrix.outerIndexPtr(), matrix.innerIndexPtr(), &common);
    }
    ~Shared() { klu_free_symbolic(&symbolic, &common); }
    int size() const { return static_cast<int>(matrix.rows()); }
    double* entries(const Phasors& values) {
      with(values);
      return reinterpret_cast<double*>(matrix.valuePtr());
    }

    klu_common common{};
    klu_symbolic* symbolic = nullptr;
  };

  Klu(Shared& pattern, const Phasors& values)
      : shared(pattern),
        numeric(klu_z_factor(shared.matrix.outerIndexPtr(), shared.matrix.innerIndexPtr(),
                             shared.entries(values), shared.symbolic, &shared.common)) {}
  ~Klu() { klu_z_free_numeric(&numeric, &shared.common); }
  void update(const Phasors& values) {
    klu_z_refactor(shared.matrix.outerIndexPtr(), shared.matrix.innerIndexPtr(), shared.entries(values),
                   shared.symbolic, numeric, &shared.common);
  }
  void solve(Phasors& side) const {
    klu_z_solve(shared.symbolic, numeric, shared.size(), 1, reinterpret_cast<double*>(side.data()),
                &shared.common);
  }

  Shared& shared;
  klu_numeric* numeric;
};

// One speed: the factors of all frequencies, made from the last speed's, and their solutions.
template <class Lu>
struct Speeds {
  explicit Speeds(const Problem& given) : problem(given), shared{given.model.equations} {}

  void solve() {
    const double ratio = 1 + 0.01 * (step++ % 10);
    for (std::size_t f = 0; f < problem.list.size(); ++f) {
      if (f == factors.size()) {
        factors.emplace_back(shared, problem.values(f, ratio));
      } else if (f > 0) {
        factors[f].update(problem.values(f, ratio));
      }
      for (Phasors side : problem.sides) {
        factors[f].solve(side);
        keep(side);
      }
    }
  }

  const Problem& problem;
  typename Lu::Shared shared;
  std::deque<Lu> factors;
  int step = 0;
};

// The largest difference from our solution for a unit mesh load, as a share of the largest entry.
template <class Lu>
double difference_from_ours(const Problem& problem) {
  typename Lu::Shared shared{problem.model.equations};
  double worst = 0;
  for (std::size_t f = 0; f < problem.list.size(); ++f) {
    Phasors ours = problem.sides.back();
    Phasors theirs = ours;
    numerics::SparseLu(problem.model.equations.pattern(), problem.values(f, 1)).solve(ours);
    Lu(shared, problem.values(f, 1)).solve(theirs);
    const Eigen::Map<Eigen::VectorXcd> a(ours.data(), std::ssize(ours));
    const Eigen::Map<Eigen::VectorXcd> b(theirs.data(), std::ssize(theirs));
    worst = std::max(worst, (a - b).cwiseAbs().maxCoeff() / a.cwiseAbs().maxCoeff());
  }
  return worst;
}

// The frequencies that the default reports for a train, with the original's first and the others rising.
FrequencyList converged_list(const Train& train) {
  Model model(samples::with_corrected_series(train), Defects::none());
  for (std::size_t m = 0; m < train.meshes.size(); ++m)
    model.stepping.push_back(stepping_stiffness(train, m));
  return converge_stepping(model, FrequencyList(train)).spectrum.frequencies;
}

// As Receptances goes through them: a first factorisation at each of the original's frequencies, the last
// one's pivots at each of the others, and a solution for each mesh. The original's are refined once.
template <class Lu>
void solve_as_the_default(const Problem& problem, const FrequencyList& list, typename Lu::Shared& shared) {
  std::optional<Lu> factors;
  for (std::size_t f = 0; f < list.size(); ++f) {
    const Phasors values = problem.model.equations.values({0, list[f].omega}, 1);
    if (factors && f > list.original_size()) {
      factors->update(values);
    } else {
      factors.emplace(shared, values);
    }
    for (int pass = 0; pass < (f < list.original_size() ? 2 : 1); ++pass) {
      for (Phasors side : std::span(problem.sides).last(problem.model.train.meshes.size())) {
        factors->solve(side);
        keep(side);
      }
    }
  }
}

// With no list, one speed of a run-up.
template <class Lu>
double lu_seconds(Bench& bench, const std::string& name, const Problem& problem, const FrequencyList* list) {
  const auto workload = [&]() -> std::function<void()> {
    if (!(difference_from_ours<Lu>(problem) < 1e-6))
      throw std::runtime_error(name + " gives another solution");
    const auto speeds = std::make_shared<Speeds<Lu>>(problem);
    if (list != nullptr)
      return [speeds, list] { solve_as_the_default<Lu>(speeds->problem, *list, speeds->shared); };
    speeds->solve();
    return [speeds] { speeds->solve(); };
  };
  return bench.measure(name, workload).seconds;
}

void compare_lu(Bench& bench, std::string_view train, const Problem& problem) {
  const FrequencyList converged = converged_list(problem.model.train);
  for (const FrequencyList* list : {&converged, static_cast<const FrequencyList*>(nullptr)}) {
    const std::string name =
        fmt::format("{}, {}: ", train, list != nullptr ? "converged default" : "in a run-up");
    const double ours = lu_seconds<OurLu>(bench, name + "our LU", problem, list);
    const double klu = std::min({lu_seconds<Klu<false>>(bench, name + "KLU, defaults", problem, list),
                                 lu_seconds<Klu<true>>(bench, name + "KLU, COLAMD", problem, list)});
    const double eigen = lu_seconds<EigenLu>(bench, name + "Eigen::SparseLU", problem, list);
    bench.at_least("our LU, times as fast as the quicker KLU", klu / ours, 1);
    bench.at_least("our LU, times as fast as Eigen's", eigen / ours, 1);
  }
}

// ---- GMRES

// The equations y - H C y = free motions of the mesh freedoms, as ResponseSolver forms them.
struct MeshEquations {
  explicit MeshEquations(const Problem& problem)
      : freedoms(freedoms_of(problem)), free_motions(freedoms.size()) {
    for (std::size_t f = 0; f < problem.list.size(); ++f) {
      const numerics::SparseLu factors(problem.model.equations.pattern(), problem.values(f, 1));
      freedoms.add_receptances(f, factors, receptances);
      Phasors side(problem.sides[0].size());
      for (const Equations::Load& load : problem.model.equations.loads()) {
        if (f == (load.turning ? problem.list.running_speed(load.line) : 0)) side[load.row] += load.phasor;
      }
      factors.solve(side);
      freedoms.read(f, side, free_motions);
    }
  }

  static MeshFreedoms freedoms_of(const Problem& problem) {
    const Train& train = problem.model.train;
    std::vector<MeshTerms> terms(train.meshes.size());
    for (std::size_t m = 0; m < terms.size(); ++m) terms[m] = full_mesh_terms(train, m, problem.list);
    return {train, problem.model.equations, terms, problem.list.size()};
  }

  std::vector<double> operator()(const std::vector<double>& motions) const {
    std::vector<double> result = MeshFreedoms::motions_for(freedoms.loads_for(motions), receptances);
    for (std::size_t k = 0; k < result.size(); ++k) result[k] = motions[k] - result[k];
    return result;
  }

  // What Eigen asks of a matrix.
  Eigen::Index rows() const { return std::ssize(free_motions); }
  Eigen::VectorXd operator*(const Eigen::VectorXd& motions) const {
    return Eigen::VectorXd::Map((*this)({motions.begin(), motions.end()}).data(), rows());
  }

  MeshFreedoms freedoms;
  std::vector<MeshFreedoms::Receptance> receptances;
  std::vector<double> free_motions;
};

void compare_gmres(Bench& bench, const std::string& train, const Problem& problem) {
  constexpr double tolerance = 1e-13;  // and the steps, as in ResponseSolver
  constexpr Eigen::Index most_steps = 600;
  const MeshEquations equations(problem);
  const Eigen::VectorXd b = Eigen::VectorXd::Map(equations.free_motions.data(), equations.rows());
  const auto seconds = [&](const std::string& name, const std::function<Eigen::VectorXd()>& solve) {
    const double residual = (equations * solve() - b).norm() / b.norm();
    return bench
        .measure(fmt::format("{}: {} (residual {:.0e})", train, name, residual),
                 [&] { return [&] { keep(solve()); }; })
        .seconds;
  };
  const double ours = seconds("our GMRES", [&]() -> Eigen::VectorXd {
    const auto x =
        numerics::solve_by_gmres(std::cref(equations), equations.free_motions, tolerance, most_steps);
    return Eigen::VectorXd::Map(x.data(), b.size());
  });
  // The function behind Eigen::GMRES, which takes a matrix-free operator without an adaptor.
  const auto eigen = [&](Eigen::Index restart) {
    return seconds(fmt::format("Eigen's, restart {}", restart), [&] {
      Eigen::VectorXd x = Eigen::VectorXd::Zero(b.size());
      Eigen::Index steps = most_steps;
      double error = tolerance;
      Eigen::internal::gmres(equations, b, x, Eigen::IdentityPreconditioner(), steps, restart, error);
      return x;
    });
  };
  const double quicker = std::min({eigen(30), eigen(std::min(most_steps, b.size()))});
  bench.at_least("our GMRES, times as fast as the quicker of Eigen's", quicker / ours, 1);
}

const Suite suite("geared-libraries", [](Bench& bench) {
  const std::string deck = source_path("testdecks/geared/state-vector-size/answers.dat");
  const Train example = train_of(formats::read_text(grd_format(), text_of(deck)).as<Answers>());
  const auto compare = [&](const std::string& name, const Problem& problem) {
    compare_lu(bench, name, problem);
    compare_gmres(bench, name, problem);
  };
  compare("the sample", Problem(samples::dissertation(), 1));
  compare("3,025 entries, 8 harmonics", Problem(example, 8));
  compare("12 lines, 8 harmonics", Problem(samples::idlers(12, 5), 8));
});

}  // namespace
}  // namespace rotordeck::benchmark
