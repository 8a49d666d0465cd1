// The report on standard output. The originals printed none, so it follows the thesis's tables.
#pragma once

#include "spindle/tables.hpp"

namespace rotordeck::spindle {

void print_listing(report::Printer& printer, const Report& report, const std::vector<Headline>& headlines);

}  // namespace rotordeck::spindle
