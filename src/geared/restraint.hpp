// Finds the rigid motion, if there is one, that no bearing or mesh resists.
#pragma once

#include <vector>

#include "formats/geared/topology.hpp"
#include "geared/defects.hpp"

namespace rotordeck::geared {

// True if corrected mode needs its datum, because no bearing holds a line in torsion.
bool has_datum(const Train& train, const Topology& topology, const Defects& defects);

// Each line's rotation as line 1 turns by one radian with no tooth or bearing strained. Empty if it cannot.
std::vector<double> free_rolling(const Train& train, const Topology& topology, const Defects& defects);

// Throws FieldError, naming the line and the motion. The meshes must have their series.
void check_restraint(const Train& train, const Topology& topology, const Defects& defects);

}  // namespace rotordeck::geared
