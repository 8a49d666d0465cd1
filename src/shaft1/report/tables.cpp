#include <fmt/core.h>

#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::Table;

Table limit_table(const Study& run) {
  const Shaft& shaft = run.shaft;
  Table table{.name = "limits",
              .title = "The design against its limits",
              .columns = {{"quantity"}, {"unit"}, {"limit"}, {"reported"}, {"exact"}, {"verdict"}},
              .note = "The verdict is on the exact figure: the same diameters, analysed in corrected mode.",
              .leading = true};
  for (std::size_t i = 0; i < margin_count(shaft); ++i) {
    table.rows.push_back({margin_name(shaft, i), margin_unit(i), limit_of(shaft, i),
                          figure_of(shaft, run.analysis, i), figure_of(shaft, run.exact(), i),
                          violation(shaft, i, run.exact().margins[i]) > 0 ? "BROKEN" : "holds"});
  }
  return table;
}

Table search_table(const PatternSearch& search) {
  Table table{"search", "The cycles of the search", {{"r"}, {"weight", "lb"}}};
  for (std::size_t i = 0; i < search.start.size(); ++i)
    table.columns.push_back({fmt::format("diameter_{}", i + 1), "in"});
  for (const SearchCycle& cycle : search.cycles) {
    std::vector<report::Cell> row{cycle.barrier, cycle.weight};
    row.insert(row.end(), cycle.free_diameters.begin(), cycle.free_diameters.end());
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace

Table loading_table(const Study& run) {
  Table table{"loading",
              "Dimensions and loading, at the diameters of the cards",
              {{"x", "in"},
               {"diameter", "in"},
               {"radius", "in"},
               {"factor"},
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
               {"factor_bending"},
               {"factor_torsion"},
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
              {{"from", "in"}, {"to", "in"}, {"sizing"}, {"card_diameter", "in"}, {"diameter", "in"}}};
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

std::vector<Table> tables_of(const Study& run) {
  std::vector<Table> tables;
  for (const auto make : {limit_table, section_table, reaction_table, loading_table, station_table})
    tables.push_back(make(run));
  if (run.search) tables.push_back(search_table(*run.search));
  return tables;
}

}  // namespace rotordeck::shaft1
