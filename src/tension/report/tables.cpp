#include <algorithm>

#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using report::Table;

void append_columns(Table& whole, const Table& part) {
  whole.columns.insert(whole.columns.end(), part.columns.begin(), part.columns.end());
}

// Appends the rows of `part`, each after the cells that say which response it belongs to.
void append_rows(Table& whole, const std::vector<report::Cell>& labels, const Table& part) {
  for (const auto& cells : part.rows) {
    auto& row = whole.rows.emplace_back(labels);
    row.insert(row.end(), cells.begin(), cells.end());
  }
}

}  // namespace

Table maxima_table(const Response& response) {
  Table table;
  table.rows.emplace_back();
  const auto add = [&](report::Column column, double value) {
    table.columns.push_back(std::move(column));
    table.rows.front().emplace_back(value);
  };
  add({"alpha", "1/s"}, response.alpha);
  add({"equivalent_alpha", "1/s"}, response.equivalent_alpha);
  for (const auto& [name, maximum] :
       {std::pair<std::string, Response::Maximum>{"max_displacement", response.displacement},
        {"max_bending_stress", response.bending_stress},
        {"max_total_stress", response.total_stress}}) {
    add({name}, maximum.value);
    add({name + "_at", "x/L"}, maximum.at);
  }
  return table;
}

Table station_table(const Response& response) {
  Table table;
  for (const char* name :
       {"xi", "u", "v", "moment_u", "moment_v", "moment", "bending_stress", "total_stress"})
    table.columns.push_back({name});
  for (int i = 0; i < station_count; ++i) {
    const auto& [displacement, moment, bending_stress, total_stress] = response.stations[i];
    table.rows.push_back({station_place(i), displacement.real(), displacement.imag(), moment.real(),
                          moment.imag(), std::abs(moment), bending_stress, total_stress});
  }
  return table;
}

std::vector<Table> tables_of(const Frequencies& frequencies) {
  Table modes{
      "modes",
      "Natural frequencies",
      {{"run"}, {"mode"}, {"q"}, {"omega", "rad/s"}, {"rpm"}, {"constant_tension_rpm"}, {"converged"}}};
  modes.note = "The constant tension is the mean of those at the ends.";
  modes.leading = true;
  Table scan{"scan", "The frequency function", {{"run"}, {"q"}, {"f"}}};
  for (std::size_t r = 0; r < frequencies.runs.size(); ++r) {
    const FrequencyRun& run = frequencies.runs[r];
    for (std::size_t i = 0; i < run.modes.size(); ++i) {
      const NaturalMode& mode = run.modes[i];
      const double omega = frequencies.omega(mode.q);
      modes.rows.push_back({r + 1, i + 1, mode.q, omega, rpm(omega), frequencies.constant_tension_rpm(mode),
                            mode.converged ? "yes" : "no"});
    }
    for (const auto& point : run.scan.points) scan.rows.push_back({r + 1, point.trial.q, point.trial.value});
  }
  std::vector<Table> tables{std::move(modes)};
  if (!scan.rows.empty()) tables.push_back(std::move(scan));
  return tables;
}

std::vector<Table> tables_of(const WhirlResults& results) {
  Table maxima{"maxima", "Greatest displacements and stresses", {{"set"}, {"rpm"}, {"damping"}}};
  append_columns(maxima, maxima_table({}));
  maxima.note = "In the deck's units. A damping suits the fluid where alpha equals the equivalent alpha.";
  Table modes{"modes",
              "Natural frequencies",
              {{"set"}, {"mode"}, {"q"}, {"omega", "rad/s"}, {"rpm"}, {"resonance_rpm"}}};
  modes.note = "The resonances include the mass of the displaced fluid.";
  Table shapes{"shapes", "Mode shapes", {{"set"}, {"mode"}, {"xi"}, {"shape"}, {"moment_shape"}}};
  Table stations{"stations", "Response at the stations", {{"set"}, {"rpm"}, {"alpha", "1/s"}}};
  append_columns(stations, station_table({}));
  for (std::size_t s = 0; s < results.sets.size(); ++s) {
    const SetResult& set = results.sets[s];
    for (std::size_t m = 0; m < set.modes.size(); ++m) {
      const double omega = set.omega(set.modes[m].q);
      modes.rows.push_back({s + 1, m + 1, set.modes[m].q, omega, rpm(omega), rpm(set.resonances[m])});
      const Shape shape = relative(set.modes[m].shape);
      for (int i = 0; i < station_count; ++i) {
        shapes.rows.push_back({s + 1, m + 1, station_place(i), shape.deflection[i], shape.curvature[i]});
      }
    }
    for (const auto& speed : set.speeds) {
      const auto add = [&](const Response& response, const char* kind) {
        append_rows(maxima, {s + 1, rpm(speed.omega), kind}, maxima_table(response));
        append_rows(stations, {s + 1, rpm(speed.omega), response.alpha}, station_table(response));
      };
      for (const auto& response : speed.dampings) add(response, "given");
      if (speed.self_consistent) add(*speed.self_consistent, "drag");
    }
  }
  constexpr std::size_t most_open_rows = 24;  // a longer table would push the figures off the screen
  maxima.leading = maxima.rows.size() <= most_open_rows;
  std::vector<Table> tables;
  for (Table* table : {&maxima, &modes, &shapes, &stations}) tables.push_back(std::move(*table));
  return tables;
}

}  // namespace rotordeck::tension
