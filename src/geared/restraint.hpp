// Finds the rigid motion, if there is one, that no bearing or mesh resists.
#pragma once

#include "formats/geared/route.hpp"
#include "geared/defects.hpp"

namespace rotordeck::geared {

// Throws FieldError, naming the line and the motion. The meshes must have their series.
void check_restraint(const Train& train, const Route& route, const Defects& defects);

}  // namespace rotordeck::geared
