// One historical TVIBI evaluation, against doing it as the listing did.
#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>

#include "benchmark/bench.hpp"
#include "numerics/condensation.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/optimum.hpp"

namespace rotordeck::benchmark {
namespace {

using namespace spindle;
using Peaks = std::array<double, workpiece_elements>;

LatheDeck impulse_deck(double damping_factor) {
  LatheDeck deck{.lathe = thesis_lathe(), .slaves = 13, .load_point = 3};
  deck.lathe.front_damping *= damping_factor;
  deck.lathe.rear_damping *= damping_factor;
  return deck;
}

// A complex eigenproblem, then every exponential and a full matrix-vector product at each step.
// The model and its condensation are the product's own.
Peaks as_the_listing_did(const LatheDeck& deck) {
  const Structure structure(lathe_model(deck.lathe, Analysis::tvibi, {}), deck.slaves);
  const auto& [mass, damping, stiffness] = structure.reduced->system;
  const int size = mass.rows();
  const auto factors = numerics::checked_cholesky(mass);
  Eigen::MatrixXcd system = Eigen::MatrixXcd::Zero(2 * size, 2 * size);
  system.topLeftCorner(size, size).real() = -factors.solve(damping);
  system.topRightCorner(size, size).real() = -factors.solve(stiffness);
  system.bottomLeftCorner(size, size).setIdentity();
  const Eigen::ComplexEigenSolver<Eigen::MatrixXcd> solver(system);

  const int loaded = structure.arrangement.entry(deck.load_point) - 1;
  const Eigen::MatrixXd impulse = structure.reduced->transformation.row(loaded).transpose();
  Eigen::VectorXcd state = Eigen::VectorXcd::Zero(2 * size);
  const Eigen::MatrixXd velocity = factors.solve(impulse);
  state.head(size).real() = velocity;
  const Eigen::VectorXcd start = solver.eigenvectors().partialPivLu().solve(state);

  Peaks peaks{};
  Eigen::VectorXcd modal(2 * size);
  for (int step = 1; step <= response_steps; ++step) {
    for (int k = 0; k < 2 * size; ++k)
      modal[k] = start[k] * std::exp(solver.eigenvalues()[k] * (step * response_step));
    state.noalias() = solver.eigenvectors() * modal;
    for (int i = 0; i < workpiece_elements; ++i)
      peaks[i] = std::max(peaks[i], std::abs(state[size + i].real()));
  }
  return peaks;
}

double largest_difference(const LatheDeck& deck) {
  const Peaks baseline = as_the_listing_did(deck);
  const Motion motion = forced_response(deck, Analysis::tvibi, {}).motion;
  double difference = 0;
  for (int i = 0; i < workpiece_elements; ++i) {
    difference = std::max(difference, std::abs(baseline[i] / motion.joints[i].peak.value - 1));
  }
  return difference;
}

template <class Work>
Cost measure(Bench& bench, std::string_view name, Work work) {
  return bench.measure(name, [work] { return [work] { keep(work()); }; });
}

void run(Bench& bench) {
  const LatheDeck lathe = impulse_deck(1);
  const LatheDeck undamped = impulse_deck(0);  // no envelope falls, so no sample can be skipped
  const Cost baseline =
      measure(bench, "tvibi as the listing did it", [&] { return as_the_listing_did(lathe); });
  const Cost ours =
      measure(bench, "tvibi, historical", [&] { return forced_response(lathe, Analysis::tvibi, {}); });
  measure(bench, "tvibi, historical, undamped",
          [&] { return forced_response(undamped, Analysis::tvibi, {}); });
  measure(bench, "tvibi, corrected",
          [&] { return forced_response(lathe, Analysis::tvibi, {.corrected = true}); });
  const SearchDeck search{
      .lower = {0.2, 0.2, 0.5}, .upper = {23.125, 27.5, 4.5}, .start = {6.9375, 13.875, 3.19}};
  measure(bench, "optm, corrected", [&] { return optimise(search, {.corrected = true}); });
  bench.at_least("tvibi: speed over the listing's method", baseline.seconds / ours.seconds, 5);
  bench.at_most("tvibi: the two methods' peaks differ, parts per million", 1e6 * largest_difference(lathe),
                10);
}

const Suite suite("spindle", run);

}  // namespace
}  // namespace rotordeck::benchmark
