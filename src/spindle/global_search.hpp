// The search of corrected OPTM. Its objective is the highest of many crests, each smooth within an element:
// nearly flat for real bearings, with ridges and pits where a later crest overtakes the first.
#pragma once

#include "spindle/complex_search.hpp"

namespace rotordeck::spindle {

// The lowest point found by a grid over the limits, then from each of its lowest regions fine scans along
// the axes and a descent, and last a walk along the deepest valleys. It depends on nothing but its arguments,
// and repeats exactly.
Design global_minimum(const DesignObjective& objective, const Design& lower, const Design& upper);

}  // namespace rotordeck::spindle
