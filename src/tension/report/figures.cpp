// The equivalents of Figures 8 to 30 of the thesis.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "report/plot.hpp"
#include "tension/exact.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using report::Figure;
using report::Plot;
using report::Series;

constexpr std::size_t most_shapes = 5;
constexpr std::size_t most_curves = 8;
constexpr std::size_t most_shafts = 6;
constexpr std::size_t most_markers = 60;  // more would hide their curve
constexpr const char* height_label = "height over length";

Series along_shaft(std::string label, std::vector<double> values) {
  Series series{std::move(label), {}, std::move(values)};
  for (std::size_t i = 0; i < series.y.size(); ++i) series.x.push_back(i / (series.y.size() - 1.0));
  return series;
}

// Figures 9 and 10.
void draw_modes(const std::vector<Shape>& shapes, std::vector<Figure>& figures) {
  if (shapes.empty()) return;
  Plot deflections{"mode-shapes", "Mode shapes", {height_label}, {"deflection over the greatest"}};
  Plot moments{"modal-moments", "Modal moments", {height_label}, {"M L² / (EI × greatest deflection)"}};
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Shape shape = relative(shapes[i]);
    deflections.series.push_back(along_shaft(fmt::format("mode {}", i + 1), shape.deflection));
    moments.series.push_back(along_shaft(fmt::format("mode {}", i + 1), shape.curvature));
  }
  figures.push_back(draw(deflections));
  figures.push_back(draw(moments));
}

// Figure 8.
Figure frequency_function_figure(const Frequencies& frequencies) {
  Plot plot{"frequency-function", "The frequency function and its roots", {"q"}, {"F(q)"}};
  Series roots{"roots", {}, {}, report::Trace::rings};
  for (std::size_t r = 0; r < std::min(frequencies.runs.size(), most_curves); ++r) {
    const FrequencyRun& run = frequencies.runs[r];
    Series curve{fmt::format("N = {}, MIT = {}", run.card.last_term, run.card.iterations)};
    for (const auto& point : run.scan.points) {
      curve.x.push_back(point.trial.q);
      curve.y.push_back(point.trial.value);
    }
    plot.series.push_back(std::move(curve));
    for (const auto& mode : run.modes) roots.x.push_back(mode.q);
  }
  roots.y.resize(roots.x.size());
  plot.series.push_back(std::move(roots));
  return draw(plot);
}

// Table 1.
Figure frequencies_figure(const Frequencies& frequencies) {
  Series varying{"linearly varying tension", {}, {}, report::Trace::line_and_markers};
  Series constant{"constant mean tension", {}, {}, report::Trace::rings};
  for (const auto& mode : frequencies.runs.front().modes) {
    varying.x.push_back(varying.x.size() + 1.0);
    varying.y.push_back(rpm(frequencies.omega(mode.q)));
    constant.y.push_back(frequencies.constant_tension_rpm(mode).value_or(NAN));
  }
  constant.x = varying.x;
  return draw(Plot{"frequencies", "Natural frequencies", {"mode"}, {"frequency, cpm"}, {varying, constant}});
}

// One curve of each response plot: a shaft at one damping, over its speeds.
struct SpeedCurve {
  std::string label;
  std::vector<double> rpm{};
  std::vector<const Response*> responses{};
};

// Data sets that differ only in their speeds, which the original needed for more than 15.
struct SpeedRange {
  std::size_t number = 0;  // of the first set
  const SetResult* set = nullptr;
  std::vector<const SpeedResult*> speeds{};

  SpeedCurve curve(std::string label, std::optional<std::size_t> damping) const {
    SpeedCurve result{std::move(label)};
    for (const SpeedResult* speed : speeds) {
      if (!damping && !speed->self_consistent) continue;
      result.rpm.push_back(rpm(speed->omega));
      result.responses.push_back(damping ? &speed->dampings[*damping] : &*speed->self_consistent);
    }
    return result;
  }
};

auto all_but_speeds(const SetResult& set) {
  const DataSet& d = set.data;
  return std::tuple(d.shaft, d.outer_diameter, d.inner_diameter, d.fluid_mass, d.loads, d.dampings, d.modes);
}

std::vector<SpeedRange> speed_ranges(const WhirlResults& results) {
  std::vector<SpeedRange> ranges;
  for (std::size_t s = 0; s < results.sets.size(); ++s) {
    const SetResult& set = results.sets[s];
    if (set.speeds.empty()) continue;
    if (ranges.empty() || all_but_speeds(*ranges.back().set) != all_but_speeds(set))
      ranges.push_back({s + 1, &set});
    for (const auto& speed : set.speeds) ranges.back().speeds.push_back(&speed);
  }
  for (auto& range : ranges) {
    std::stable_sort(range.speeds.begin(), range.speeds.end(),
                     [](auto* a, auto* b) { return a->omega < b->omega; });
  }
  return ranges;
}

// Figures 11 to 13 and their like, each curve at its last speed; then 14 and 15, if there are several
// speeds.
void draw_responses(const std::string& name, const std::string& title, const std::vector<SpeedCurve>& curves,
                    const std::vector<double>& resonances, std::vector<Figure>& figures) {
  const double last = curves.front().rpm.back();
  const bool one_speed =
      std::all_of(curves.begin(), curves.end(), [&](const auto& t) { return t.rpm.back() == last; });
  const std::string at =
      one_speed ? fmt::format(" at {} rpm", report::readable(last)) : " at the highest speed";
  Plot u{name + "-u", title + "displacement in plane U" + at, {height_label}, {"u"}};
  Plot v{name + "-v", title + "displacement in plane V" + at, {height_label}, {"v"}};
  Plot stress{name + "-stress", title + "bending stress" + at, {height_label}, {"bending stress"}};
  Plot peak{
      name + "-max-displacement", title + "greatest displacement", {"speed, rpm"}, {"displacement", true}};
  Plot peak_stress{
      name + "-max-stress", title + "greatest bending stress", {"speed, rpm"}, {"bending stress", true}};

  for (const SpeedCurve& curve : curves) {
    for (Plot* plot : {&u, &v, &stress})
      plot->series.push_back(along_shaft(curve.label, std::vector(station_count, 0.0)));
    for (int i = 0; i < station_count; ++i) {
      const auto& station = curve.responses.back()->stations[i];
      u.series.back().y[i] = station.displacement.real();
      v.series.back().y[i] = station.displacement.imag();
      stress.series.back().y[i] = station.bending_stress;
    }
    const auto trace =
        curve.rpm.size() > most_markers ? report::Trace::line : report::Trace::line_and_markers;
    for (Plot* plot : {&peak, &peak_stress}) plot->series.push_back({curve.label, curve.rpm, {}, trace});
    for (const Response* response : curve.responses) {
      peak.series.back().y.push_back(response->displacement.value);
      peak_stress.series.back().y.push_back(response->bending_stress.value);
    }
  }
  for (std::size_t i = 0; i < resonances.size(); ++i) {
    if (rpm(resonances[i]) < curves.front().rpm.front() || rpm(resonances[i]) > last) continue;
    for (Plot* plot : {&peak, &peak_stress})
      plot->x_marks.push_back({rpm(resonances[i]), fmt::format("mode {}", i + 1)});
  }
  if (curves.front().rpm.size() > 1) figures.insert(figures.end(), {draw(peak), draw(peak_stress)});
  figures.insert(figures.end(), {draw(u), draw(v), draw(stress)});
}

// Figures 26 to 30: the shafts side by side, at the damping that suits the first.
void draw_comparison(const std::vector<SpeedRange>& ranges, std::vector<Figure>& figures) {
  const SpeedResult& reference = *ranges.front().speeds.back();
  const std::size_t damping = reference.best.value_or(reference.dampings.size() - 1);
  std::vector<SpeedCurve> curves;
  for (const auto& range : ranges) {
    if (curves.size() == most_curves || damping >= range.speeds.front()->dampings.size()) continue;
    curves.push_back(
        range.curve(fmt::format("set {}, h = {:.3g}", range.number, range.set->beam.h), damping));
  }
  draw_responses("sets", fmt::format("The sets at α = {:g}: ", reference.dampings[damping].alpha), curves, {},
                 figures);
}

}  // namespace

std::vector<Figure> figures_of(const Frequencies& frequencies) {
  std::vector<Figure> figures;
  const FrequencyRun& run = frequencies.runs.front();
  const bool historical = frequencies.mode == Mode::historical;
  if (!run.modes.empty()) figures.push_back(frequencies_figure(frequencies));
  if (historical) figures.push_back(frequency_function_figure(frequencies));
  std::vector<Shape> shapes;
  for (std::size_t i = 0; i < std::min(run.modes.size(), most_shapes); ++i) {
    shapes.push_back(historical ? series_mode(frequencies.beam, run.card.last_term, run.modes[i].q).shape
                                : FreeVibration(frequencies.beam).shape(run.modes[i].q, 501));
  }
  draw_modes(shapes, figures);
  return figures;
}

std::vector<Figure> figures_of(const WhirlResults& results) {
  std::vector<Figure> figures;
  const auto ranges = speed_ranges(results);
  if (ranges.size() > 1) draw_comparison(ranges, figures);
  for (std::size_t r = 0; r < std::min(ranges.size(), most_shafts); ++r) {
    const SpeedRange& range = ranges[r];
    const SpeedResult& speed = *range.speeds.front();
    std::vector<SpeedCurve> curves;
    for (std::size_t j = 0; j < speed.dampings.size(); ++j) {
      curves.push_back(range.curve(fmt::format("α = {:g}", speed.dampings[j].alpha), j));
    }
    if (speed.self_consistent) curves.push_back(range.curve("quadratic drag", std::nullopt));
    draw_responses(fmt::format("set-{}", range.number),
                   ranges.size() > 1 ? fmt::format("Set {}: ", range.number) : "Whirl: ", curves,
                   range.set->resonances, figures);
  }
  std::vector<Shape> shapes;
  for (std::size_t i = 0;
       !results.sets.empty() && i < std::min(results.sets.front().modes.size(), most_shapes); ++i) {
    shapes.push_back(results.sets.front().modes[i].shape);
  }
  draw_modes(shapes, figures);
  return figures;
}

}  // namespace rotordeck::tension
