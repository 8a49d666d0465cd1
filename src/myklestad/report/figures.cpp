#include <fmt/core.h>

#include <algorithm>

#include "myklestad/report/report.hpp"
#include "report/shaft_sketch.hpp"

namespace rotordeck::myklestad {
namespace {

constexpr std::size_t most_drawings = 24;

report::ShaftSketch outline(const Analysis& analysis) {
  using Kind = report::ShaftSketch::Kind;
  const Model& model = analysis.model;
  report::ShaftSketch sketch{"shaft", "The shaft",
                             analysis.deck.units == Deck::english ? "position, in" : "position, m"};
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

std::vector<report::Figure> figures_of(const Analysis& analysis) {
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
