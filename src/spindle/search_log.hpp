// OPTM's log, VER3.DAT, with carriage control in column one.
#pragma once

#include <string>

#include "spindle/optimum.hpp"

namespace rotordeck::spindle {

// In corrected mode there is no complex, and the log holds only the data and the optimum.
std::string search_log(const Optimum& result);

}  // namespace rotordeck::spindle
