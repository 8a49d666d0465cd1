// Regroups the figures that `verify` checked into the tables of Reddy (1984).
#pragma once

#include <span>
#include <vector>

#include "program/program.hpp"

namespace rotordeck::spindle {

// A figure's place comes from its source, such as "Table 4.1, diameter 2.0 in, joint 3".
// Figures with other sources, and tables with no figure, are left out.
std::vector<report::Table> published_tables(std::span<const CheckedFigure> figures);

}  // namespace rotordeck::spindle
