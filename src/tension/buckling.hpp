#pragma once

#include <string>

#include "formats/tension/deck.hpp"
#include "program/request.hpp"
#include "tension/beam.hpp"

namespace rotordeck::tension {

// If the shaft buckles and `mode` can therefore give nothing, a message with the least tension that would
// hold it straight; otherwise empty. Historical mode refuses only a PINNED shaft, whose sine modes then
// have no frequency; the original's series does not detect buckling.
std::string buckling(const Beam& beam, const Shaft& shaft, Mode mode);

}  // namespace rotordeck::tension
