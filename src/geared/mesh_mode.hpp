// The mode in which two gears vibrate on the stiffness of their teeth, and its damping.
#pragma once

#include "formats/geared/topology.hpp"

namespace rotordeck::geared {

// Its frequency in rad/s, from the mean stiffness and the disks at the gears, as if those were free. A gear
// without a disk counts as the lightest disk of its line. Zero if neither line has a disk.
double mesh_mode(const Train& train, const Topology& topology, std::size_t mesh);

// Damps each mesh by a dashpot in lb s/in, or else by a fraction of critical damping. Throws FieldError.
void add_mesh_damping(Train& train, double ratio, double dashpot);

}  // namespace rotordeck::geared
