#include "report/json.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

using report::json_array;

// Both of these add 0 to each number, which turns -0 into 0.
Json numbers(std::initializer_list<std::pair<const char*, double>> fields) {
  Json object = report::json_object(fields.size() + 1);
  for (const auto& [key, number] : fields) report::add_member(object, key, number + 0.0);
  return object;
}

Json number_rows(report::Table table) {
  for (auto& row : table.rows) {
    for (report::Cell& cell : row) cell = *cell.number() + 0.0;
  }
  return report::json_rows(table);
}

Json response_json(const Response& response) {
  Json json = number_rows(maxima_table(response)).front();
  report::add_member(json, "stations", number_rows(station_table(response)));
  return json;
}

Json speed_json(const SpeedResult& speed) {
  Json json = numbers({{"omega", speed.omega}, {"rpm", rpm(speed.omega)}});
  json["best_alpha"] = speed.best ? Json(speed.dampings[*speed.best].alpha) : Json();
  json["nearest_mode"] = speed.nearest.mode;
  json["nearest_resonance_rpm"] = rpm(speed.nearest.omega);
  if (const auto& estimate = speed.estimate) {
    json["damping_estimate"] = numbers({{"frequency_ratio", estimate->frequency_ratio},
                                        {"b", estimate->b},
                                        {"c", estimate->c},
                                        {"alpha0", estimate->damping_ratio},
                                        {"alpha", estimate->damping_ratio * speed.omega}});
  }
  if (speed.self_consistent) json["self_consistent"] = response_json(*speed.self_consistent);
  Json& dampings = json["dampings"];
  for (const auto& response : speed.dampings) dampings.push_back(response_json(response));
  return json;
}

Json mode_json(const SetResult& set, std::size_t index, Mode mode) {
  const BasisMode& basis = set.modes[index];
  const double omega = set.omega(basis.q);
  Json json = numbers(
      {{"q", basis.q}, {"omega", omega}, {"rpm", rpm(omega)}, {"resonance_rpm", rpm(set.resonances[index])}});
  if (mode == Mode::historical) {
    const Complex ab = set.eccentricity_factor(basis);
    const Complex cd = set.bow_factor(basis);
    json.update(numbers({{"norm", set.data.shaft.length * basis.norm},
                         {"a", ab.real()},
                         {"b", ab.imag()},
                         {"c", cd.real()},
                         {"d", cd.imag()}}));
  }
  const Shape shape = relative(basis.shape);
  json["shape"] = shape.deflection;
  json["moment_shape"] = shape.curvature;
  return json;
}

}  // namespace

Json json_of(const Frequencies& frequencies) {
  Json json = numbers({{"g", frequencies.beam.g}, {"h", frequencies.beam.h}});
  Json& runs = json["runs"];
  for (const auto& run : frequencies.runs) {
    Json modes = Json::array();
    for (const auto& mode : run.modes) {
      const double omega = frequencies.omega(mode.q);
      Json entry = numbers({{"q", mode.q}, {"omega", omega}, {"rpm", rpm(omega)}});
      entry["converged"] = mode.converged;
      entry["constant_tension_omega"] =
          mode.constant_tension_q ? Json(frequencies.omega(*mode.constant_tension_q)) : Json();
      entry["constant_tension_rpm"] = report::or_null(frequencies.constant_tension_rpm(mode));
      modes.push_back(std::move(entry));
    }
    runs.push_back({{"mode_count", run.modes.size()}, {"modes", std::move(modes)}});
  }
  return json;
}

Json json_of(const WhirlResults& results) {
  Json json;
  Json& sets = json["sets"] = Json::array();
  for (const auto& set : results.sets) {
    Json entry = numbers({{"g", set.beam.g},
                          {"h", set.beam.h},
                          {"mass_ratio", 1 + set.beam.fluid_mass},
                          {"unit_eccentricity", set.unit}});
    Json& modes = entry["modes"] = Json::array();
    for (std::size_t i = 0; i < set.modes.size(); ++i)
      modes.push_back(mode_json(set, i, results.options.mode));
    entry["speeds"] = json_array(set.speeds, speed_json);
    sets.push_back(std::move(entry));
  }
  return json;
}

}  // namespace rotordeck::tension
