// The command lines that make the same runs, for a user to vary.
#pragma once

#include <string>
#include <vector>

#include "verify/reproduce/runs.hpp"

namespace rotordeck::verify {

struct CommandLine {
  std::string text;                            // for a POSIX shell
  std::vector<std::pair<Run, Readings>> runs;  // that it makes
};

// Runs of one deck that form a grid become one `sweep`. `listed` says that the listing shows the figures,
// so that `run` need not be asked for JSON.
std::vector<CommandLine> command_lines(const RunLog& log, bool listed, Runner& runner);

}  // namespace rotordeck::verify
