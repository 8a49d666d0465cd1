// The pictures of the HTML page.
#pragma once

#include <vector>

#include "report/svg.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"
#include "spindle/units.hpp"

namespace rotordeck::spindle {

std::vector<report::Figure> figures_of(const FreeVibration& result, const Units& units);
std::vector<report::Figure> figures_of(const ForcedResponse& result, const Units& units);
std::vector<report::Figure> figures_of(const Optimum& result, const Units& units);

}  // namespace rotordeck::spindle
