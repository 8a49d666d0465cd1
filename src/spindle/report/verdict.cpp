// The headlines of a run, and what `audit` concludes from the two runs of a deck.
#include <fmt/core.h>

#include <cmath>

#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

// Reddy (1984), Table 5.1, in inches from the free end.
constexpr Design existing_design{6.9375, 13.875, 3.19};
constexpr Design published_optimum{9.350043, 15.156953, 3.0554161};

Headline first_frequency(const Structure& structure, std::span<const numerics::DampedMode> modes) {
  Headline headline{"first_frequency_hz", "first natural frequency", std::nullopt, "Hz"};
  if (!oscillating(modes).empty()) headline.value = structure.hertz(oscillating(modes).front());
  return headline;
}

std::string amount(double value, const Conversion& unit) {
  return fmt::format("{:.4g} {}", unit(value), unit.name());
}

// "12.3% below"
std::string deviation(double value, double reference) {
  const double percent = 100 * (value / reference - 1);
  return fmt::format("{:.{}f}% {}", std::abs(percent), std::abs(percent) < 1 ? 3 : 1,
                     percent < 0 ? "below" : "above");
}

std::string comparison(std::string_view what, double historical, double corrected, const Conversion& unit) {
  if (corrected == 0)
    return fmt::format("The original's {} is {}; it should be 0.", what, amount(historical, unit));
  return fmt::format("The original's {}, {}, is {} the corrected {}.", what, amount(historical, unit),
                     deviation(historical, corrected), amount(corrected, unit));
}

Motion motion_at(const Design& design) {
  return historical_motion(station_at(design[rear_bearing_position]), design[stiffness_ratio]);
}

std::string published_improvement(const Conversion& length) {
  const Motion before = motion_at(existing_design);
  const Motion after = motion_at(published_optimum);
  const numerics::Peak peak = true_peak(after);
  return fmt::format(
      "The published improvement comes from sampling. From the existing lathe to the thesis's optimum, the "
      "largest sample falls from {} to {}, but the true peak of the very same model goes from {} to {}. That "
      "peak comes {:.2f} ms after the impulse: before the first sample at 0.4 ms, and before the bearings "
      "matter.",
      amount(before.largest().peak.value, length), amount(after.largest().peak.value, length),
      amount(true_peak(before).value, length), amount(peak.value, length), 1000 * peak.time);
}

}  // namespace

std::vector<Headline> headlines_of(const FreeVibration& result, const Units& units) {
  const std::span<const numerics::DampedMode> modes = oscillating(result.modes);
  std::vector<Headline> headlines{
      first_frequency(result.structure, result.modes),
      {"first_decay_rate", "its decay rate",
       modes.empty() ? std::nullopt : std::optional(-modes[0].eigenvalue.real()), "1/s"},
      {"midspan_deflection", "static deflection at midspan", units.length(result.midspan_history.front()),
       units.length.name()}};
  if (result.analysis == Analysis::fvibc)
    headlines.push_back({"decay_time", "decay time T*", result.decay_time, "s"});
  return headlines;
}

std::vector<Headline> headlines_of(const ForcedResponse& result, const Units& units) {
  const Motion& motion = result.motion;
  const JointMotion& largest = motion.largest();
  const Conversion unit = units.of_freedom(largest.freedom);
  return {first_frequency(motion.structure, motion.modes),
          {"largest_peak", "largest response", unit(largest.peak.value), unit.name()},
          {"largest_peak_time", "its time", largest.peak.time, "s"}};
}

std::vector<Headline> headlines_of(const Optimum& result, const Units& units) {
  const Conversion& length = units.length;
  const Design& design = result.best.design;
  return {{"start_objective", "peak at the start", length(result.start().objective), length.name()},
          {"objective", "peak at the optimum", length(result.best.objective), length.name()},
          {"rear_bearing_position", "rear bearing from the free end", length(design[rear_bearing_position]),
           length.name()},
          {"damper_position", "damper from the free end", length(design[damper_position]), length.name()},
          {"stiffness_ratio", "front stiffness over rear", design[stiffness_ratio], ""}};
}

Verdict verdict(const FreeVibration& historical, const FreeVibration& corrected, const Units& units) {
  Verdict sentences{comparison("static deflection at midspan", historical.midspan_history.front(),
                               corrected.midspan_history.front(), units.length)};
  if (historical.decay_time && corrected.decay_time) {
    sentences.push_back(
        comparison("decay time", *historical.decay_time, *corrected.decay_time,
                   {.from = {"s"}, .to = {"ms", 1e-3}}) +
        " It rests on six samples that need not be crests, so it cannot rank one design against another.");
  }
  return sentences;
}

Verdict verdict(const ForcedResponse& historical, const ForcedResponse& corrected, const Units& units) {
  const JointMotion& largest = historical.motion.largest();
  const Conversion unit = units.of_freedom(largest.freedom);
  const double right_peak = corrected.motion.largest().peak.value;
  Verdict sentences{
      largest.freedom % 2 == 0
          ? comparison("largest response", largest.peak.value, right_peak, unit)
          : fmt::format(
                "The original's largest response is a slope, not a deflection; the corrected one is {}.",
                amount(right_peak, units.length))};
  const std::optional<numerics::Peak> between = numerics::continuous_peak(largest.history, response_duration);
  if (between && between->value > 0) {
    sentences.push_back(fmt::format(
        "Sampling alone leaves it {} the peak of the original's own curve, {} at {:.3g} ms.",
        deviation(largest.peak.value, between->value), amount(between->value, unit), 1000 * between->time));
  }
  return sentences;
}

Verdict verdict(const Optimum& historical, const Optimum& corrected, const Units& units) {
  const Conversion& length = units.length;
  const Evaluation& start = historical.start();
  const double true_start = true_peak(historical_motion(start.bearing, start.design[stiffness_ratio])).value;
  const double achieved =
      corrected_objective(historical.best.design, corrected.motion.structure.model.theory);
  return {published_improvement(length),
          fmt::format("On this deck the original's search ends {} its start, at {}. The true peak of its "
                      "model ends {} its start, at {}.",
                      deviation(historical.best.objective, start.objective),
                      amount(historical.best.objective, length),
                      deviation(true_peak(historical.motion).value, true_start),
                      amount(true_peak(historical.motion).value, length)),
          fmt::format("In the corrected model the best design within the limits peaks at {}. The start is {} "
                      "that, and the original's design {}.",
                      amount(corrected.best.objective, length),
                      deviation(corrected.start().objective, corrected.best.objective),
                      deviation(achieved, corrected.best.objective))};
}

}  // namespace rotordeck::spindle
