#include <fmt/core.h>

#include <algorithm>

#include "myklestad/reports.hpp"
#include "report/shaft_sketch.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr std::size_t most_drawings = 24;

struct UnitNames {
  std::string length, force, mass;
};

UnitNames unit_names(const Deck& deck) {
  return deck.units == Deck::english ? UnitNames{"in", "lb", "lb s^2/in"} : UnitNames{"m", "N", "kg"};
}

report::ShaftSketch outline(const Analysis& analysis) {
  using Kind = report::ShaftSketch::Kind;
  const Model& model = analysis.model;
  report::ShaftSketch sketch{"shaft", "The shaft", "position, " + unit_names(analysis.deck).length};
  for (std::size_t i = 0; i < model.sections.size(); ++i) {
    const double end = model.stations[i + 1].position;
    if (i > 0 && sketch.segments.back().diameter == model.sections[i].diameter) {
      sketch.segments.back().to = end;
    } else {
      sketch.segments.push_back({model.stations[i].position, end, model.sections[i].diameter});
    }
  }
  for (const auto& station : model.stations) {
    if (station.disc_mass > 0) sketch.fittings.push_back({Kind::disc, station.position});
    if (station.stiffness > 0 || station.rotational_stiffness > 0) {
      sketch.fittings.push_back({Kind::bearing, station.position});
    }
  }
  return sketch;
}

}  // namespace

std::vector<report::Table> make_tables(const Analysis& analysis) {
  const auto [length, force, mass] = unit_names(analysis.deck);
  const Model& model = analysis.model;

  report::Table speeds{"modes", "Critical speeds", {{"mode"}, {"omega", "rad/s"}, {"cps", "Hz"}, {"rpm"}}};
  speeds.leading = true;
  report::Table shapes{"shapes", "Mode shapes", {{"station"}, {"position", length}}};
  for (std::size_t i = 0; i < analysis.speeds.size(); ++i) {
    const auto& [omega, shape] = analysis.speeds[i];
    speeds.rows.push_back({i + 1, omega, cycles_per_second(omega), rpm(omega)});
    if (!shape.empty()) shapes.columns.push_back({fmt::format("mode_{}", i + 1)});
  }

  report::Table sections{
      "sections",
      "Sections",
      {{"section"}, {"length", length}, {"diameter", length}, {"ei", force + " " + length + "^2"}}};
  for (std::size_t i = 0; i < model.sections.size(); ++i) {
    sections.rows.push_back(
        {i + 1, model.sections[i].length, model.sections[i].diameter, model.sections[i].rigidity});
  }

  report::Table stations{"stations",
                         "Stations",
                         {{"station"},
                          {"position", length},
                          {"mass", mass},
                          {"stiffness", force + "/" + length},
                          {"rotational_stiffness", force + " " + length + "/rad"}}};
  const bool has_shapes = shapes.columns.size() > 2;
  for (std::size_t i = 0; i < model.stations.size(); ++i) {
    const auto& station = model.stations[i];
    stations.rows.push_back(
        {i + 1, station.position, station.mass, station.stiffness, station.rotational_stiffness});
    if (!has_shapes) continue;
    shapes.rows.push_back({i + 1, station.position});
    for (const auto& speed : analysis.speeds) shapes.rows.back().emplace_back(speed.shape[i]);
  }

  std::vector<report::Table> tables{std::move(speeds), std::move(sections), std::move(stations)};
  if (has_shapes) tables.push_back(std::move(shapes));
  return tables;
}

std::vector<report::Figure> make_figures(const Analysis& analysis) {
  report::ShaftSketch sketch = outline(analysis);
  if (analysis.speeds.empty() || analysis.speeds.front().shape.empty()) return {report::draw(sketch)};

  report::Series curve;
  for (const auto& station : analysis.model.stations) curve.x.push_back(station.position);
  curve.trace = curve.x.size() > 60 ? report::Trace::line : report::Trace::line_and_markers;
  std::vector<report::Figure> figures;
  for (std::size_t i = 0; i < std::min(analysis.speeds.size(), most_drawings); ++i) {
    const auto& [omega, shape] = analysis.speeds[i];
    curve.y = shape;
    sketch.name = fmt::format("mode-{}", i + 1);
    sketch.title = fmt::format("Mode {}: {} rad/s, {} rpm", i + 1, report::readable(omega),
                               report::readable(rpm(omega)));
    sketch.curves = {curve};
    figures.push_back(report::draw(sketch));
  }
  if (analysis.speeds.size() > most_drawings)
    figures.back().caption += " The table of shapes has the higher modes.";
  return figures;
}

}  // namespace rotordeck::myklestad
