#include "tension/reports.hpp"

namespace rotordeck::tension {
namespace {

using report::Table;

void add_response(std::size_t set, double omega, const Response& response, const char* kind, Table& maxima,
                  Table& stations) {
  maxima.rows.push_back({set, rpm(omega), kind, response.alpha, response.equivalent_alpha,
                         response.displacement.value, response.displacement.at, response.bending_stress.value,
                         response.bending_stress.at, response.total_stress.value, response.total_stress.at});
  for (int i = 0; i < station_count; ++i) {
    const auto& [displacement, moment, bending_stress, total_stress] = response.stations[i];
    stations.rows.push_back({set, rpm(omega), response.alpha, station_place(i), displacement.real(),
                             displacement.imag(), moment.real(), moment.imag(), std::abs(moment),
                             bending_stress, total_stress});
  }
}

}  // namespace

std::vector<Table> make_tables(const Frequencies& frequencies) {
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

std::vector<Table> make_tables(const WhirlResults& results) {
  Table maxima{"maxima",
               "Greatest displacements and stresses",
               {{"set"},
                {"rpm"},
                {"damping"},
                {"alpha", "1/s"},
                {"equivalent_alpha", "1/s"},
                {"max_displacement"},
                {"max_displacement_at", "x/L"},
                {"max_bending_stress"},
                {"max_bending_stress_at", "x/L"},
                {"max_total_stress"},
                {"max_total_stress_at", "x/L"}}};
  maxima.note = "In the deck's units. A damping suits the fluid where alpha equals the equivalent alpha.";
  Table modes{"modes",
              "Natural frequencies",
              {{"set"}, {"mode"}, {"q"}, {"omega", "rad/s"}, {"rpm"}, {"resonance_rpm"}}};
  modes.note = "The resonances include the mass of the displaced fluid.";
  Table shapes{"shapes", "Mode shapes", {{"set"}, {"mode"}, {"xi"}, {"shape"}, {"moment_shape"}}};
  Table stations{"stations",
                 "Response at the stations",
                 {{"set"},
                  {"rpm"},
                  {"alpha", "1/s"},
                  {"xi"},
                  {"u"},
                  {"v"},
                  {"moment_u"},
                  {"moment_v"},
                  {"moment"},
                  {"bending_stress"},
                  {"total_stress"}}};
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
      for (const auto& response : speed.dampings)
        add_response(s + 1, speed.omega, response, "given", maxima, stations);
      if (speed.self_consistent)
        add_response(s + 1, speed.omega, *speed.self_consistent, "drag", maxima, stations);
    }
  }
  maxima.leading = maxima.rows.size() <= 24;
  std::vector<Table> tables;
  for (Table* table : {&maxima, &modes, &shapes, &stations}) tables.push_back(std::move(*table));
  return tables;
}

}  // namespace rotordeck::tension
