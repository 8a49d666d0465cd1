#include "geared/results.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "formats/errors.hpp"
#include "geared/summary.hpp"

namespace rotordeck::geared {
namespace {

constexpr std::size_t most_state_entries = 2'500'000;

// Moves the members in. Braces would copy them, and take pairs of numbers for members.
class Object {
 public:
  explicit Object(std::size_t members = 0) { json_.get_ref<Json::object_t&>().reserve(members); }

  Object& operator()(std::string_view key, Json value) {
    json_.get_ref<Json::object_t&>().emplace_back(std::string(key), std::move(value));
    return *this;
  }
  Json take() { return std::move(json_); }

 private:
  Json json_ = Json::object();
};

template <class List, class Convert>
Json array_of(const List& list, Convert convert) {
  Json array = Json::array();
  for (const auto& element : list) array.push_back(convert(element));
  return array;
}

template <class Convert>
Json array_to(std::size_t size, Convert convert) {
  Json array = Json::array();
  array.get_ref<Json::array_t&>().reserve(size);
  for (std::size_t i = 0; i < size; ++i) array.push_back(convert(i));
  return array;
}

Json or_null(std::optional<double> number) {
  return number ? Json(*number) : Json();
}

// ---- GMS

struct Columns {
  std::string_view key;
  Json (*of)(const MeshRow&);
};

constexpr std::array<Columns, 4> parts = {{
    {"stiffness", [](const MeshRow& row) { return Json(row.stiffness); }},
    {"error", [](const MeshRow& row) { return Json(row.error); }},
    {"friction", [](const MeshRow& row) { return Json(row.friction); }},
    {"unit_error", [](const MeshRow& row) { return Json(row.unit_error); }},
}};

Json terms_json(const MeshSeries& series, const Columns& part, std::size_t harmonics) {
  Object terms;
  terms("dc", array_of(series[0], part.of));
  for (std::size_t h = 1; h <= harmonics; ++h) {
    terms(fmt::format("s{}", h), array_of(series[sine_term(h)], part.of));
    terms(fmt::format("c{}", h), array_of(series[cosine_term(h)], part.of));
  }
  return terms.take();
}

Json view_json(const ContactView& view) {
  return Object(5)("location", view.location)("area", view.area)("force", view.force)("error", view.error)(
             "stiffness", view.stiffness)
      .take();
}

Json pair_json(const ToothPair& pair) {
  Object json(4);
  json("stiffness", pair.stiffness);
  json("compliance", array_of(pair.compliance, [](const Compliance& c) {
         return Object(4)("shear", c.shear)("bending", c.bending)("compression", c.compression)("hertz",
                                                                                                c.hertz)
             .take();
       }));
  return json("p", view_json(pair.gear_axes))("q", view_json(pair.global_axes)).take();
}

Json increment_json(const Increment& increment) {
  Object loads(parts.size());
  for (const Columns& part : parts) loads(part.key, array_of(increment.loads, part.of));
  Object json(3);
  json("pair_count", increment.pairs.size())("s", loads.take());
  return json("pairs", array_of(increment.pairs, pair_json)).take();
}

Json pitch_point_json(const PitchPoint& point) {
  const auto reciprocal = [](double compliance) { return compliance == 0 ? Json() : Json(1 / compliance); };
  const auto gear_json = [&](std::size_t gear) {
    const auto& [shear, bending, compression] = point.energies[gear];
    const Compliance& compliance = point.pair.compliance[gear];
    Object json;
    json("a_s", shear.a)("b_s", shear.b)("c_s", shear.c);
    json("a_b", bending.a)("b_b", bending.b)("c_b", bending.c)("c_c", compression.c);
    json("k_shear", reciprocal(compliance.shear))("k_bending", reciprocal(compliance.bending));
    json("k_compression", reciprocal(compliance.compression))("k_hertz", reciprocal(compliance.hertz));
    return json.take();
  };
  return Object(2)("stiffness", point.pair.stiffness)("gears", array_to(2, gear_json)).take();
}

Json mesh_json(const MeshStiffness& mesh) {
  Object series(parts.size());
  for (const Columns& part : parts) series(part.key, terms_json(mesh.series, part, stiffness_harmonics));
  Object json(9);
  json("pressure_angle", mesh.pressure_angle)("center_distance", mesh.center_distance);
  json("angular_velocity", mesh.angular_velocity)("tooth_passing", mesh.tooth_passing);
  json("contact_ratio", mesh.contact_ratio)("residual_percent", mesh.residual_percent[2].stiffness[2]);
  json("increments", array_of(mesh.increments, increment_json))("t", series.take());
  return json("pitch_point", pitch_point_json(mesh.pitch_point)).take();
}

Json gms_json(const std::vector<MeshStiffness>& meshes) {
  return Object(1)("meshes", array_of(meshes, mesh_json)).take();
}

// ---- GRS

Json line_json(const Vibration& vibration, Cut cut) {
  Object json(state_size);
  for (std::size_t v = 0; v < state_size; ++v) {
    json(variable_names[v], array_to(vibration.frequencies().size(), [&](std::size_t f) {
           const Phasor x = state_at(vibration.model, vibration.states(), f, cut)[v];
           return Object(3)("cos", cosine_of(x))("sin", sine_of(x))("amplitude", std::abs(x)).take();
         }));
  }
  return json.take();
}

Json station_json(const Vibration& vibration, std::size_t index) {
  constexpr std::array kinds = {"initial", "element", "mesh", "final"};
  const Route& route = vibration.model.route;
  const Station& station = route.stations[index];
  Object json(4);
  json("kind", kinds[static_cast<int>(station.kind)])("level", station.level)("number", station.number);
  json("lines", array_to(route.lines.size(), [&](std::size_t line) {
         return line_json(vibration, {line, route.position(line, index)});
       }));
  return json.take();
}

Json mesh_force_json(const Vibration& vibration, std::size_t index) {
  const Mesh& mesh = vibration.model.train.meshes[index];
  const MeshForce force = mesh_force(vibration.model, vibration.states(), index);
  Object json(7);
  json("mean_force", force.mean)("largest_amplitude", force.largest_amplitude)("frequency", force.frequency);
  json("sum_of_amplitudes", force.sum_of_amplitudes)("may_separate", force.may_separate());
  json("damping", mesh.damping);
  if (vibration.refined_increments) {
    Object series(2);
    series("stiffness", terms_json(mesh.series, parts[0], harmonics_of_stiffness(mesh.series)));
    json("t", series("error", terms_json(mesh.series, parts[1], mesh.series.size() / 2)).take());
  }
  return json.take();
}

Object& add_reading(Object& json, const Reading& reading) {
  json("torsion", reading.torsion)("lateral", reading.lateral)("shear_stress", or_null(reading.shear_stress));
  return json("von_mises_stress", or_null(reading.von_mises_stress()));
}

Json run_up_json(const Vibration& vibration, const RunUp& run_up) {
  const std::vector<std::size_t> shown = run_up_frequencies(vibration.frequencies(), run_up);
  const auto point_json = [&](const RunUp::Point& point) {
    Object json(3);
    json("rpm", point.rpm)("multiplier", or_null(point.multiplier));
    json("responses", array_of(shown, [&](std::size_t f) {
           return add_reading(Object(5)("frequency", f), point.readings[f]).take();
         }));
    return json.take();
  };
  const auto peak_json = [&](const RunUp::Peak& peak) {
    Object json;
    json("rpm", peak.rpm)("frequency", peak.frequency)("id", vibration.frequencies()[peak.frequency].id);
    json("omega", omega_at(vibration, peak.frequency, peak.rpm))("peak_of",
                                                                 peak.lateral ? "lateral" : "torsion");
    json("bounded", peak.reading.has_value());
    return (peak.reading ? add_reading(json, *peak.reading) : json).take();
  };
  Object json(6);
  json("line", vibration.observed.line)("station", vibration.observed_station);
  json("points", array_of(run_up.points, point_json))("peaks", array_of(run_up.peaks, peak_json));
  json("peaks_left_out", run_up.peaks_left_out);
  json("unstable", array_of(run_up.unstable, [](RunUp::Range range) {
         return Object(2)("from_rpm", range.from)("to_rpm", range.to).take();
       }));
  return json.take();
}

Json truncation_json(const Vibration& vibration) {
  if (!vibration.truncation) return {};
  const auto& [errors, largest, overall, compared_with] = *vibration.truncation;
  return Object(4)("estimated_error", largest)("overall", overall)("errors", errors)("compared_with",
                                                                                     compared_with)
      .take();
}

Json stability_json(const Stability& group) {
  Object json(4);
  json("meshes", group.meshes)("tooth_passing", group.tooth_passing);
  return json("multiplier", group.multiplier)("stable", group.stable()).take();
}

Json grs_json(const Vibration& vibration) {
  const Model& model = vibration.model;
  const FrequencyList& list = vibration.frequencies();
  const std::size_t lines = model.route.lines.size();
  const std::size_t entries = model.route.stations.size() * lines * state_size * list.size();
  if (entries > most_state_entries) {
    throw NoResult(
        fmt::format("the JSON would hold {} state entries, and may hold {}; --csv gives each line's "
                    "own states without the repeats",
                    entries, most_state_entries));
  }
  Object json(9);
  json("frequencies", array_to(list.size(), [&](std::size_t f) {
         return Object(2)("omega", list[f].omega)("id", list[f].id).take();
       }));
  json("nonzero_frequency_count", list.size() - 1);
  json("state_vector_size", state_size * (2 * list.size() - 1) * lines + 1);
  if (vibration.corrected) {
    json("datum_torque", cosine_of(vibration.states()[0][model.equations.numbering().datum_torque()]));
    json("truncation", truncation_json(vibration))("stability",
                                                   array_of(vibration.stability, stability_json));
  }
  json("meshes",
       array_to(model.train.meshes.size(), [&](std::size_t m) { return mesh_force_json(vibration, m); }));
  if (vibration.run_up) json("run_up", run_up_json(vibration, *vibration.run_up));
  json("stations",
       array_to(model.route.stations.size(), [&](std::size_t s) { return station_json(vibration, s); }));
  return json.take();
}

}  // namespace

Json results_of(const std::vector<MeshStiffness>* meshes, const Vibration* vibration) {
  if (vibration == nullptr) return gms_json(*meshes);
  if (meshes == nullptr) return grs_json(*vibration);
  return Object(2)("gms", gms_json(*meshes))("grs", grs_json(*vibration)).take();
}

}  // namespace rotordeck::geared
