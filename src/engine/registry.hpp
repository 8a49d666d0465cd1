// Every program that rotordeck knows.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "program/program.hpp"

namespace rotordeck {

std::span<const Family> families();
std::vector<const Program*> programs();

// In any letter case. Null if there is none.
const Program* find_program(std::string_view id);
// Throws UsageError, with the programs' names, if there is none.
const Program& program_named(std::string_view id);

const Family& family_of(const Program& program);

}  // namespace rotordeck
