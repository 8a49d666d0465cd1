// The files that the originals wrote, under their names and with their headings, misspellings included.
#pragma once

#include <vector>

#include "formats/text/source.hpp"
#include "spindle/forced_response.hpp"
#include "spindle/free_vibration.hpp"
#include "spindle/optimum.hpp"

namespace rotordeck::spindle {

std::vector<formats::TextFile> files_of(const FreeVibration& result);
std::vector<formats::TextFile> files_of(const ForcedResponse& result);
std::vector<formats::TextFile> files_of(const Optimum& result);

}  // namespace rotordeck::spindle
