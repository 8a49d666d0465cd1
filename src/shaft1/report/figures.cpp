#include <algorithm>

#include "report/plot.hpp"
#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::Plot;
using report::Series;
using report::Trace;

void add(Series& series, double x, double y) {
  series.x.push_back(x);
  series.y.push_back(y);
}

bool all_zero(const Series& series) {
  return std::all_of(series.y.begin(), series.y.end(), [](double y) { return y == 0; });
}

// `value(row, t)` at the fraction t of each interval, closely enough to look smooth.
template <class Value>
Series along(const Beam& beam, std::string label, Value value, Trace trace = Trace::line) {
  Series series{.label = std::move(label), .trace = trace};
  for (std::size_t i = 0; i < beam.rows().size(); ++i) {
    const double length = beam.nodes()[i].length;
    if (length == 0) continue;
    const int parts = 1 + static_cast<int>(200 * length / beam.rows().back().x);
    for (int k = 0; k <= parts; ++k) {
      const double t = static_cast<double>(k) / parts;
      add(series, beam.rows()[i].x + t * length, value(i, t));
    }
  }
  return series;
}

Plot plot_along(const Study& run, std::string name, std::string title, std::string y_label) {
  return {.name = std::move(name),
          .title = std::move(title),
          .x = {.label = "x, in", .low = 0, .high = run.shaft.length()},
          .y = {.label = std::move(y_label)},
          .x_marks = {{0, "A"}, {run.shaft.span, "B"}},
          .height = 300};
}

// The resultant and both planes of a curve; in historical mode also the exact resultant.
void add_planes(Plot& plot, const Study& run, Curve (Beam::*curve)(std::size_t) const) {
  const Beam& beam = run.analysis.beam;
  const auto at = [curve](const Beam& of, std::size_t row, double t) { return (of.*curve)(row).at(t); };
  plot.series = {
      along(beam, "resultant", [&](std::size_t i, double t) { return at(beam, i, t).resultant(); }),
      along(beam, "vertical", [&](std::size_t i, double t) { return at(beam, i, t).vertical; }),
      along(beam, "horizontal", [&](std::size_t i, double t) { return at(beam, i, t).horizontal; })};
  if (!run.reanalysis) return;
  const Beam& exact = run.reanalysis->beam;
  plot.series.push_back(along(
      exact, "exact resultant", [&](std::size_t i, double t) { return at(exact, i, t).resultant(); },
      Trace::dashed));
}

std::vector<Series> by_cause(Trace trace) {
  return {{.label = "weight", .trace = trace, .colour = 0},
          {.label = "vertical", .trace = trace, .colour = 1},
          {.label = "horizontal", .trace = trace, .colour = 2}};
}

Plot point_loads(const Study& run) {
  Plot plot = plot_along(run, "point-loads", "Point loads", "load, lb");
  plot.height = 240;
  plot.series = by_cause(Trace::stems);
  for (const Row& row : run.shaft.rows) {
    const std::array loads{row.point.weight, row.point.vertical, row.point.horizontal};
    for (std::size_t cause = 0; cause < loads.size(); ++cause) {
      if (loads[cause] != 0) add(plot.series[cause], row.x, loads[cause]);
    }
  }
  std::erase_if(plot.series, all_zero);
  return plot;
}

Plot distributed_loads(const Study& run) {
  Plot plot = plot_along(run, "distributed-loads", "Distributed loads", "load, lb/in");
  plot.height = 240;
  plot.series = by_cause(Trace::line);
  const Beam& beam = run.exact().beam;
  for (std::size_t i = 0; i + 1 < beam.rows().size(); ++i) {
    const Beam::Node& node = beam.nodes()[i];
    if (node.length == 0) continue;
    for (const double x : {beam.rows()[i].x, beam.rows()[i + 1].x}) {
      add(plot.series[0], x, node.load.weight);
      add(plot.series[1], x, node.load.vertical);
      add(plot.series[2], x, node.load.horizontal);
    }
  }
  std::erase_if(plot.series, all_zero);
  plot.caption = "The weight includes that of the reported shaft.";
  if (run.lost.lumps > 0) plot.caption += " The original left part of these loads out.";
  return plot;
}

Plot moments(const Study& run) {
  Plot plot = plot_along(run, "moment", "Bending moment and torque", "moment, lb in");
  add_planes(plot, run, &Beam::moment_curve);
  const Beam& beam = run.analysis.beam;
  Series torque = along(beam, "torque", [&](std::size_t i, double) { return beam.rows()[i].torque; });
  torque.colour = 4;
  if (!all_zero(torque)) plot.series.push_back(std::move(torque));
  return plot;
}

Plot deflections(const Study& run) {
  Plot plot = plot_along(run, "deflection", "Deflection", "deflection, in");
  add_planes(plot, run, &Beam::deflection_curve);
  plot.y_marks = {{run.shaft.limits.deflection, "limit", true}};
  plot.caption = "Vertical deflection is positive downward. The limit applies to the resultant.";
  return plot;
}

void add_stresses(Plot& plot, const Analysis& analysis, const std::string& prefix, std::size_t colour,
                  bool dashed) {
  const Beam& beam = analysis.beam;
  const auto nominal = [&](std::size_t i, double t) {
    const Row& row = beam.rows()[i];
    return equivalent_moment(beam.moment_curve(i).at(t).resultant(), row.torque) *
           exact_constants.unit_stress(analysis.diameters[row.section]);
  };
  Series curve = along(beam, prefix + "nominal", nominal, dashed ? Trace::dashed : Trace::line);
  Series notches{.label = prefix + "at fillets and keyways", .trace = dashed ? Trace::rings : Trace::markers};
  for (const Station& station : analysis.stations) {
    if (station.intensified() > station.combined()) add(notches, station.x, station.intensified());
  }
  curve.colour = notches.colour = colour;
  plot.series.push_back(std::move(curve));
  if (!notches.x.empty()) plot.series.push_back(std::move(notches));
}

Plot stresses(const Study& run) {
  Plot plot = plot_along(run, "stress", "Combined stress", "stress, psi");
  plot.y.low = 0;
  add_stresses(plot, run.analysis, "", 0, false);
  if (run.reanalysis) add_stresses(plot, *run.reanalysis, "exact, ", 3, true);
  plot.y_marks = {{run.shaft.limits.stress, "limit", true}};
  return plot;
}

}  // namespace

std::vector<report::Figure> figures_of(const Study& run) {
  std::vector<report::Figure> figures{draw_shaft(run)};
  for (const auto make : {point_loads, distributed_loads, moments, deflections, stresses}) {
    const Plot plot = make(run);
    if (!plot.series.empty()) figures.push_back(report::draw(plot));
  }
  return figures;
}

}  // namespace rotordeck::shaft1
