
#include "report/json.hpp"
#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

Json model_json(const Structure& structure, std::span<const numerics::DampedMode> modes) {
  Json json;
  json["front_stiffness"] = structure.model.front_stiffness();
  json["masters"] = structure.arrangement.masters;
  json["modes"] = report::json_array(oscillating(modes), [&](const numerics::DampedMode& mode) {
    return Json{{"frequency_hz", structure.hertz(mode)}, {"decay_rate", -mode.eigenvalue.real()}};
  });
  return json;
}

}  // namespace

Json json_of(const FreeVibration& result) {
  Json json = model_json(result.structure, result.modes);
  json["initial_displacements"] = result.initial_displacements;
  json["midspan_history"] = result.midspan_history;
  if (result.analysis == Analysis::fviba) {
    json["stiffness_ratio"] = result.stiffness_ratio;
    return json;
  }
  if (!result.corrected) {
    json["fit_points"] = report::json_array(result.fit_points, [](const Sample& point) {
      return Json{{"time", point.time}, {"value", point.value}};
    });
    json["fit_slope"] = result.fit ? Json(result.fit->slope) : Json();
    json["fit_intercept"] = result.fit ? Json(result.fit->intercept) : Json();
  }
  json["decay_time"] = report::or_null(result.decay_time);
  return json;
}

Json json_of(const ForcedResponse& result) {
  Json json = model_json(result.motion.structure, result.motion.modes);
  for (const JointMotion& joint : result.motion.joints) {
    json["peaks"].push_back({{"dof", joint.freedom}, {"value", joint.peak.value}, {"time", joint.peak.time}});
  }
  return json;
}

Json json_of(const Optimum& result) {
  Json json;
  for (std::size_t i = 0; i < design_variable_names.size(); ++i) {
    json["optimum"][design_variable_names[i]] = result.best.design[i];
  }
  json["optimum"]["objective"] = result.best.objective;
  json["start_objective"] = result.start().objective;
  json["status"] = to_string(result.status());
  if (result.search) {
    json["iterations"] = result.search->iterations;
    json["evaluations"] = result.evaluations.size();
    json["initial_complex"] = result.search->initial;
    json["final_complex"] = result.search->vertices;
    json["final_values"] = result.search->values;
  }
  return json;
}

}  // namespace rotordeck::spindle
