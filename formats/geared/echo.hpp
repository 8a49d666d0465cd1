// GRD's prompts, and its echo of the data under them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

// The heading of a group of answers, from 1 to 12.
std::string_view prompt(std::size_t group);

inline constexpr std::string_view menu_prompt =
    "\nINDICATE BY NO. (1/2/3)\n"
    "     (1)  INPUT DATA IS FINE - EXIT ROUTINE,\n"
    "     (2)  LOOK AT INPUT DATA, OR\n"
    "     (3)  CHANGE INPUT\n";

// Plain lines, with no carriage control.
std::string echo(const Train& train);

}  // namespace rotordeck::geared
