// Reddy's lathe-spindle programs: fviba, fvibc, tvibi, tvibe and optm. See docs/spindle.md.
#pragma once

#include <string_view>

#include "program/program.hpp"
#include "spindle/model.hpp"

namespace rotordeck::spindle {

Family family();

// The machine that a deck of one of these programs describes, free of the original's defects.
// For optm it is the built-in lathe at the start of the search.
Model corrected_model(std::string_view program, const formats::Document& document);

}  // namespace rotordeck::spindle
