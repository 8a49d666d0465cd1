#include "report/json.hpp"

#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {

Json json_of(const Study& run) {
  const Analysis& analysis = run.analysis;
  const Limits& limits = run.shaft.limits;
  constexpr std::size_t most_keys = 20;
  Json results = report::json_object(most_keys);
  results["limits"] = {{"stress", limits.stress},
                       {"deflection", limits.deflection},
                       {"slope", limits.slope},
                       {"twist", limits.twist},
                       {"critical_speed_rpm", limits.critical_speed_rpm}};
  if (const auto& search = run.search) {
    const Json history = report::json_array(search->cycles, [](const SearchCycle& cycle) {
      return Json{{"r", cycle.barrier}, {"weight", cycle.weight}, {"diameters", cycle.free_diameters}};
    });
    results["search"] = {
        {"start", search->start}, {"lower", search->lower}, {"upper", search->upper}, {"history", history}};
  }
  results["free_diameters"] = run.free_diameters;
  results["weight"] = analysis.weight;
  results["constraints"] = analysis.margins;
  results["worst_violation"] = analysis.worst_violation;
  results["exact_worst_violation"] = run.exact().worst_violation;
  for (const Conflict& conflict : run.conflicts) results["conflicts"].push_back(conflict.margins);
  results["max_stress"] = analysis.extremes.stress;
  results["max_deflection"] = analysis.extremes.deflection;
  results["max_twist"] = analysis.extremes.twist;
  if (run.mode == Mode::corrected) {
    results["max_stress_x"] = analysis.max_stress_x;
    results["max_deflection_x"] = analysis.max_deflection_x;
  }
  results["angular_frequency"] = analysis.angular_frequency;
  results["critical_speed_rpm"] = analysis.extremes.critical_speed_rpm;
  results["rayleigh_speed_rpm"] = analysis.rayleigh_speed_rpm;
  for (const auto make : {section_table, reaction_table, loading_table, station_table}) {
    const report::Table table = make(run);
    results[table.name] = report::json_rows(table);
  }
  return results;
}

}  // namespace rotordeck::shaft1
