// The tables state each key once; the JSON's arrays of objects are made from them.
#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "shaft1/reports.hpp"
#include "shaft1/wording.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::Table;

Table loading_table(const Study& run) {
  Table table{"loading",
              "Dimensions and loading, at the diameters of the cards",
              {{"x", "in"},
               {"diameter", "in"},
               {"radius", "in"},
               {"factor", ""},
               {"weight", "lb"},
               {"force_vertical", "lb"},
               {"force_horizontal", "lb"},
               {"distributed_weight", "lb/in"},
               {"distributed_vertical", "lb/in"},
               {"distributed_horizontal", "lb/in"},
               {"torque", "lb in"}}};
  for (const Row& row : run.loading) {
    table.rows.push_back({row.x, run.shaft.sections[row.section].card_diameter, row.radius, row.factor,
                          row.point.weight, row.point.vertical, row.point.horizontal, row.distributed.weight,
                          row.distributed.vertical, row.distributed.horizontal, row.torque});
  }
  return table;
}

Table reaction_table(const Study& run) {
  Table table{
      "reactions", "Reactions", {{"x", "in"}, {"vertical", "lb"}, {"horizontal", "lb"}, {"resultant", "lb"}}};
  for (std::size_t i = 0; i < 2; ++i) {
    const Planes reaction = in_planes(run.analysis.beam.reactions()[i]);
    table.rows.push_back(
        {i == 0 ? 0 : run.shaft.span, reaction.vertical, reaction.horizontal, reaction.resultant()});
  }
  return table;
}

Table station_table(const Study& run) {
  Table table{"stations",
              "Moments, deflections and stresses",
              {{"x", "in"},
               {"diameter", "in"},
               {"torque", "lb in"},
               {"twist", "rad"},
               {"moment_vertical", "lb in"},
               {"moment_horizontal", "lb in"},
               {"moment", "lb in"},
               {"deflection_vertical", "in"},
               {"deflection_horizontal", "in"},
               {"deflection", "in"},
               {"slope_vertical", "rad"},
               {"slope_horizontal", "rad"},
               {"slope", "rad"},
               {"stress_vertical", "psi"},
               {"stress_horizontal", "psi"},
               {"stress_bending", "psi"},
               {"stress_torsion", "psi"},
               {"stress_combined", "psi"},
               {"factor_bending", ""},
               {"factor_torsion", ""},
               {"intensified_bending", "psi"},
               {"intensified_torsion", "psi"},
               {"intensified_combined", "psi"}}};
  for (const Station& s : run.analysis.stations) {
    std::vector<report::Cell> row{s.x, s.diameter, s.torque, s.twist};
    for (const Planes& value : {s.moment, s.deflection, s.slope, s.bending_stress}) {
      row.insert(row.end(), {value.vertical, value.horizontal, value.resultant()});
    }
    row.insert(row.end(), {s.torsion_stress, s.combined(), s.factors.bending, s.factors.torsion,
                           s.intensified_bending(), s.intensified_torsion(), s.intensified()});
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table section_table(const Study& run) {
  Table table{"sections",
              "Sections",
              {{"from", "in"}, {"to", "in"}, {"sizing", ""}, {"card_diameter", "in"}, {"diameter", "in"}}};
  for (std::size_t i = 0; i < run.shaft.sections.size(); ++i) {
    const Section& section = run.shaft.sections[i];
    const char* sizing = section.sizing == Sizing::free    ? "free"
                         : section.sizing == Sizing::fixed ? "fixed"
                                                           : "linked";
    table.rows.push_back(
        {section.from, section.to, sizing, section.card_diameter, run.analysis.diameters[i]});
  }
  return table;
}

Table limit_table(const Study& run) {
  const Shaft& shaft = run.shaft;
  Table table{
      .name = "limits",
      .title = "The design against its limits",
      .columns =
          {{"quantity", ""}, {"unit", ""}, {"limit", ""}, {"reported", ""}, {"exact", ""}, {"verdict", ""}},
      .note = "The verdict is on the exact figure: the same diameters, analysed in corrected mode.",
      .leading = true};
  for (std::size_t i = 0; i < margin_count(shaft); ++i) {
    table.rows.push_back({margin_name(shaft, i), margin_unit(i), limit_of(shaft, i),
                          margin_figure(shaft, run.analysis, i), margin_figure(shaft, run.exact(), i),
                          violation(shaft, i, run.exact().margins[i]) > 0 ? "BROKEN" : "holds"});
  }
  return table;
}

Table search_table(const PatternSearch& search) {
  Table table{"search", "The cycles of the search", {{"r", ""}, {"weight", "lb"}}};
  for (std::size_t i = 0; i < search.start.size(); ++i)
    table.columns.push_back({fmt::format("diameter_{}", i + 1), "in"});
  for (const SearchCycle& cycle : search.cycles) {
    std::vector<report::Cell> row{cycle.barrier, cycle.weight};
    row.insert(row.end(), cycle.free_diameters.begin(), cycle.free_diameters.end());
    table.rows.push_back(std::move(row));
  }
  return table;
}

Json objects(const Table& table) {
  Json list = Json::array();
  for (const std::vector<report::Cell>& row : table.rows) {
    Json& object = list.emplace_back(Json::object());
    object.get_ref<Json::object_t&>().reserve(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      Json& entry = object[table.columns[i].name];
      if (const double* number = row[i].number()) entry = *number;
      if (const std::string* text = row[i].text()) entry = *text;
    }
  }
  return list;
}

Json search_results(const PatternSearch& search) {
  Json history = Json::array();
  for (const SearchCycle& cycle : search.cycles) {
    history.push_back({{"r", cycle.barrier}, {"weight", cycle.weight}, {"diameters", cycle.free_diameters}});
  }
  return {{"start", search.start},
          {"lower", search.lower},
          {"upper", search.upper},
          {"history", std::move(history)}};
}

}  // namespace

Json results_of(const Study& run) {
  const Analysis& analysis = run.analysis;
  const Limits& limits = run.shaft.limits;
  Json results;
  results["limits"] = {{"stress", limits.stress},
                       {"deflection", limits.deflection},
                       {"slope", limits.slope},
                       {"twist", limits.twist},
                       {"critical_speed_rpm", limits.critical_speed_rpm}};
  if (run.search) results["search"] = search_results(*run.search);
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
  // The long arrays come last, and into places already made: an ordered object copies all it holds to grow.
  for (const char* key : {"sections", "reactions", "loading", "stations"}) results[key] = nullptr;
  for (const auto make : {section_table, reaction_table, loading_table, station_table}) {
    const Table table = make(run);
    results[table.name] = objects(table);
  }
  return results;
}

std::vector<Headline> headlines_of(const Study& run) {
  const Extremes& found = run.analysis.extremes;
  const std::vector<double>& margins = run.exact().margins;
  double broken = 0;
  for (std::size_t i = 0; i < margins.size(); ++i) broken += violation(run.shaft, i, margins[i]) > 0 ? 1 : 0;
  return {{"weight", "weight", run.analysis.weight, "lb"},
          {"max_stress", "largest stress", found.stress, "psi"},
          {"max_deflection", "largest deflection", found.deflection, "in"},
          {"critical_speed_rpm", "critical speed", found.critical_speed_rpm, "rpm"},
          {"limits_broken", "limits truly broken", broken, ""}};
}

std::vector<Table> tables_of(const Study& run) {
  std::vector<Table> tables;
  for (const auto make : {limit_table, section_table, reaction_table, loading_table, station_table})
    tables.push_back(make(run));
  if (run.search) tables.push_back(search_table(*run.search));
  return tables;
}

}  // namespace rotordeck::shaft1
