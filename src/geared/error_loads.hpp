// The loads of a gear error press the gears apart along the line of action, and so balance. In a unit 9 that
// the original wrote, five of the six are reversed: all but the torque on the driver.
#pragma once

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

// For the errors at multiples of tooth passing, and for the unit errors that the others are scaled from.
bool tooth_error_loads_reversed(const MeshSeries& series);
bool unit_error_loads_reversed(const MeshSeries& series);

// Mends whichever of the two are reversed.
void balance_error_loads(MeshSeries& series);

}  // namespace rotordeck::geared
