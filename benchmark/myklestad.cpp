// Corrected myklestad: linear in the stations, and far ahead of a dense eigensolver.
#include <Eigen/Eigenvalues>
#include <cmath>

#include "benchmark/bench.hpp"
#include "myklestad/modes.hpp"

namespace rotordeck::benchmark {
namespace {

using myklestad::Model;

constexpr int modes = 20;

// A stepped steel shaft, 10 m long, on two end bearings.
Model stepped_shaft(int stations) {
  Model model{.modulus = 2.1e11, .density = 7850};
  for (int i = 1; i < stations; ++i) {
    model.sections.push_back({10.0 / (stations - 1), 0.1 + 0.02 * (10 * i / stations % 3)});
  }
  model.stations.resize(stations);
  model.stations.front().stiffness = model.stations.back().stiffness = 1e9;
  model.stations[stations / 3].disc_mass = 50;
  return lumped(model);
}

// The dense method at its best: the symmetric matrix sqrt(M) F sqrt(M) has only one row for each station,
// and F, the flexibility, is ready-made and not timed.
Eigen::MatrixXd weighted_flexibility(const Model& model) {
  const auto size = static_cast<int>(model.stations.size());
  std::vector<numerics::Link<double>> links;
  for (int i = 0; i + 1 < size; ++i) links.push_back(link(model, i, 0));
  const numerics::ChainSolver<double> solver(links, dynamic_stiffness(model.stations.back(), 0),
                                             numerics::ChainEnd::free, numerics::ChainEnd::free, {1, 1e6});
  Eigen::MatrixXd matrix(size, size);
  for (int j = 0; j < size; ++j) {
    std::vector<numerics::ChainSolver<double>::Load> loads(size);
    loads[j].force[0] = std::sqrt(model.stations[j].mass);
    const auto states = solver.solve(loads);
    for (int i = 0; i < size; ++i) matrix(i, j) = std::sqrt(model.stations[i].mass) * states[i].motion[0];
  }
  return matrix;
}

Workload counted(int stations) {
  return [stations] { return [model = stepped_shaft(stations)] { keep(exact_modes(model, modes)); }; };
}

void run(Bench& bench) {
  const Cost small = bench.measure("200 stations, 20 modes with shapes", counted(200));
  const Cost medium = bench.measure("500 stations, 20 modes with shapes", counted(500));
  const Cost large = bench.measure("2,000 stations, 20 modes with shapes", counted(2000));
  using DenseSolver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;
  const Cost dense = bench.measure("500 stations, dense symmetric eigensolver", [] {
    return [matrix = weighted_flexibility(stepped_shaft(500))] { keep(DenseSolver(matrix)); };
  });
  bench.at_most("time at 2,000 stations over that at 200", large.seconds / small.seconds, 15);
  bench.at_most("megabytes at 2,000 stations", large.megabytes, 50);
  bench.at_least("dense time over ours at 500 stations", dense.seconds / medium.seconds, 20);

  const Model model = stepped_shaft(500);
  const double dense_speed =
      1 / std::sqrt(DenseSolver(weighted_flexibility(model)).eigenvalues()[500 - modes]);
  bench.at_most("their difference in mode 20, parts per billion",
                1e9 * std::abs(dense_speed / exact_speeds(model, modes).back() - 1), 100);
}

const Suite suite("myklestad", run);

}  // namespace
}  // namespace rotordeck::benchmark
