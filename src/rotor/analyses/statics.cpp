#include "rotor/analyses/statics.hpp"

#include <algorithm>
#include <cmath>

#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/solvers/static_solution.hpp"

namespace rotordeck::rotor {
namespace {

std::vector<double> steady_loads(const System& system, const std::vector<Force>& forces, double gravity) {
  const Freedoms& freedoms = system.freedoms;
  std::vector<double> loads(freedoms.size());
  for (int i = 0; i < std::ssize(system.spans); ++i) {
    const auto& mass = system.spans[i].mass;
    for (int row = 0; row < 4; ++row)
      loads[freedoms.in_span(i, Direction::y, row)] += -gravity * (mass[row][0] + mass[row][2]);
  }
  for (const Force& force : forces) {
    const int node = system.mesh_nodes[force.node];
    loads[freedoms.at(node, Direction::x)] += force.x;
    loads[freedoms.at(node, Direction::y)] += force.y;
  }
  for (const Support& support : system.supports) {
    if (const auto& pedestal = support.bearing.pedestal)
      loads[support.pedestal + 1] = -gravity * pedestal->mass;
  }
  return loads;
}

// The seals keep their places in the list, and carry nothing.
Rotor with_idle_seals(Rotor rotor) {
  for (Bearing& bearing : rotor.bearings) {
    if (bearing.seal) bearing = {.node = bearing.node, .table = {Coefficients{}}, .seal = true};
  }
  return rotor;
}

}  // namespace

System static_system(const Run& run, const StaticRequest& request) {
  const Rotor rotor = bending_part(has_designs(run.model.rotor) ? on_rigid_bearings(run) : run.model.rotor);
  return assemble_divided(request.with_seals ? rotor : with_idle_seals(rotor), run.divisions);
}

Sag static_sag(const System& system, const std::vector<Force>& forces, const StaticRequest& request) {
  const StaticSolution solution =
      solve_static(system, request.speed, steady_loads(system, forces, request.gravity));
  const std::vector<double>& motion = solution.displacements;
  Sag sag;
  for (int node = 0; node < system.nodes(); ++node) {
    const auto along = [&](Direction direction) { return motion[system.freedoms.at(node, direction)]; };
    sag.nodes.push_back({.x = along(Direction::x),
                         .y = along(Direction::y),
                         .x_slope = along(Direction::x_slope),
                         .y_slope = along(Direction::y_slope)});
  }
  for (int i = 0; i < std::ssize(system.supports); ++i) {
    const Support& support = system.supports[i];
    const std::array<double, 2>& load = solution.support_loads[i];
    Sag::Reaction reaction{.force = {0 - load[0], 0 - load[1]}};
    if (const auto& pedestal = support.bearing.pedestal) {
      // The mount carries the bearing's load and the pedestal's own weight.
      const auto& mount = pedestal->mount.stiffness;
      const double x = motion[support.pedestal];
      const double y = motion[support.pedestal + 1];
      reaction = {.force = {0 - (mount[0] * x + mount[1] * y),
                            0 - (mount[2] * x + mount[3] * y) - request.gravity * pedestal->mass},
                  .pedestal = {x, y}};
    }
    sag.reactions.push_back(reaction);
  }
  return sag;
}

StaticAnalysis::StaticAnalysis(const AnalysisKeys& keys, const Rotor& rotor) {
  double tabulated = 0;  // the lowest speed that every table covers
  for (const Bearing& bearing : rotor.bearings) {
    if (!bearing.speeds.empty())
      tabulated = std::max(tabulated, bearing.speeds.front() / std::abs(rotor.ratio_at(bearing.node)));
  }
  request = {.gravity = keys.get("gravity"),
             .speed = keys.find("speed").value_or(tabulated),
             .with_seals = keys.find<bool>("seals").value_or(true)};
}

void StaticAnalysis::solve(const Run& run, unsigned) {
  const Rotor& rotor = run.model.rotor;
  const System system = static_system(run, request);
  held = system.restrained(request.speed);
  if (!held) return;
  instability.diverges = buckles(system, speeds());
  result = static_sag(system, rotor.forces, request);
}

}  // namespace rotordeck::rotor
