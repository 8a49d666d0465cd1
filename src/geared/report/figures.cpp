#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"
#include "report/plot.hpp"

namespace rotordeck::geared {
namespace {

using report::Plot;
using report::Series;
using report::Trace;
using std::numbers::pi;

constexpr double plotted_range = 1e-7;  // of the largest amplitude
constexpr std::size_t most_labels = 6;
constexpr std::size_t most_curves = 6;
constexpr std::size_t most_mesh_figures = 8;
constexpr double faintest_in_orbit = 1e-3;  // of the largest component: less than a pixel

Series fit_curve(std::string label, const MeshSeries& series, Trace trace) {
  constexpr int points = 320;
  Series curve = {.label = std::move(label), .trace = trace};
  for (int i = 0; i <= points; ++i) {
    curve.x.push_back(static_cast<double>(i) / points);
    curve.y.push_back(line_stiffness(evaluate(series, 2 * pi * curve.x.back())));
  }
  return curve;
}

// Torsional or lateral vibration.
struct Motion {
  const Measure& measure;
  double Amplitudes::*amplitude;

  report::Axis axis() const {
    return {.label = fmt::format("amplitude, {}", measure.unit), .logarithmic = true};
  }
};

// The entries whose size is worth plotting, the largest first.
std::vector<std::size_t> by_size(const std::vector<double>& sizes) {
  const double largest = *std::max_element(sizes.begin(), sizes.end());
  std::vector<std::size_t> order;
  for (std::size_t f = 0; f < sizes.size(); ++f) {
    if (sizes[f] > plotted_range * largest) order.push_back(f);
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return sizes[a] > sizes[b]; });
  return order;
}

std::vector<double> spectrum_at(const Vibration& vibration, const Measure& measure) {
  std::vector<double> sizes(vibration.frequencies().size());
  for (std::size_t f = 1; f < sizes.size(); ++f) {
    sizes[f] = measure.of(state_at(vibration.model, vibration.states(), f, vibration.observed));
  }
  return sizes;
}

// The id, with the multiple that its four letters have no room for.
std::string name_of(const Vibration& vibration, std::size_t frequency) {
  const FrequencyList& list = vibration.frequencies();
  const auto& [omega, id] = list[frequency];
  for (std::size_t m = 0; id == "N*TP" && m < vibration.model.train.meshes.size(); ++m) {
    if (std::abs(std::remainder(omega, list.tooth_passing(m))) < frequency_resolution)
      return fmt::format("{:.0f}*TP", omega / list.tooth_passing(m));
  }
  return id;
}

Plot spectrum_plot(const Vibration& vibration, const Motion& motion) {
  const std::vector<double> sizes = spectrum_at(vibration, motion.measure);
  const std::vector<std::size_t> order = by_size(sizes);
  Plot plot = {
      .name = fmt::format("spectrum_{}", motion.measure.key),
      .title = fmt::format("Spectrum of the {} at {}", motion.measure.label, observed_place(vibration)),
      .x = {.label = "frequency, rad/s", .low = 0},
      .y = motion.axis(),
      .height = 280};
  if (order.empty()) return plot;
  Series& stems = plot.series.emplace_back(Series{.trace = Trace::stems});
  for (const std::size_t f : order) {
    stems.x.push_back(vibration.frequencies()[f].omega);
    stems.y.push_back(sizes[f]);
  }
  const double apart = *std::max_element(stems.x.begin(), stems.x.end()) / 20;
  for (std::size_t i = 0; i < std::min(order.size(), 4 * most_labels) && plot.labels.size() < most_labels;
       ++i) {
    const auto crowds = [&](const report::Label& label) { return std::abs(label.at.x - stems.x[i]) < apart; };
    if (std::any_of(plot.labels.begin(), plot.labels.end(), crowds)) continue;
    plot.labels.push_back({{stems.x[i], stems.y[i]}, name_of(vibration, order[i])});
  }
  return plot;
}

Plot orbit_plot(const Vibration& vibration) {
  const FrequencyList& list = vibration.frequencies();
  const std::vector<double> sizes = spectrum_at(vibration, measures()[1]);
  std::vector<std::size_t> order = by_size(sizes);
  Plot plot = {.name = "orbit",
               .title = "Orbit at " + observed_place(vibration),
               .x = {.label = "x, in"},
               .y = {.label = "y, in"},
               .caption = "One revolution of the line, about the mean position.",
               .equal_scales = true,
               .height = 420};
  if (order.empty()) return plot;
  const double faintest = faintest_in_orbit * sizes[order[0]];
  std::erase_if(order, [&](std::size_t f) { return sizes[f] < faintest; });
  const double speed = list[list.running_speed(vibration.observed.line)].omega;
  double top_omega = speed;
  for (const std::size_t f : order) top_omega = std::max(top_omega, list[f].omega);
  const int points = static_cast<int>(std::clamp(24 * top_omega / speed, 180.0, 6000.0));
  Series& orbit = plot.series.emplace_back();
  for (int i = 0; i <= points; ++i) {
    Phasor x = 0;
    Phasor y = 0;
    for (const std::size_t f : order) {
      const Phasor turn = std::polar(1.0, 2 * pi * list[f].omega / speed * i / points);
      const State state = state_at(vibration.model, vibration.states(), f, vibration.observed);
      x += state[wx] * turn;
      y += state[wy] * turn;
    }
    orbit.x.push_back(x.real());
    orbit.y.push_back(y.real());
  }
  return plot;
}

// Through the grid's points and the peaks between them.
Series run_up_curve(const RunUp& run_up, std::size_t frequency, const Motion& motion) {
  std::vector<std::pair<double, double>> points;
  points.reserve(run_up.points.size());
  for (const RunUp::Point& point : run_up.points)
    points.emplace_back(point.rpm, point.responses[frequency].*motion.amplitude);
  for (const RunUp::Peak& peak : run_up.peaks) {
    if (peak.frequency == frequency && peak.response)
      points.emplace_back(peak.rpm, (*peak.response).*motion.amplitude);
  }
  std::sort(points.begin(), points.end());
  Series curve = {.trace = points.size() > 30 ? Trace::line : Trace::line_and_markers};
  for (const auto& [rpm, amplitude] : points) {
    curve.x.push_back(rpm);
    curve.y.push_back(amplitude);
  }
  return curve;
}

Plot run_up_plot(const Vibration& vibration, const RunUp& run_up, const Motion& motion) {
  const FrequencyList& list = vibration.frequencies();
  Plot plot = {
      .name = fmt::format("run_up_{}", motion.measure.key),
      .title = fmt::format("Run-up of the {} at {}", motion.measure.label, observed_place(vibration)),
      .x = {.label = "speed of line 1, rpm",
            .logarithmic = run_up.points.back().rpm > 10 * run_up.points[0].rpm},
      .y = motion.axis(),
      .caption = "The largest components, each with its multiple of the speed of line 1.",
      .height = 380};
  std::vector<double> sizes(run_up.points[0].responses.size());
  for (std::size_t f = 1; f < sizes.size(); ++f) {
    const Series curve = run_up_curve(run_up, f, motion);
    sizes[f] = *std::max_element(curve.y.begin(), curve.y.end());
  }
  const std::vector<std::size_t> order = by_size(sizes);
  for (std::size_t i = 0; i < std::min(order.size(), most_curves); ++i) {
    const std::size_t f = order[i];
    plot.series.push_back(run_up_curve(run_up, f, motion));
    plot.series.back().label =
        fmt::format("{} ({:.4g}x)", list[f].id, list[f].omega / list[list.running_speed(0)].omega);
  }
  for (const auto [from, to] : run_up.unstable)
    plot.bands.push_back({from, to, plot.bands.empty() ? "unstable" : ""});
  if (!plot.bands.empty()) plot.caption += " Shaded speeds are unstable.";
  for (const RunUp::Peak& peak : run_up.peaks) {
    const bool marked = !plot.x_marks.empty() && peak.rpm < 1.001 * plot.x_marks.back().at;
    if (!peak.response && !marked)
      plot.x_marks.push_back({peak.rpm, plot.x_marks.empty() ? "unbounded" : "", true});
  }
  return plot;
}

Series exact_curve(const SteppingStiffness& stiffness) {
  constexpr int points = 40;
  Series curve = {.label = "exact, as the response has it"};
  for (const auto& [from, to] : {std::pair{0.0, stiffness.jump}, {stiffness.jump, 1.0}}) {
    for (int i = 0; i <= points; ++i) {
      curve.x.push_back(std::lerp(from, to, static_cast<double>(i) / points));
      curve.y.push_back(stiffness.at(curve.x.back(), (from + to) / 2));
    }
  }
  return curve;
}

// Figure 1.2 of the dissertation. `refined` is the response's model if that has a better stiffness, else
// null.
report::Figure draw_stiffness(const MeshStiffness& mesh, std::size_t index, const Model* refined) {
  Series increments = {.label = "increments", .trace = Trace::markers};
  for (std::size_t i = 0; i < mesh.increments.size(); ++i) {
    increments.x.push_back((i + 1.0) / increments_per_tooth);
    increments.y.push_back(line_stiffness(mesh.increments[i].loads));
  }
  Plot plot = {
      .name = fmt::format("mesh_{}_stiffness", index + 1),
      .title = fmt::format("Stiffness of mesh {} over one tooth", index + 1),
      .x = {.label = "fraction of a tooth since a pair entered", .low = 0, .high = 1},
      .y = {.label = "stiffness, lb/in", .low = 0},
      .series = {increments, fit_curve("fit of four harmonics", mesh.series, Trace::line),
                 fit_curve("first harmonic, as unit 9 has it", as_in_unit9(mesh.series), Trace::dashed)},
      .x_marks = {{mesh.contact_ratio - 1, "a pair leaves"}},
      .caption = "Along the line of action."};
  if (refined != nullptr) {
    plot.series.push_back(
        refined->stepping.empty()
            ? fit_curve("as the response has it", refined->train.meshes[index].series, Trace::line)
            : exact_curve(refined->stepping[index]));
  }
  return report::draw(plot);
}

// The train, the run-up if there is one, and the spectra and the orbit at the observed cut.
std::vector<report::Figure> draw_response(const Vibration& vibration) {
  const std::array<Motion, 2> motions = {
      {{measures()[0], &Amplitudes::torsion}, {measures()[1], &Amplitudes::lateral}}};
  std::vector<report::Figure> figures = {draw_train(vibration.model.train, vibration.model.topology)};
  const auto add = [&](const Plot& plot) {
    if (!plot.series.empty()) figures.push_back(report::draw(plot));
  };
  for (const Motion& motion : motions) {
    if (vibration.run_up) add(run_up_plot(vibration, *vibration.run_up, motion));
  }
  for (const Motion& motion : motions) add(spectrum_plot(vibration, motion));
  add(orbit_plot(vibration));
  return figures;
}

}  // namespace

std::vector<report::Figure> figures_of(const Results& results) {
  const auto& [stored, written, meshes, vibration] = results;
  std::vector<report::Figure> all;
  if (vibration) all = draw_response(*vibration);
  for (std::size_t m = 0; meshes && m < std::min(meshes->size(), most_mesh_figures); ++m) {
    const bool refined = vibration && vibration->refined_increments;
    all.push_back(draw_stiffness((*meshes)[m], m, refined ? &vibration->model : nullptr));
  }
  return all;
}

}  // namespace rotordeck::geared
