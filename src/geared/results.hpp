// The results as JSON; docs/geared.md lists the keys.
#pragma once

#include <vector>

#include "formats/json.hpp"
#include "geared/analysis.hpp"

namespace rotordeck::geared {

// Either argument may be null. With both, the results are under "gms" and "grs".
// Throws NoResult if they would be too large to hold.
Json results_of(const std::vector<MeshStiffness>* meshes, const Vibration* vibration);

}  // namespace rotordeck::geared
