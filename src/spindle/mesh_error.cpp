#include "spindle/mesh_error.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::spindle {
namespace {

BeamTheory halved(BeamTheory theory) {
  theory.subdivisions *= 2;
  return theory;
}

// A figure that converges only in proportion to the elements' length is off by twice its change on halving.
// The rest is a margin.
constexpr double error_per_change = 3;

void keep_larger(MeshError& worst, std::string_view figure, double coarse, double fine,
                 double least_bound = 0) {
  if (coarse == 0) return;
  const double change = fine / coarse - 1;
  const double bound = std::max(error_per_change * std::abs(change), least_bound);
  if (bound > worst.bound) worst = {.figure = figure, .change = change, .bound = bound};
}

// The share of the largest peak that the upper half of the modes can carry. A mesh gets their phases wrong,
// so halving it may by chance leave the peak where it was.
double unresolved_share(const Motion& motion) {
  const JointMotion& largest = motion.largest();
  const double middle = motion.modes[motion.modes.size() / 2].eigenvalue.imag();
  numerics::Transient upper = largest.history;
  std::erase_if(upper, [&](const numerics::Exponential& term) { return term.exponent.imag() <= middle; });
  return numerics::envelope_at(upper, largest.peak.time) / largest.peak.value;
}

MeshError of_first_mode(std::span<const numerics::DampedMode> coarse,
                        std::span<const numerics::DampedMode> fine) {
  MeshError worst;
  if (oscillating(coarse).empty() || oscillating(fine).empty()) return worst;
  const std::complex<double> before = oscillating(coarse).front().eigenvalue;
  const std::complex<double> after = oscillating(fine).front().eigenvalue;
  keep_larger(worst, "first frequency", before.imag(), after.imag());
  keep_larger(worst, "first mode's decay rate", before.real(), after.real());
  return worst;
}

}  // namespace

MeshError mesh_error(const FreeVibration& result) {
  const FreeVibration fine = free_vibration(
      result.deck, result.analysis, {.corrected = true, .theory = halved(result.structure.model.theory)});
  MeshError worst = of_first_mode(result.modes, fine.modes);
  if (result.decay_time && fine.decay_time)
    keep_larger(worst, "decay time", *result.decay_time, *fine.decay_time);
  return worst;
}

MeshError mesh_error(const ForcedResponse& result) {
  const Motion& coarse = result.motion;
  Model model = coarse.structure.model;
  model.theory = halved(model.theory);
  const Motion fine = histories(Structure(model, 0), load_of(result.deck, result.analysis), true);
  MeshError worst = of_first_mode(coarse.modes, fine.modes);
  keep_larger(worst, "largest response", coarse.largest().peak.value, true_peak(fine).value,
              unresolved_share(coarse));
  return worst;
}

MeshError mesh_error(const Optimum& result) {
  MeshError worst;
  keep_larger(worst, "peak at the optimum", result.best.objective,
              corrected_objective(result.best.design, halved(result.motion.structure.model.theory)),
              unresolved_share(result.motion));
  return worst;
}

}  // namespace rotordeck::spindle
