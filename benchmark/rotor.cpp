// rotor against dense solutions built with the same flags, and against itself on finer meshes.
#include <algorithm>
#include <cmath>
#include <string>

#include "bench.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/unbalance_response.hpp"
#include "rotor/solvers/lanes.hpp"
#include "rotor/solvers/spectrum.hpp"
#include "tests/support/dense_rotor.hpp"
#include "tests/support/sample_rotors.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace rotor;

constexpr Range speeds{0, 1000};
constexpr int campbell_points = 50;
constexpr int sweep_points = 500;

// From the model to the results, on one thread.
Workload job(int elements, void (*analysis)(const Rotor&), bool vector_instructions = true) {
  return [=] {
    use_avx2() = use_avx2() && vector_instructions;
    return [analysis, rotor = samples::two_disks(elements)] { analysis(rotor); };
  };
}

void campbell(const Rotor& rotor) {
  keep(campbell_diagram(assemble(rotor), {.range = speeds, .points = campbell_points, .modes = 8}, 1));
}

void criticals(const Rotor& rotor) {
  keep(critical_speeds(assemble(rotor), {.range = speeds}, 1));
}

// With the search for peaks, which the dense baseline does not have.
void sweep(const Rotor& rotor) {
  const ResponseRequest request{.nodes = {rotor.disks[0].node, rotor.disks[1].node},
                                .speeds = speeds.divide(sweep_points)};
  keep(analyse_unbalance(assemble(rotor), rotor, request, 1));
}

// Against (n pi)^2 sqrt(EI / rho A), for a pinned Euler-Bernoulli shaft: the worst conditioned of the
// models.
double worst_error_of_fine_mesh() {
  const Rotor rotor = samples::pinned(samples::shaft(2000, 1, 0.02, false));
  const Material steel = samples::steel();
  const std::vector<DampedMode> modes = lowest_modes(assemble(rotor), 0, 8, 10).modes;
  double worst = 0;
  for (int i = 0; i < 8; ++i) {
    const int half_waves = i / 2 + 1;
    const double exact =
        std::pow(half_waves * std::numbers::pi, 2) * 0.005 * std::sqrt(steel.youngs_modulus / steel.density);
    worst = std::max(worst, std::abs(modes.at(i).frequency() / exact - 1));
  }
  return worst;
}

void run(Bench& bench) {
  const Cost dense_campbell = bench.measure(
      "Campbell, 60 elements: dense state space, one speed x 50",
      [] { return [rotor = samples::two_disks(60)] { keep(dense_modes(rotor, 500)); }; }, campbell_points);
  const Cost plain_campbell = bench.measure("Campbell, 60 elements, without AVX2", job(60, campbell, false));
  const Cost small_campbell = bench.measure("Campbell, 60 elements, 50 speeds, 8 modes", job(60, campbell));
  const Cost large_campbell = bench.measure("Campbell, 600 elements", job(600, campbell));
  const Cost huge_campbell = bench.measure("Campbell, 2,000 elements", job(2000, campbell));

  const Cost dense_sweep = bench.measure(
      "unbalance, 60 elements: dense complex LU, one speed x 500",
      [] { return [rotor = samples::two_disks(60)] { keep(dense_response(rotor, 500)); }; }, sweep_points);
  const Cost plain_sweep = bench.measure("unbalance, 60 elements, without AVX2", job(60, sweep, false));
  const Cost small_sweep = bench.measure("unbalance, 60 elements, 500 speeds and the peaks", job(60, sweep));
  const Cost large_sweep = bench.measure("unbalance, 600 elements", job(600, sweep));
  const Cost huge_sweep = bench.measure("unbalance, 2,000 elements", job(2000, sweep));
  bench.measure("critical speeds, 60 elements", job(60, criticals));

  bench.at_least("Campbell: times as fast as dense", dense_campbell.seconds / small_campbell.seconds, 100);
  bench.at_least("unbalance: times as fast as dense", dense_sweep.seconds / small_sweep.seconds, 30);
  bench.at_most("Campbell: cost of 10 times the elements", large_campbell.seconds / small_campbell.seconds,
                15);
  bench.at_most("unbalance: cost of 10 times the elements", large_sweep.seconds / small_sweep.seconds, 15);
  bench.at_most("2,000 elements: MB", std::max(huge_campbell.megabytes, huge_sweep.megabytes), 200);
  bench.at_most("2,000 elements: error of 8 modes, parts per 10^9", 1e9 * worst_error_of_fine_mesh(), 10);
  if (use_avx2()) {
    bench.at_least("Campbell: gain from AVX2", plain_campbell.seconds / small_campbell.seconds, 1);
    bench.at_least("unbalance: gain from AVX2", plain_sweep.seconds / small_sweep.seconds, 1);
  }
}

const Suite suite("rotor", run);

}  // namespace
}  // namespace rotordeck::benchmark
