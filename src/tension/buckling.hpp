#pragma once

#include <string>

#include "formats/tension/deck.hpp"
#include "program/request.hpp"
#include "tension/beam.hpp"

namespace rotordeck::tension {

// If the shaft buckles and `mode` can therefore give nothing, a message with the least tension that would
// hold it straight; otherwise empty. The original's series never notices, but its sine modes have no
// frequency.
std::string buckling(const Beam& beam, const Shaft& shaft, Mode mode);

}  // namespace rotordeck::tension
