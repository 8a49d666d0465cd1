// The keys under `results` in the JSON report, always in the deck's units.
#pragma once

#include "formats/json.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"

namespace rotordeck::spindle {

Json json_of(const FreeVibration& result);
Json json_of(const ForcedResponse& result);
Json json_of(const Optimum& result);

}  // namespace rotordeck::spindle
