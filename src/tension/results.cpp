#include <nlohmann/json.hpp>

#include "tension/programs.hpp"

namespace rotordeck::tension {
namespace {

Json or_null(std::optional<double> number) {
  return number ? Json(*number) : Json();
}

// An object of numbers, built without the searches and copies of an initializer list.
Json numbers(std::initializer_list<std::pair<const char*, double>> fields) {
  Json object = Json::object();
  auto& members = object.get_ref<Json::object_t&>();
  members.reserve(fields.size() + 1);
  for (const auto& [key, number] : fields)
    members.emplace_back(key, number + 0.0);  // adding 0 turns -0 into 0
  return object;
}

Json response_json(const Response& response) {
  Json json = numbers({{"alpha", response.alpha},
                       {"equivalent_alpha", response.equivalent_alpha},
                       {"max_displacement", response.displacement.value},
                       {"max_displacement_at", response.displacement.at},
                       {"max_bending_stress", response.bending_stress.value},
                       {"max_bending_stress_at", response.bending_stress.at},
                       {"max_total_stress", response.total_stress.value},
                       {"max_total_stress_at", response.total_stress.at}});
  Json& stations = json["stations"];
  for (int i = 0; i < station_count; ++i) {
    const auto& station = response.stations[i];
    stations.push_back(numbers({{"xi", station_place(i)},
                                {"u", station.displacement.real()},
                                {"v", station.displacement.imag()},
                                {"moment_u", station.moment.real()},
                                {"moment_v", station.moment.imag()},
                                {"moment", std::abs(station.moment)},
                                {"bending_stress", station.bending_stress},
                                {"total_stress", station.total_stress}}));
  }
  return json;
}

Json speed_json(const SpeedResult& speed) {
  Json json = numbers({{"omega", speed.omega}, {"rpm", rpm(speed.omega)}});
  json["best_alpha"] = speed.best ? Json(speed.dampings[*speed.best].alpha) : Json();
  if (speed.nearest_mode) json["nearest_mode"] = *speed.nearest_mode;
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

template <>
Json Reported<Frequencies>::results() const {
  const Frequencies& frequencies = found();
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
      entry["constant_tension_rpm"] = or_null(frequencies.constant_tension_rpm(mode));
      modes.push_back(std::move(entry));
    }
    runs.push_back({{"mode_count", run.modes.size()}, {"modes", std::move(modes)}});
  }
  return json;
}

template <>
Json Reported<WhirlResults>::results() const {
  Json json;
  Json& sets = json["sets"] = Json::array();
  for (const auto& set : found().sets) {
    Json entry = numbers({{"g", set.beam.g},
                          {"h", set.beam.h},
                          {"mass_ratio", 1 + set.beam.fluid_mass},
                          {"unit_eccentricity", set.unit}});
    Json& modes = entry["modes"] = Json::array();
    for (std::size_t i = 0; i < set.modes.size(); ++i)
      modes.push_back(mode_json(set, i, found().options.mode));
    Json& speeds = entry["speeds"] = Json::array();
    for (const auto& speed : set.speeds) speeds.push_back(speed_json(speed));
    sets.push_back(std::move(entry));
  }
  return json;
}

}  // namespace rotordeck::tension
