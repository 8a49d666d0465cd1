// What `audit` concludes from the two runs of a deck.
#pragma once

#include <string>
#include <vector>

#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"
#include "spindle/units.hpp"

namespace rotordeck::spindle {

using Verdict = std::vector<std::string>;

Verdict verdict_on(const FreeVibration& historical, const FreeVibration& corrected, const Units& units);
Verdict verdict_on(const ForcedResponse& historical, const ForcedResponse& corrected, const Units& units);
Verdict verdict_on(const Optimum& historical, const Optimum& corrected, const Units& units);

}  // namespace rotordeck::spindle
