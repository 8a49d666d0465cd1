// The search of corrected OPTM. Its objective is the largest of many response peaks, each smooth within an
// element. It is nearly flat for real bearings, with kinks and narrow minima where two peaks change places.
#pragma once

#include "spindle/complex_search.hpp"

namespace rotordeck::spindle {

// A deterministic multistart search:
// 1. Evaluate a coarse grid over the limits, and take its lowest nodes that are not neighbours.
// 2. From each, scan finely along one axis at a time, then descend by Subplex (Rowan, 1990).
// 3. From the lowest minima along the stiffness ratio, vary the positions and minimise over the ratio at
// each.
Design global_minimum(const DesignObjective& objective, const Design& lower, const Design& upper);

}  // namespace rotordeck::spindle
