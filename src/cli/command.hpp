// The command line, with Boost.Program_options kept behind it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/job.hpp"

namespace rotordeck::cli {

struct Option {
  std::string_view name;   // "jobs", or "jobs,j" with a short form
  std::string_view value;  // "N", or empty for a switch
  std::string_view help;
  bool repeats = false;

  std::string long_name() const { return std::string(name.substr(0, name.find(','))); }
};

struct Arguments {
  std::map<std::string, std::vector<std::string>, std::less<>> options{};  // by long name; a switch has ""
  std::vector<std::string> operands{};
  std::vector<std::string> words;  // all that followed the command's name, as typed

  bool has(std::string_view name) const { return options.contains(name); }
  std::optional<std::string> text(std::string_view name) const;
  std::optional<int> integer(std::string_view name, int lowest, int highest) const;  // throws UsageError
  std::vector<std::string> all(std::string_view name) const;
};

struct Command {
  std::string_view name;
  std::string_view operands;  // "DECK"
  std::string_view summary;
  std::vector<Option> options;
  int (*run)(const Arguments&) = nullptr;  // returns the exit status, or throws (see exit_status)
};

// Throws UsageError.
Arguments parse(const Command& command, const std::vector<std::string>& words);
std::string help(const Command& command);

// --program, --encoding, --strict and --set: how a deck is read.
std::vector<Option> reading_options();
// Those, --mode, --carriage and every program's own: how a deck is run.
std::vector<Option> running_options();
std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists);
// What these options say. Throws UsageError.
Settings settings_from(const Arguments& arguments);

// In the order of the help.
std::vector<Command> commands();

}  // namespace rotordeck::cli
