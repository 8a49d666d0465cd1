// The commands that run many decks, and what they share.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "batch/study/study.hpp"
#include "cli/command.hpp"

namespace rotordeck::cli {

Command batch_command();
Command sweep_command();
Command submit_command();

// What each command's arguments ask to be run. Both throw DeckError or UsageError.
std::unique_ptr<batch::Study> batch_study(const Arguments& arguments, const std::string& out);
std::unique_ptr<batch::Study> sweep_study(const Arguments& arguments);

}  // namespace rotordeck::cli
