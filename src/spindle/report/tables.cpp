#include <fmt/core.h>

#include <cmath>

#include "spindle/report/report.hpp"

namespace rotordeck::spindle {
namespace {

using numerics::DampedMode;
using report::Cell;
using report::Table;
using Row = std::vector<Cell>;

Row parameter(const std::string& name, const Conversion& unit, double value) {
  return {name, unit(value), unit.name()};
}

Table parameter_table(const Structure& structure, const Units& units, const std::vector<Row>& more) {
  const Model& model = structure.model;
  const std::vector<int>& masters = structure.arrangement.masters;
  Table table{
      "parameters", "Parameters of the lathe spindle-workpiece system", {{"parameter"}, {"value"}, {"unit"}}};
  table.rows = {parameter("modulus of elasticity", units.modulus, model.youngs_modulus),
                parameter("length of the workpiece", units.length, model.position(workpiece_elements)),
                parameter("length of the spindle", units.length,
                          model.position(element_count) - model.position(workpiece_elements)),
                parameter("master degrees of freedom", {}, masters.size())};
  if (model.theory.shear) table.rows.push_back(parameter("Poisson's ratio", {}, model.theory.poisson_ratio));
  table.rows.insert(table.rows.end(), more.begin(), more.end());
  table.note = fmt::format("Shear deformation is {}; rotary inertia is {}.",
                           model.theory.shear ? "included" : "left out",
                           model.theory.rotary_inertia ? "included" : "left out");
  if (masters.size() < freedom_count) {
    table.note += " The masters are freedoms";
    for (const int master : masters) table.note += fmt::format(" {}", master);
    table.note += ", where 2j is the deflection of joint j and 2j+1 its slope.";
  }
  return table;
}

Table element_table(const Model& model, const Units& units) {
  const Conversion& length = units.length;
  Table table{"elements",
              "The elements, from the tailstock to the free end",
              {{"element"}, {"length", length.name()}, {"diameter", length.name()}, {"bore", length.name()}}};
  for (const Segment& segment : model.segments) {
    table.rows.push_back(
        {table.rows.size() + 1, length(segment.length), length(segment.diameter), length(segment.bore)});
  }
  return table;
}

Table support_table(const Model& model, const Units& units) {
  Table table{"supports",
              "The bearings and the damper, as the model has them",
              {{"support"},
               {"element"},
               {"from_free_end", units.length.name()},
               {"stiffness", units.stiffness.name()},
               {"damping", units.damping.name()}}};
  for (const Support& support : model.supports) {
    table.rows.push_back({describe(support.role), support.element,
                          units.length(model.position(element_count) - model.position(support)),
                          units.stiffness(support.stiffness), units.damping(support.damping)});
  }
  return table;
}

Table mode_table(const Structure& structure, std::span<const DampedMode> modes) {
  Table table{"modes",
              "The damped natural frequencies",
              {{"mode"}, {"frequency", "Hz"}, {"decay_rate", "1/s"}, {"damping_ratio"}}};
  for (const DampedMode& mode : oscillating(modes)) {
    const double decay_rate = -mode.eigenvalue.real();
    table.rows.push_back(
        {table.rows.size() + 1, structure.hertz(mode), decay_rate, decay_rate / std::abs(mode.eigenvalue)});
  }
  if (const std::size_t overdamped = modes.size() - table.rows.size(); overdamped > 0) {
    table.note =
        fmt::format("{} more eigenvalues belong to motions that die away without oscillating.", overdamped);
  }
  return table;
}

std::vector<Table> model_tables(const Structure& structure, std::span<const DampedMode> modes,
                                const Units& units, const std::vector<Row>& parameters) {
  return {parameter_table(structure, units, parameters), element_table(structure.model, units),
          support_table(structure.model, units), mode_table(structure, modes)};
}

Table deflection_table(const FreeVibration& result, const Units& units) {
  Table table{"initial_displacements", "The static deflection", {{"dof"}, {"motion"}, {"value"}, {"unit"}}};
  const std::vector<int>& masters = result.structure.arrangement.masters;
  for (std::size_t i = 0; i < masters.size(); ++i) {
    const Conversion unit = units.of_freedom(masters[i]);
    table.rows.push_back(
        {masters[i], describe_freedom(masters[i]), unit(result.initial_displacements[i]), unit.name()});
  }
  return table;
}

Table fit_table(const FreeVibration& result, const Units& units) {
  Table table{"fit_points",
              "The samples through which the decay curve is fitted",
              {{"point"}, {"time", "s"}, {"value", units.length.name()}}};
  for (const Sample& point : result.fit_points) {
    table.rows.push_back({table.rows.size() + 1, point.time, units.length(point.value)});
  }
  table.note = result.fit ? fmt::format("The curve is {:.7g} exp({:.7g} t) {}.",
                                        units.length(std::exp(result.fit->intercept)), result.fit->slope,
                                        units.length.name())
                          : "The fit needs six samples, so there is no decay time.";
  if (result.fit && !result.decay_time)
    table.note += " It never falls through two thirds of the static deflection, so there is no decay time.";
  return table;
}

Table history_table(const FreeVibration& result, const Units& units) {
  Table table{
      "midspan_history", "The deflection at midspan", {{"time", "s"}, {"deflection", units.length.name()}}};
  for (const double value : result.midspan_history) {
    table.rows.push_back({table.rows.size() * history_step, units.length(value)});
  }
  return table;
}

Table peak_table(const Motion& motion, const Units& units, bool corrected) {
  Table table{
      "peaks", "The maximum displacements", {{"dof"}, {"motion"}, {"value"}, {"unit"}, {"time", "s"}}};
  for (const JointMotion& joint : motion.joints) {
    const Conversion unit = units.of_freedom(joint.freedom);
    table.rows.push_back({joint.freedom, describe_freedom(joint.freedom), unit(joint.peak.value), unit.name(),
                          joint.peak.time});
  }
  table.note = corrected ? "Each is the maximum over all times up to 0.4 s."
                         : "Each is the largest of 1000 samples, 0.4 ms apart.";
  table.leading = true;
  return table;
}

// A unit load on a slope is a couple.
Row load_row(const char* kind, Conversion unit, double value, int freedom, const Units& units) {
  const std::string name = fmt::format("{} at joint {}", kind, freedom / 2);
  if (freedom % 2 == 0) return parameter(name, unit, value);
  return {name + ", as a couple", units.length(unit(value)),
          fmt::format("{} {}", unit.name(), units.length.name())};
}

Table design_table(std::string name, std::string title, std::string first_column, const Units& units) {
  const std::string length = units.length.name();
  return {std::move(name),
          std::move(title),
          {{std::move(first_column)},
           {"rear_bearing_position", length},
           {"damper_position", length},
           {"stiffness_ratio"},
           {"objective", length}}};
}

Row design_row(const Cell& label, const Design& design, std::optional<double> objective, const Units& units) {
  return {label, units.length(design[rear_bearing_position]), units.length(design[damper_position]),
          design[stiffness_ratio], objective ? Cell(units.length(*objective)) : Cell()};
}

std::string outcome(const Optimum& result) {
  if (!result.search) return "The optimum is the lowest true peak that a global search finds.";
  constexpr std::array endings{"converged", "reached its limit", "could improve no vertex and stopped"};
  return fmt::format("The search {} in iteration {}, after {} evaluations.",
                     endings.at(static_cast<std::size_t>(result.status())), result.search->log.size(),
                     result.evaluations.size());
}

Table optimum_table(const Optimum& result, const Units& units) {
  Table table = design_table("optimum", "The optimal design", "design", units);
  table.rows = {design_row("lower limit", result.deck.lower, {}, units),
                design_row("upper limit", result.deck.upper, {}, units),
                design_row("start", result.start().design, result.start().objective, units),
                design_row("optimum", result.best.design, result.best.objective, units)};
  table.note = "Positions are from the free end. " + outcome(result);
  table.leading = true;
  return table;
}

}  // namespace

std::string describe_freedom(int freedom) {
  return fmt::format("{} of joint {}", freedom % 2 == 0 ? "deflection" : "slope", freedom / 2);
}

std::string describe(Support::Role role) {
  constexpr std::array names{"front bearing", "rear bearing", "damper"};
  return names.at(static_cast<std::size_t>(role));
}

Tables tables_of(const FreeVibration& result, const Units& units) {
  const bool fviba = result.analysis == Analysis::fviba;
  const std::vector<Row> parameters{
      load_row("force", units.force, result.forces[0], result.loaded[0], units),
      load_row("force", units.force, result.forces[1], result.loaded[1], units)};
  Tables tables{fviba ? "FVIBA: free vibration of a lathe spindle-workpiece system"
                      : "FVIBC: decay of the free vibration of a lathe spindle-workpiece system",
                model_tables(result.structure, result.modes, units, parameters),
                {history_table(result, units)}};
  tables.printed.push_back(deflection_table(result, units));
  if (!fviba && !result.corrected) tables.printed.push_back(fit_table(result, units));
  return tables;
}

Tables tables_of(const ForcedResponse& result, const Units& units) {
  const Motion& motion = result.motion;
  const bool impulse = result.analysis == Analysis::tvibi;
  std::vector<Row> parameters{impulse ? load_row("impulse", units.impulse, 1, motion.loaded, units)
                                      : load_row("pulse", units.force, 1, motion.loaded, units)};
  if (!impulse) {
    const double decay = result.deck.pulse_decay;
    parameters.push_back(
        parameter("decay rate of the pulse", {.from = {"1/s"}}, result.corrected ? std::abs(decay) : decay));
  }
  Tables tables{impulse ? "TVIBI: response of a lathe spindle-workpiece system to an impulse"
                        : "TVIBE: response of a lathe spindle-workpiece system to an exponential pulse",
                model_tables(motion.structure, motion.modes, units, parameters)};
  tables.printed.push_back(peak_table(motion, units, result.corrected));
  return tables;
}

Tables tables_of(const Optimum& result, const Units& units) {
  const Motion& motion = result.motion;
  Tables tables{"OPTM: optimal design of a lathe spindle-workpiece system", {optimum_table(result, units)}};
  if (result.search) {
    Table vertices = design_table("final_complex", "The final complex", "vertex", units);
    for (int k = 0; k < vertex_count; ++k) {
      vertices.rows.push_back(design_row(k + 1, result.search->vertices[k], result.search->values[k], units));
    }
    tables.printed.push_back(std::move(vertices));
  }
  std::vector<Table> at_optimum = model_tables(motion.structure, motion.modes, units,
                                               {load_row("impulse", units.impulse, 1, motion.loaded, units)});
  at_optimum.push_back(peak_table(motion, units, result.corrected()));
  for (Table& table : at_optimum) {
    table.title += ", at the optimum";
    tables.printed.push_back(std::move(table));
  }
  Table evaluations = design_table("evaluations", "Every design that was evaluated", "evaluation", units);
  for (const Evaluation& evaluation : result.evaluations) {
    evaluations.rows.push_back(
        design_row(evaluations.rows.size() + 1, evaluation.design, evaluation.objective, units));
  }
  tables.unprinted.push_back(std::move(evaluations));
  return tables;
}

}  // namespace rotordeck::spindle
