#include "rotor/statics.hpp"

#include <cmath>

#include "formats/errors.hpp"
#include "rotor/dynamic_stiffness.hpp"

namespace rotordeck::rotor {
namespace {

std::vector<Lanes> shaft_loads(const System& system, const std::vector<Force>& forces, double gravity) {
  std::vector<Lanes> loads(system.freedoms);
  for (std::size_t i = 0; i < system.spans.size(); ++i) {
    const auto& mass = system.spans[i].mass;
    for (int row = 0; row < 4; ++row) {
      loads[node_freedoms * (i + row / 2) + along_y + row % 2] +=
          all_lanes(-gravity * (mass[row][0] + mass[row][2]));
    }
  }
  for (const Force& force : forces) {
    loads[node_freedoms * force.node + along_x] += all_lanes(force.x);
    loads[node_freedoms * force.node + along_y] += all_lanes(force.y);
  }
  return loads;
}

}  // namespace

Sag static_sag(const System& system, const std::vector<Force>& forces, const StaticRequest& request) {
  std::vector<Lanes> motion = shaft_loads(system, forces, request.gravity);
  for (const Support& support : system.supports) {
    if (const auto& pedestal = support.bearing.pedestal) {
      motion[support.pedestal + 1] = all_lanes(-request.gravity * pedestal->mass);
    }
  }
  DynamicStiffness<Lanes> stiffness(system);
  stiffness.factorise({}, all_lanes(request.speed));
  stiffness.solve(motion);
  for (const Lanes& entry : motion) {
    if (!std::isfinite(entry[0]))
      throw NoResult("the stiffness is singular: the bearings do not hold the rotor");
  }

  Sag sag{std::vector<std::array<double, node_freedoms>>(system.nodes())};
  for (int i = 0; i < node_freedoms * system.nodes(); ++i)
    sag.nodes[i / node_freedoms][i % node_freedoms] = motion[i][0] + 0.0;
  for (int i = 0; i < std::ssize(system.supports); ++i) {
    const Support& support = system.supports[i];
    const std::array<Lanes, 2> load = stiffness.load(i, motion);
    Sag::Reaction reaction{{0 - load[0][0], 0 - load[1][0]}};
    if (const auto& pedestal = support.bearing.pedestal) {
      // The mount carries the bearing's load and the pedestal's own weight.
      const auto& mount = pedestal->mount.stiffness;
      const double x = motion[support.pedestal][0] + 0.0;
      const double y = motion[support.pedestal + 1][0] + 0.0;
      reaction = {{0 - (mount[0] * x + mount[1] * y),
                   0 - (mount[2] * x + mount[3] * y) - request.gravity * pedestal->mass},
                  {x, y}};
    }
    sag.reactions.push_back(reaction);
  }
  return sag;
}

}  // namespace rotordeck::rotor
