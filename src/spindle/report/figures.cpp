#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/plot.hpp"
#include "report/shaft_sketch.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using numerics::Transient;
using report::Figure;
using report::Plot;
using report::Series;
using report::ShaftSketch;
using report::Trace;

constexpr double milliseconds = 1000;
constexpr int curve_points = 4000;
constexpr std::size_t modes_drawn = 4;
constexpr double ring_down_level = 0.1;  // of the envelope's first value: where a history's picture ends

enum Colour : std::size_t { curve_colour, sample_colour, envelope_colour, fit_colour };

ShaftSketch sketch(const Model& model, const Units& units, std::string name, std::string title) {
  const Conversion& length = units.length;
  ShaftSketch picture{std::move(name), std::move(title),
                      fmt::format("distance from the tailstock, {}", length.name())};
  for (int joint = 0; joint < element_count; ++joint) {
    const Segment& segment = model.segments[joint];
    picture.segments.push_back({length(model.position(joint)), length(model.position(joint + 1)),
                                length(segment.diameter), length(segment.bore)});
  }
  picture.fittings.push_back({ShaftSketch::Kind::bearing, 0, "tailstock"});
  for (const Support& support : model.supports) {
    const auto kind =
        support.role == Support::Role::damper ? ShaftSketch::Kind::damper : ShaftSketch::Kind::bearing;
    picture.fittings.push_back({kind, length(model.position(support)), describe(support.role)});
  }
  return picture;
}

Series beam_line(std::string label, Curve curve, const Units& units) {
  for (double& position : curve.position) position = units.length(position);
  return {std::move(label), std::move(curve.position), std::move(curve.deflection)};
}

ShaftSketch loaded_spindle(const Model& model, std::span<const int> loaded, const Units& units) {
  ShaftSketch picture = sketch(model, units, "spindle", "The workpiece and the spindle");
  for (const int freedom : loaded) {
    picture.fittings.push_back({ShaftSketch::Kind::force, units.length(model.position(freedom / 2)),
                                freedom % 2 == 0 ? "" : "couple"});
  }
  picture.caption = "The supports and loads are drawn where this mode's model has them.";
  return picture;
}

Figure mode_shapes(const Structure& structure, std::span<const numerics::DampedMode> modes,
                   const Units& units) {
  ShaftSketch picture = sketch(structure.model, units, "modes", "The lowest modes");
  for (const numerics::DampedMode& mode : oscillating(modes)) {
    if (picture.curves.size() == modes_drawn) break;
    picture.curves.push_back(
        beam_line(fmt::format("{:.5g} Hz", structure.hertz(mode)), mode_curve(structure, mode), units));
  }
  picture.caption = "Each damped mode is drawn at the instant when its largest deflection is at its crest.";
  return draw(picture);
}

// A span of time, and the unit of what is drawn over it.
struct Window {
  double from = 0;
  double to = 0;
  Conversion unit;

  template <class Function>
  Series trace(Series series, const std::vector<double>& times, Function function) const {
    for (const double time : times) {
      series.x.push_back(time * milliseconds);
      series.y.push_back(unit(function(time)));
    }
    return series;
  }

  std::vector<double> every(double step) const {
    std::vector<double> times;
    for (auto i = std::lround(std::ceil(from / step)); i * step <= to; ++i) times.push_back(i * step);
    return times;
  }

  std::vector<double> dense() const { return every((to - from) / curve_points); }
};

Series history_series(const Window& window, Series style, const std::vector<double>& times,
                      const Transient& history) {
  return window.trace(std::move(style), times,
                      [&](double time) { return numerics::value_at(history, time); });
}

Plot time_plot(std::string name, std::string title, const Window& window, const Transient& history) {
  return {std::move(name),
          std::move(title),
          {.label = "time, ms", .low = window.from * milliseconds, .high = window.to * milliseconds},
          {fmt::format("displacement, {}", window.unit.name())},
          {history_series(window, {.label = "continuous time", .colour = curve_colour}, window.dense(),
                          history)}};
}

void add_envelope(Plot& plot, const Window& window, const Transient& oscillation,
                  const Transient& centre = {}) {
  for (const double side : {1.0, -1.0}) {
    const Series style{
        .label = side > 0 ? "envelope" : "", .trace = Trace::dashed, .colour = envelope_colour};
    plot.series.push_back(window.trace(style, window.dense(), [&](double time) {
      return numerics::value_at(centre, time) + side * numerics::envelope_at(oscillation, time);
    }));
  }
}

// Until the motion has died down, or for as long as its cycles can still be told apart.
double ring_down_time(const Transient& history) {
  constexpr double shortest = 0.002, longest = 0.06;  // s
  const double level = ring_down_level * numerics::envelope_at(history, 0);
  return std::max(shortest, envelope_time(history, level, longest).value_or(longest));
}

Figure midspan_history(const FreeVibration& result, const Units& units) {
  double end = std::max(ring_down_time(result.midspan), 1.2 * result.decay_time.value_or(0));
  if (!result.fit_points.empty()) end = std::max(end, 1.1 * result.fit_points.back().time);
  const Window window{0, std::min(end, history_steps * history_step), units.length};
  Plot plot = time_plot("history", "Midspan after release", window, result.midspan);
  add_envelope(plot, window, result.midspan);
  if (result.fit) {
    const DecayLine line = *result.fit;
    plot.series.push_back(
        window.trace({.label = "the original's fit", .colour = fit_colour}, window.dense(),
                     [&](double time) { return std::exp(line.intercept + line.slope * time); }));
    Series points{.label = "the samples it fits", .trace = Trace::markers, .colour = sample_colour};
    for (const Sample& point : result.fit_points) {
      points.x.push_back(point.time * milliseconds);
      points.y.push_back(units.length(point.value));
    }
    plot.series.push_back(std::move(points));
    plot.caption = "The original's decay time comes from six samples, which may miss the crests.";
  }
  if (result.decay_time) {
    plot.x_marks.push_back({*result.decay_time * milliseconds, "T*"});
    plot.y_marks.push_back(
        {units.length(decay_fraction * std::abs(result.midspan_history.front())), "two thirds"});
  }
  return draw(plot);
}

// The original's samples over the curve that they came from, around its true peak.
Figure peak_close_up(const JointMotion& joint, const Units& units, bool corrected) {
  constexpr double lead = 5 * response_step, length = 15 * response_step;
  const std::optional<numerics::Peak> true_maximum =
      corrected ? joint.peak : numerics::continuous_peak(joint.history, response_duration);
  const double time = true_maximum.value_or(joint.peak).time;
  const double from = std::clamp(time - lead, 0.0, response_duration - length);
  const Window window{from, from + length, units.of_freedom(joint.freedom)};
  Plot plot =
      time_plot("peak", fmt::format("The peak {}", describe_freedom(joint.freedom)), window, joint.history);
  std::vector<double> times = window.every(response_step);
  std::erase(times, 0.0);
  plot.series.push_back(history_series(
      window, {.label = "samples every 0.4 ms", .trace = Trace::markers, .colour = sample_colour}, times,
      joint.history));
  if (true_maximum && true_maximum->value > 0) {
    plot.series.push_back(history_series(
        window, {.label = "true peak", .trace = Trace::rings, .colour = fit_colour}, {time}, joint.history));
    const double sampled = numerics::sampled_peak(joint.history, response_step, response_steps).value;
    plot.caption =
        fmt::format("This curve peaks at {:.4g} {}, after {:.3g} ms. The largest sample is {:.1f}% lower.",
                    window.unit(true_maximum->value), window.unit.name(), time * milliseconds,
                    100 * (1 - sampled / true_maximum->value));
  }
  return draw(plot);
}

std::vector<Figure> motion_figures(const Motion& motion, const Units& units, bool corrected) {
  const JointMotion& joint = motion.largest();
  const Window window{0, ring_down_time(joint.history), units.of_freedom(joint.freedom)};
  Plot history =
      time_plot("history", fmt::format("The {}", describe_freedom(joint.freedom)), window, joint.history);
  Transient oscillation,
      offset;  // under a pulse the workpiece oscillates about a deflection that follows the force
  for (const numerics::Exponential& term : joint.history)
    (term.exponent.imag() > 0 ? oscillation : offset).push_back(term);
  add_envelope(history, window, oscillation, offset);
  return {draw(loaded_spindle(motion.structure.model, std::array{motion.loaded}, units)),
          peak_close_up(joint, units, corrected), draw(history),
          mode_shapes(motion.structure, motion.modes, units)};
}

Figure search_progress(const Optimum& result, const Units& units) {
  Plot plot{"search",
            "The progress of the search",
            {"evaluation"},
            {fmt::format("objective, {}", units.length.name())}};
  plot.caption = "The objective is the largest sample, not the true peak.";
  if (result.corrected()) {
    plot.y = {.label = "excess over the optimum, %", .logarithmic = true};
    plot.caption =
        "A grid over the limits comes first, then scans and descents from its lowest regions and valleys. "
        "Designs within a ten-millionth of the optimum lie along the bottom.";
  }
  Series tried{.label = "each design", .trace = Trace::markers};
  Series lowest{.label = "lowest so far"};
  for (const Evaluation& evaluation : result.evaluations) {
    const double height = result.corrected()
                              ? 100 * std::max(evaluation.objective / result.best.objective - 1, 1e-7)
                              : units.length(evaluation.objective);
    tried.x.push_back(tried.x.size() + 1);
    tried.y.push_back(height);
    lowest.y.push_back(lowest.y.empty() ? height : std::min(height, lowest.y.back()));
  }
  lowest.x = tried.x;
  plot.series = {std::move(tried), std::move(lowest)};
  return draw(plot);
}

}  // namespace

std::vector<Figure> figures_of(const FreeVibration& result, const Units& units) {
  ShaftSketch spindle = loaded_spindle(result.structure.model, result.loaded, units);
  Curve static_line = deflection_curve(result.structure, result.initial_displacements);
  for (double& deflection : static_line.deflection)
    deflection = -deflection;  // the forces are drawn downwards
  spindle.curves.push_back(beam_line("static deflection", std::move(static_line), units));
  return {draw(spindle), midspan_history(result, units), mode_shapes(result.structure, result.modes, units)};
}

std::vector<Figure> figures_of(const ForcedResponse& result, const Units& units) {
  return motion_figures(result.motion, units, result.corrected);
}

std::vector<Figure> figures_of(const Optimum& result, const Units& units) {
  std::vector<Figure> figures = motion_figures(result.motion, units, result.corrected());
  figures.insert(figures.begin(), search_progress(result, units));
  return figures;
}

}  // namespace rotordeck::spindle
