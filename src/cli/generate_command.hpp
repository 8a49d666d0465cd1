#pragma once

#include "cli/command.hpp"

namespace rotordeck::cli {

// Hidden. Installation asks the program for its manual page, its completion and the names of its links,
// so that they cannot fall behind the commands.
Command generate_command();

}  // namespace rotordeck::cli
