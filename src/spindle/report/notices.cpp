// Which defects of the originals touch a deck, and by how much.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "spindle/mesh_error.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using Notices = std::vector<Notice>;

// What a defect does to this deck, as a clause; empty if it does nothing.
using Size = std::optional<std::string>;

// Small enough that no handful of defects can add up to 1 % unremarked.
constexpr double noticeable = 1e-3;

std::string percent_off(double value, double right) {
  return fmt::format("{} % too {}", report::readable(100 * std::abs(value / right - 1), 2),
                     std::abs(value) < std::abs(right) ? "low" : "high");
}

// Measures a defect on the original's own result. If that result or the measure cannot be had, the notice
// is given without a size.
template <class Result, class Measure>
void add_measured(Notices& notices, const char* id, std::string_view defect, const Result* original,
                  Measure measure) {
  Size size = "";
  try {
    if (original != nullptr) size = measure(*original);
  } catch (const NoResult&) {
    size = "";
  }
  if (size) notices.push_back({id, fmt::format("{}{}{}.", defect, size->empty() ? "" : ": ", *size)});
}

template <class Result>
void add_mesh_notice(Notices& notices, const Result& corrected) {
  constexpr double coarse = 0.01;
  add_measured(notices, "coarse-mesh", "Twelve elements may be too few for this lathe", &corrected,
               [](const Result& result) -> Size {
                 const MeshError error = mesh_error(result);
                 if (error.bound <= coarse) return std::nullopt;
                 return fmt::format("halving them {} the {} by {} %, and it may be off by {} %",
                                    error.change < 0 ? "lowers" : "raises", error.figure,
                                    report::readable(100 * std::abs(error.change), 2),
                                    report::readable(100 * error.bound, 2));
               });
}

const Structure& structure_of(const FreeVibration& result) {
  return result.structure;
}
const Structure& structure_of(const ForcedResponse& result) {
  return result.motion.structure;
}
const Structure& structure_of(const Optimum& result) {
  return result.motion.structure;
}

Size size_of_condensation(const Structure& condensed) {
  const std::vector<numerics::DampedMode> few = condensed.modes({});
  const std::vector<numerics::DampedMode> all = Structure(condensed.model, 0).modes({});
  if (oscillating(few).empty() || oscillating(all).empty()) return "";
  return "the first is " +
         percent_off(oscillating(few).front().eigenvalue.imag(), oscillating(all).front().eigenvalue.imag());
}

template <class Result>
Notices model_notices(int slaves, const Result* original) {
  Notices notices{
      {"pi-22-over-7", "The original takes pi as 22/7, which lowers the frequencies by up to 0.06%."}};
  if (slaves == 0) return notices;
  add_measured(
      notices, "condensed-model",
      fmt::format("The original keeps {} of the {} freedoms, which changes the response and the frequencies",
                  freedom_count - slaves, freedom_count),
      original, [](const Result& result) { return size_of_condensation(structure_of(result)); });
  return notices;
}

Size size_of_sampling(const Motion& motion) {
  constexpr double same_time = 0.01;
  const numerics::Peak sampled = motion.largest().peak;
  const numerics::Peak peak = true_peak(motion);
  if (peak.value > sampled.value * (1 + noticeable) ||
      std::abs(sampled.time - peak.time) > same_time * peak.time) {
    return fmt::format("the largest sample, at {:.3f} ms, is {} for its own curve's peak at {:.3f} ms",
                       1000 * sampled.time, percent_off(sampled.value, peak.value), 1000 * peak.time);
  }
  for (const JointMotion& joint : motion.joints) {
    const auto own = numerics::continuous_peak(joint.history, response_duration);
    if (!own) return "";
    if (own->value > joint.peak.value * (1 + noticeable))
      return fmt::format("the peak {} is {}", describe_freedom(joint.freedom),
                         percent_off(joint.peak.value, own->value));
  }
  return std::nullopt;
}

template <class Result>
void add_sampling_notice(Notices& notices, const Result* original) {
  add_measured(notices, "sampled-peak", "The original looks at the response only every 0.4 ms", original,
               [](const Result& result) { return size_of_sampling(result.motion); });
}

Size size_of_midspan(const FreeVibration& result) {
  if (result.forces == std::array{0.0, 0.0}) return std::nullopt;
  const auto at = [&](int freedom) {
    const std::vector<double> weights = result.structure.weights(freedom);
    return std::inner_product(weights.begin(), weights.end(), result.initial_displacements.begin(), 0.0);
  };
  const double mean = (at(deflection_of(2)) + at(deflection_of(3))) / 2;
  const double curve =
      mean + result.deck.lathe.workpiece_element_length / 8 * (at(slope_of(2)) - at(slope_of(3)));
  return curve == 0 ? "" : "the static deflection is " + percent_off(mean, curve);
}

Size size_of_decay_fit(const FreeVibration& result) {
  const std::optional<double> right = envelope_time(result.midspan, result.decay_level(), longest_decay);
  const std::optional<double>& fitted = result.decay_time;
  if (fitted && right && std::abs(*fitted / *right - 1) <= noticeable) return std::nullopt;
  if (!fitted && !right) return std::nullopt;
  const std::string found =
      fitted ? fmt::format("they give {:.4g} ms", 1000 * *fitted)
      : result.fit
          ? "the fitted curve never falls through two thirds of the static deflection, so there is none"
          : "there are not six, so there is none";
  return right ? fmt::format("{}; its own envelope takes {:.4g} ms", found, 1000 * *right)
               : found + "; its own envelope never falls so far";
}

Size size_of_forced_term(const ForcedResponse& result) {
  const Motion& motion = result.motion;
  const JointMotion& largest = motion.largest();
  if (largest.peak.value == 0) return "";
  const numerics::Transient impulse =
      numerics::observe(motion.modes, motion.structure.weights(largest.freedom));
  const double lost = numerics::pulse_response(impulse, result.deck.pulse_decay).forced.amplitude.real();
  return fmt::format("it starts at {} % of the largest response",
                     report::readable(100 * std::abs(lost) / largest.peak.value, 2));
}

void add_mistaken_master(Notices& notices, const LatheDeck& deck, Analysis analysis) {
  const Arrangement arrangement = arrange(lathe_model(deck.lathe, analysis, {}), deck.slaves);
  const std::vector<int> used =
      analysis == Analysis::fvibc ? std::vector{2, 3} : std::vector{deck.load_point, 1, 2, 3, 4, 5};
  for (const int entry : used) {
    if (arrangement.entry(entry) == deflection_of(entry)) continue;
    notices.push_back(
        {"master-taken-for-joint", fmt::format("The original takes entry {} of its arranged freedoms for a "
                                               "joint of that number, but it is the {}.",
                                               entry, describe_freedom(arrangement.entry(entry)))});
    return;
  }
}

void add_free_vibration_notices(Notices& notices, const LatheDeck& deck, Analysis analysis,
                                const FreeVibration* original) {
  const Lathe& lathe = deck.lathe;
  if (analysis == Analysis::fviba) {
    if (lathe.rear_bearing_element == element_count && lathe.damper != 0) {
      notices.push_back({"damper-lost", fmt::format("The original leaves out the damper of {:g} lb s/in, "
                                                    "because the rear bearing is in its element.",
                                                    lathe.damper)});
    }
    notices.push_back(
        {"ratio-unset", fmt::format("The original prints the stiffness ratio as 0; it is {:.4g}.",
                                    lathe.front_stiffness / lathe.rear_stiffness)});
  }
  add_measured(notices, "midspan-slopes-dropped", "The original takes midspan as the mean of two joints",
               original, size_of_midspan);
  if (analysis == Analysis::fviba) return;
  if (deck.forces != hard_wired_forces) {
    notices.push_back(
        {"forces-hard-wired",
         fmt::format("The original applies 75 lb at each joint, not the deck's {:g} and {:g} lb.",
                     deck.forces[0], deck.forces[1])});
  }
  add_measured(notices, "sampled-decay-fit",
               "The original fits its decay time to six samples that need not be crests", original,
               size_of_decay_fit);
}

void add_pulse_notices(Notices& notices, const LatheDeck& deck, const ForcedResponse* original) {
  constexpr double same_stiffness = 1e-6;  // relative; a deck gives seven digits
  add_measured(notices, "pulse-forced-term-lost", "The original loses the deflection that follows the force",
               original, size_of_forced_term);
  if (deck.pulse_decay < 0) {
    notices.push_back(
        {"pulse-sign",
         fmt::format("To the original, a decay rate of {:g}/s means a growing pulse.", deck.pulse_decay)});
  }
  const Lathe& lathe = deck.lathe;
  const double by_ratio = lathe.stiffness_ratio * lathe.rear_stiffness;
  if (std::abs(lathe.front_stiffness / by_ratio - 1) > same_stiffness) {
    notices.push_back({"ratio-ignored", fmt::format("The original keeps the front stiffness of {:.7g} lb/in, "
                                                    "although the deck's ratio asks for {:.7g}.",
                                                    lathe.front_stiffness, by_ratio)});
  }
}

template <class Result>
Notices lathe_notices(const LatheDeck& deck, Analysis analysis, const Result* original) {
  Notices notices = model_notices(deck.slaves, original);
  if (analysis != Analysis::fviba) add_mistaken_master(notices, deck, analysis);
  if (deck.lathe.rear_bearing_element == front_bearing_element) {
    notices.push_back({"rear-bearing-lost",
                       "The original leaves out the rear bearing, because the front one is in its element."});
  }
  return notices;
}

Size trials_in_element(const Optimum& result, int element) {
  const auto trials = std::ranges::count(result.evaluations, element,
                                         [](const Evaluation& trial) { return trial.bearing.element; });
  if (trials == 0) return std::nullopt;
  return fmt::format("this touches {} of its {} trials", trials, result.evaluations.size());
}

Size size_of_contraction(const Optimum& result) {
  if (!result.search) return "";
  const auto count = std::ranges::count(result.search->log, true, &Iteration::contracted);
  if (count == 0) return std::nullopt;
  return fmt::format("this touches {} of its {} iterations", count, result.search->log.size());
}

Size size_of_stale_vertex(const Optimum& result) {
  if (!result.search) return "";
  const double lowest = std::ranges::min(result.search->values);
  if (lowest >= result.best.objective) return std::nullopt;
  return "its optimum is " + percent_off(result.best.objective, lowest) + " for the best that it found";
}

Notices search_notices(const Optimum* original) {
  Notices notices = model_notices(design_slaves, original);
  add_measured(notices, "rear-bearing-lost",
               "The original leaves out the rear bearing when it is over 23.125 in from the free end",
               original,
               [](const Optimum& result) { return trials_in_element(result, front_bearing_element); });
  add_sampling_notice(notices, original);
  notices.insert(
      notices.end(),
      {{"impulse-at-joint-3",
        "The original strikes joint 3, although the thesis states its problem for joint 2."},
       {"damper-zero", "The original's damper has no damping, so the position it reports means nothing."},
       {"bearing-split-reversed",
        "The original gives the larger share of the rear bearing to the farther joint."}});
  add_measured(notices, "bearing-offset-stale",
               "Within 4.625 in of the free end the original places the rear bearing by its previous trial",
               original, [](const Optimum& result) { return trials_in_element(result, element_count); });
  add_measured(notices, "contraction-reflects",
               "After a failed move the original reflects the rejected point instead of retreating", original,
               size_of_contraction);
  add_measured(notices, "best-vertex-stale", "The original chooses its best vertex before its last move",
               original, size_of_stale_vertex);
  notices.push_back(
      {"local-search",
       "The original's four vertices find a local minimum at best, which depends on the start."});
  return notices;
}

// `of_defects` takes the original's result, which for a corrected one must first be found, and may be null.
template <class Result, class SolveOriginal, class OfDefects>
Notices in_either_mode(const Result& result, bool corrected, SolveOriginal solve_original,
                       OfDefects of_defects) {
  if (!corrected) return of_defects(&result);
  std::optional<Result> original;
  try {
    original = solve_original();
  } catch (const NoResult&) {
    original.reset();
  }
  Notices notices = of_defects(original ? &*original : nullptr);
  add_mesh_notice(notices, result);
  return notices;
}

}  // namespace

Notices notices_of(const FreeVibration& result) {
  return in_either_mode(
      result, result.corrected, [&] { return free_vibration(result.deck, result.analysis, {}); },
      [&](const FreeVibration* original) {
        Notices notices = lathe_notices(result.deck, result.analysis, original);
        add_free_vibration_notices(notices, result.deck, result.analysis, original);
        return notices;
      });
}

Notices notices_of(const ForcedResponse& result) {
  return in_either_mode(
      result, result.corrected, [&] { return forced_response(result.deck, result.analysis, {}); },
      [&](const ForcedResponse* original) {
        Notices notices = lathe_notices(result.deck, result.analysis, original);
        add_sampling_notice(notices, original);
        if (result.analysis == Analysis::tvibe) add_pulse_notices(notices, result.deck, original);
        return notices;
      });
}

Notices notices_of(const Optimum& result) {
  return in_either_mode(
      result, result.corrected(), [&] { return optimise(result.deck, {}); }, search_notices);
}

}  // namespace rotordeck::spindle
