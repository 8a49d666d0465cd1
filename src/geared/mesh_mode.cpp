#include "geared/mesh_mode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/errors.hpp"
#include "geared/mesh_stiffness.hpp"

namespace rotordeck::geared {
namespace {

struct GearInertia {
  double mass = 0;
  double polar = 0;
};

// Of the disks at the gear, with no length of shaft between.
GearInertia inertia_at_gear(const Train& train, const std::vector<LineElement>& elements,
                            std::size_t position) {
  const auto is_shaft = [&](std::size_t k) {
    return elements[k].part == Part::shaft && train.shafts[elements[k].index].length > 0;
  };
  while (position > 0 && !is_shaft(position - 1)) --position;
  GearInertia inertia;
  for (; position < elements.size() && !is_shaft(position); ++position) {
    if (elements[position].part != Part::disk) continue;
    inertia.mass += train.disks[elements[position].index].mass;
    inertia.polar += train.disks[elements[position].index].polar_inertia();
  }
  return inertia;
}

GearInertia lightest_disk(const Train& train, const std::vector<LineElement>& elements) {
  GearInertia lightest;
  for (const LineElement& element : elements) {
    if (element.part != Part::disk) continue;
    const Disk& disk = train.disks[element.index];
    if (disk.polar_inertia() > 0 && (lightest.polar == 0 || disk.polar_inertia() < lightest.polar))
      lightest = {.mass = disk.mass, .polar = disk.polar_inertia()};
  }
  return lightest;
}

// 2 sqrt(k m), with m the two gears' polar inertias as masses in series on the line of action.
double critical_damping(const Train& train, const Topology& topology, std::size_t index) {
  const Mesh& mesh = train.meshes[index];
  const MeshTable& mean = mesh.series[0];
  double omega_squared = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    const int line = mesh.sides[side].line;
    const double inertia =
        inertia_at_gear(train, topology.lines[line - 1], topology.gear_positions[index][side]).polar;
    if (inertia == 0) {
      throw FieldError(
          formats::indexed("meshes", index),
          fmt::format("--mesh-damping needs the inertia of both gears, but line {} has no disk at "
                      "mesh {}; add one, or use --mesh-dashpot",
                      line, index + 1));
    }
    omega_squared += mean[3 * side + 2].stiffness[3 * side + 2] / inertia;
  }
  return 2 * line_stiffness(mean) / std::sqrt(omega_squared);
}

}  // namespace

double mesh_mode(const Train& train, const Topology& topology, std::size_t mesh) {
  const MeshTable& mean = train.meshes[mesh].series[0];
  double omega_squared = 0;
  for (std::size_t side = 0; side < 2; ++side) {
    const auto& elements = topology.lines[train.meshes[mesh].sides[side].line - 1];
    GearInertia inertia = inertia_at_gear(train, elements, topology.gear_positions[mesh][side]);
    if (inertia.mass == 0) inertia = lightest_disk(train, elements);
    if (inertia.mass > 0) omega_squared += line_stiffness(mean) / inertia.mass;
    if (inertia.polar > 0) omega_squared += mean[3 * side + 2].stiffness[3 * side + 2] / inertia.polar;
  }
  return std::sqrt(std::max(omega_squared, 0.0));
}

void add_mesh_damping(Train& train, double ratio, double dashpot) {
  if (ratio == 0 && dashpot == 0) return;
  const Topology topology = topology_of(train);
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    Mesh& mesh = train.meshes[m];
    mesh.damping = dashpot > 0 ? dashpot : ratio * critical_damping(train, topology, m);
    if (std::isfinite(mesh.damping) && line_stiffness(mesh.series[0]) > 0) continue;
    throw FieldError(formats::indexed("meshes", m),
                     fmt::format("mesh {} cannot be damped: it has no positive mean stiffness", m + 1));
  }
}

}  // namespace rotordeck::geared
