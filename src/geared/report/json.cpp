#include "report/json.hpp"

#include <fmt/core.h>

#include "formats/errors.hpp"
#include "geared/report/report.hpp"

namespace rotordeck::geared {
namespace {

using report::add_member;
using report::json_array;
using report::json_object;
using report::or_null;

constexpr std::size_t most_state_entries = 2'500'000;  // the whole JSON is held in memory

// ---- GMS

struct LoadKind {
  std::string_view key;
  Json (*of)(const MeshRow&);
};

constexpr std::array<LoadKind, 4> load_kinds = {{
    {"stiffness", [](const MeshRow& row) { return Json(row.stiffness); }},
    {"error", [](const MeshRow& row) { return Json(row.error); }},
    {"friction", [](const MeshRow& row) { return Json(row.friction); }},
    {"unit_error", [](const MeshRow& row) { return Json(row.unit_error); }},
}};

Json terms_json(const MeshSeries& series, const LoadKind& kind, std::size_t harmonics) {
  Json terms = json_object(1 + 2 * harmonics);
  add_member(terms, "dc", json_array(series[0], kind.of));
  for (std::size_t h = 1; h <= harmonics; ++h) {
    add_member(terms, fmt::format("s{}", h), json_array(series[sine_term(h)], kind.of));
    add_member(terms, fmt::format("c{}", h), json_array(series[cosine_term(h)], kind.of));
  }
  return terms;
}

Json view_json(const ContactView& view) {
  return {{"location", view.location},
          {"area", view.area},
          {"force", view.force},
          {"error", view.error},
          {"stiffness", view.stiffness}};
}

Json compliance_json(const Compliance& c) {
  return {{"shear", c.shear}, {"bending", c.bending}, {"compression", c.compression}, {"hertz", c.hertz}};
}

Json pair_json(const ToothPair& pair) {
  Json json = json_object(4);
  add_member(json, "stiffness", pair.stiffness);
  add_member(json, "compliance", json_array(pair.compliance, compliance_json));
  add_member(json, "p", view_json(pair.gear_axes));
  add_member(json, "q", view_json(pair.global_axes));
  return json;
}

Json increment_json(const Increment& increment) {
  Json loads = json_object(load_kinds.size());
  for (const LoadKind& kind : load_kinds) add_member(loads, kind.key, json_array(increment.loads, kind.of));
  Json json = json_object(3);
  add_member(json, "pair_count", increment.pairs.size());
  add_member(json, "s", std::move(loads));
  add_member(json, "pairs", json_array(increment.pairs, pair_json));
  return json;
}

Json pitch_point_json(const PitchPoint& point) {
  const auto reciprocal = [](double compliance) { return compliance == 0 ? Json() : Json(1 / compliance); };
  const auto gear_json = [&](std::size_t gear) -> Json {
    const auto& [shear, bending, compression] = point.energies[gear];
    const Compliance& compliance = point.pair.compliance[gear];
    return {{"a_s", shear.a},
            {"b_s", shear.b},
            {"c_s", shear.c},
            {"a_b", bending.a},
            {"b_b", bending.b},
            {"c_b", bending.c},
            {"c_c", compression.c},
            {"k_shear", reciprocal(compliance.shear)},
            {"k_bending", reciprocal(compliance.bending)},
            {"k_compression", reciprocal(compliance.compression)},
            {"k_hertz", reciprocal(compliance.hertz)}};
  };
  return {{"stiffness", point.pair.stiffness}, {"gears", Json::array({gear_json(0), gear_json(1)})}};
}

Json mesh_json(const MeshStiffness& mesh) {
  Json series = json_object(load_kinds.size());
  for (const LoadKind& kind : load_kinds)
    add_member(series, kind.key, terms_json(mesh.series, kind, stiffness_harmonics));
  Json json = json_object(9);
  add_member(json, "pressure_angle", mesh.pressure_angle);
  add_member(json, "center_distance", mesh.center_distance);
  add_member(json, "angular_velocity", mesh.angular_velocity);
  add_member(json, "tooth_passing", mesh.tooth_passing);
  add_member(json, "contact_ratio", mesh.contact_ratio);
  add_member(json, "residual_percent", mesh.residual_percent[2].stiffness[2]);
  add_member(json, "increments", json_array(mesh.increments, increment_json));
  add_member(json, "t", std::move(series));
  add_member(json, "pitch_point", pitch_point_json(mesh.pitch_point));
  return json;
}

// ---- GRS

Json phasor_json(Phasor x) {
  Json json = json_object(3);
  add_member(json, "cos", cosine_of(x));
  add_member(json, "sin", sine_of(x));
  add_member(json, "amplitude", std::abs(x));
  return json;
}

Json station_json(const Vibration& vibration, std::size_t index) {
  constexpr std::array kinds = {"initial", "element", "mesh", "final"};
  const Topology& topology = vibration.model.topology;
  const Station& station = topology.stations[index];
  Json json = {
      {"kind", kinds[static_cast<int>(station.kind)]}, {"level", station.level}, {"number", station.number}};
  Json& lines = json["lines"] = Json::array();
  for (std::size_t line = 0; line < topology.lines.size(); ++line) {
    Json& variables = lines.emplace_back(json_object(state_size));
    for (std::size_t v = 0; v < state_size; ++v) {
      const int unknown = vibration.model.equations.numbering()(line, topology.position(line, index), v);
      const auto entry = [&](const std::vector<Phasor>& state) { return phasor_json(state[unknown]); };
      add_member(variables, variable_names[v], json_array(vibration.states(), entry));
    }
  }
  return json;
}

Json mesh_force_json(const Vibration& vibration, std::size_t index) {
  const Mesh& mesh = vibration.model.train.meshes[index];
  const MeshForce force = mesh_force(vibration.model, vibration.states(), index);
  Json json = {{"mean_force", force.mean},
               {"largest_amplitude", force.largest_amplitude},
               {"frequency", force.frequency},
               {"sum_of_amplitudes", force.sum_of_amplitudes},
               {"may_separate", vibration.may_separate(index)},
               {"least_force", vibration.force_ranges[index].least},
               {"greatest_force", vibration.force_ranges[index].greatest},
               {"damping", mesh.damping}};
  if (vibration.damped) {
    const auto [least, greatest] = vibration.damped->force_ranges[index];
    json["with_mesh_damping"] = {{"least_force", least}, {"greatest_force", greatest}};
  }
  if (vibration.refined_increments) {
    json["t"] = {{"stiffness", terms_json(mesh.series, load_kinds[0], harmonics_of_stiffness(mesh.series))},
                 {"error", terms_json(mesh.series, load_kinds[1], mesh.series.size() / 2)}};
  }
  return json;
}

Json with_amplitudes(Json json, const Amplitudes& amplitudes) {
  for (const auto& column : amplitude_columns())
    add_member(json, column.name, or_null(column.of(amplitudes)));
  return json;
}

Json run_up_json(const Vibration& vibration, const RunUp& run_up) {
  const std::vector<std::size_t> shown = run_up_frequencies(vibration.frequencies(), run_up);
  const auto point_json = [&](const RunUp::Point& point) {
    Json json = {{"rpm", point.rpm}, {"multiplier", or_null(point.multiplier)}};
    json["responses"] = json_array(shown, [&](std::size_t f) {
      return with_amplitudes({{"frequency", f}}, point.responses[f]);
    });
    return json;
  };
  const auto peak_json = [&](const RunUp::Peak& peak) {
    const Json json = {{"rpm", peak.rpm},
                       {"frequency", peak.frequency},
                       {"id", vibration.frequencies()[peak.frequency].id},
                       {"omega", omega_at(vibration, peak.frequency, peak.rpm)},
                       {"peak_of", peak.lateral ? "lateral" : "torsion"},
                       {"bounded", peak.response.has_value()}};
    return peak.response ? with_amplitudes(json, *peak.response) : json;
  };
  const auto range_json = [](RunUp::Range r) { return Json{{"from_rpm", r.from}, {"to_rpm", r.to}}; };
  Json json = json_object(6);
  add_member(json, "line", vibration.observed.line);
  add_member(json, "station", vibration.observed_station);
  add_member(json, "points", json_array(run_up.points, point_json));
  add_member(json, "peaks", json_array(run_up.peaks, peak_json));
  add_member(json, "peaks_left_out", run_up.peaks_left_out);
  add_member(json, "unstable", json_array(run_up.unstable, range_json));
  return json;
}

Json truncation_json(const std::optional<Truncation>& truncation) {
  if (!truncation) return {};
  const auto& [errors, largest, overall, length] = *truncation;
  return {{"estimated_error", largest}, {"overall", overall}, {"errors", errors}, {"compared_with", length}};
}

Json stability_json(const Stability& group) {
  return {{"meshes", group.meshes},
          {"tooth_passing", group.tooth_passing},
          {"multiplier", group.multiplier},
          {"stable", group.stable()}};
}

Json damped_json(const DampedRun& run) {
  Json json = {{"ratio", DampedRun::ratio}, {"multiplier", or_null(run.multiplier)}};
  for (std::size_t k = 0; k < run.figures.size(); ++k) {
    const std::string_view key = k < measures().size() ? measures()[k].key : "mesh_force";
    json[fmt::format("largest_{}", key)] = run.figures[k].amplitude;
  }
  return json;
}

Json grs_json(const Vibration& vibration) {
  const Model& model = vibration.model;
  const FrequencyList& list = vibration.frequencies();
  const std::size_t lines = model.topology.lines.size();
  const std::size_t entries = model.topology.stations.size() * lines * state_size * list.size();
  if (entries > most_state_entries) {
    throw NoResult(
        fmt::format("the JSON would hold {} state entries, and may hold {}; --csv gives each line's "
                    "own states without the repeats",
                    entries, most_state_entries));
  }
  Json json = json_object(11);
  Json& frequencies = json["frequencies"] = Json::array();
  for (std::size_t f = 0; f < list.size(); ++f)
    frequencies.push_back({{"omega", list[f].omega}, {"id", list[f].id}});
  json["nonzero_frequency_count"] = list.size() - 1;
  json["state_vector_size"] = state_size * (2 * list.size() - 1) * lines + 1;
  if (vibration.corrected) {
    json["datum_torque"] = cosine_of(vibration.states()[0][model.equations.numbering().datum_torque()]);
    json["truncation"] = truncation_json(vibration.truncation);
    json["stability"] = json_array(vibration.stability, stability_json);
    json["solved_frequency_count"] = vibration.solved_frequencies;
    if (vibration.damped) json["with_mesh_damping"] = damped_json(*vibration.damped);
  }
  Json& meshes = json["meshes"] = Json::array();
  for (std::size_t m = 0; m < model.train.meshes.size(); ++m) meshes.push_back(mesh_force_json(vibration, m));
  if (vibration.run_up) json["run_up"] = run_up_json(vibration, *vibration.run_up);
  Json& stations = json["stations"] = Json::array();
  for (std::size_t s = 0; s < model.topology.stations.size(); ++s)
    stations.push_back(station_json(vibration, s));
  return json;
}

}  // namespace

Json json_of(const Results& results) {
  Json json = json_object(2);
  if (results.meshes) json["gms"]["meshes"] = json_array(*results.meshes, mesh_json);
  if (results.vibration) json["grs"] = grs_json(*results.vibration);
  if (json.size() == 1) return std::move(json.front());  // gms and grs give their object alone
  return json;
}

}  // namespace rotordeck::geared
