// What corrected mode has to say about its own result.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

constexpr double notable_error = 0.01;
// A figure rests on a resonance if damping the teeth, or a slight change of frequency, leaves less than this.
constexpr double resonant_remainder = 0.5;

std::string size_of_error(const Vibration& vibration) {
  if (!vibration.truncation) return "Its error is not known";
  return fmt::format("Its estimated error is {}", in_words(*vibration.truncation));
}

void add_truncation_cautions(const Vibration& vibration, std::vector<Notice>& list) {
  if (!vibration.unconverged.empty()) {
    list.push_back(
        {"harmonics-not-settled",
         fmt::format("The response has not settled: {}. {}; damping, such as --mesh-damping, makes "
                     "it settle sooner.",
                     vibration.unconverged, size_of_error(vibration))});
  } else if (vibration.fixed_list &&
             (!vibration.truncation || vibration.truncation->overall > notable_error)) {
    list.push_back(
        {"response-truncated", fmt::format("The options cut the response short. {}; without --harmonics and "
                                           "--stiffness-harmonics it is converged.",
                                           size_of_error(vibration))});
  }
  if (!vibration.run_up) return;
  const auto& check = vibration.run_up_check;
  // The exact stiffness has resonances between the speeds that were checked.
  if (vibration.source == SeriesSource::given && check && check->error() <= notable_error) return;
  std::string message =
      "The run-up keeps one list of frequencies and a short series of the stiffness, so it can miss "
      "resonances "
      "of the gears on their teeth";
  if (check) {
    message += fmt::format(
        "; at {:.5g} rpm, the worst of the speeds checked, its largest {} vibration is {:.4g} {} "
        "and the converged one {:.4g}",
        check->rpm, check->lateral ? "lateral" : "torsional", check->found, check->lateral ? "in" : "rad",
        check->converged);
  }
  list.push_back({"run-up-not-converged", message + ". Run the speeds that matter one by one."});
}

void add_resonance_caution(const Vibration& vibration, std::vector<Notice>& list) {
  const std::vector<LargestFigure> figures = largest_figures(vibration.model, vibration.states());
  std::string cases;
  for (std::size_t k = 0; k < vibration.detuned.size(); ++k) {
    const auto& [label, unit, amplitude, frequency] = figures[k];
    const bool sharp = vibration.detuned[k] < resonant_remainder * amplitude;
    const double damped = vibration.damped ? vibration.damped->figures[k].amplitude : amplitude;
    const bool falls = damped < resonant_remainder * amplitude;
    if (!sharp && !falls) continue;
    cases +=
        fmt::format("{}the largest {}, {:.4g} {}, is ", cases.empty() ? "" : "; ", label, amplitude, unit);
    if (vibration.damped) cases += fmt::format("{:.4g} with mesh damping{}", damped, falls ? "" : " but ");
    if (!falls) cases += fmt::format("{:.4g} half a percent off its frequency", vibration.detuned[k]);
  }
  if (cases.empty()) return;
  list.push_back(
      {"undamped-resonance",
       fmt::format("These figures rest on a nearly undamped resonance, and so on damping and speeds that are "
                   "seldom known so well: {}.{}",
                   cases,
                   vibration.damped
                       ? fmt::format(" The mesh damping is that of --mesh-damping {}.", DampedRun::ratio)
                       : "")});
}

std::string instability(const Vibration& vibration) {
  for (const Stability& group : vibration.stability) {
    if (group.stable()) continue;
    std::string text = fmt::format(
        "The steady solution is parametrically unstable: a free vibration grows by the factor {:.6g} with "
        "each tooth of mesh {}.",
        group.multiplier, group.meshes[0] + 1);
    if (!vibration.damped || !vibration.damped->multiplier) return text;
    const Stability damped = {.meshes = {}, .multiplier = *vibration.damped->multiplier};
    return text + fmt::format(" {} --mesh-damping {}, as real teeth have, the factor is {:.6g}{}.",
                              damped.stable() ? "This rests on an undamped mesh: with" : "With",
                              DampedRun::ratio, damped.multiplier,
                              damped.stable() ? ", which is stable" : "");
  }
  if (!vibration.run_up || vibration.run_up->unstable.empty()) return {};
  const auto& ranges = vibration.run_up->unstable;
  return fmt::format(
      "The steady solution is parametrically unstable in {} of the run-up, first from {:.5g} to {:.5g} rpm.",
      ranges.size() == 1 ? "one range" : fmt::format("{} ranges", ranges.size()), ranges[0].from,
      ranges[0].to);
}

std::string separation(const Vibration& vibration) {
  for (std::size_t m = 0; m < vibration.force_ranges.size(); ++m) {
    if (!vibration.may_separate(m)) continue;
    std::string text = fmt::format(
        "The teeth of mesh {} separate, which the model does not allow for: their force runs from {:.4g} to "
        "{:.4g} lb",
        m + 1, vibration.force_ranges[m].least, vibration.force_ranges[m].greatest);
    if (!vibration.damped) return text + ".";
    const ForceRange& damped = vibration.damped->force_ranges[m];
    return text + fmt::format(", or from {:.4g} to {:.4g} lb with --mesh-damping {}.", damped.least,
                              damped.greatest, DampedRun::ratio);
  }
  return {};
}

}  // namespace

std::vector<Notice> cautions_of(const Vibration& vibration) {
  std::vector<Notice> list;
  if (!vibration.mended.empty()) {
    list.push_back(
        {"error-force-signs",
         fmt::format("Five of the six error loads of mesh {} were reversed in unit 9, and are mended. "
                     "The file cannot tell the factor, from -1 to 1, by which folded-rotation scaled "
                     "them, so that remains; grd works them out afresh.",
                     vibration.mended[0] + 1)});
  }
  const bool has_mesh = !vibration.model.train.meshes.empty();
  if (has_mesh && vibration.source == SeriesSource::given) {
    list.push_back({"stiffness-harmonics-dropped",
                    "Unit 9 holds one harmonic of the mesh stiffness, so this response lacks what its jumps "
                    "excite, which is often the largest mesh force; grd uses the exact stiffness."});
  }
  if (has_mesh) add_truncation_cautions(vibration, list);
  add_resonance_caution(vibration, list);
  if (!vibration.untested.empty()) list.push_back({"stability-not-tested", vibration.untested});
  return list;
}

std::string danger_of(const Results& results) {
  if (!results.vibration || !results.vibration->corrected) return {};
  const std::string unstable = instability(*results.vibration);
  const std::string apart = separation(*results.vibration);
  return unstable + (unstable.empty() || apart.empty() ? "" : " ") + apart;
}

}  // namespace rotordeck::geared
