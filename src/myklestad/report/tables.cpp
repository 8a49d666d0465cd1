#include <fmt/core.h>

#include "myklestad/report/report.hpp"

namespace rotordeck::myklestad {

std::vector<report::Table> tables_of(const Analysis& analysis) {
  const bool english = analysis.deck.units == Deck::english;
  const std::string length = english ? "in" : "m";
  const std::string force = english ? "lb" : "N";
  const Model& model = analysis.model;

  report::Table speeds{"modes", "Critical speeds", {{"mode"}, {"omega", "rad/s"}, {"cps", "Hz"}, {"rpm"}}};
  speeds.leading = true;
  report::Table shapes{"shapes", "Mode shapes", {{"station"}, {"position", length}}};
  for (std::size_t i = 0; i < analysis.speeds.size(); ++i) {
    const auto& [omega, shape] = analysis.speeds[i];
    speeds.rows.push_back({i + 1, omega, units::hertz(omega), rpm(omega)});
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
                          {"mass", english ? "lb s^2/in" : "kg"},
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

}  // namespace rotordeck::myklestad
