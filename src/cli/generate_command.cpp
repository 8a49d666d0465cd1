#include "cli/generate_command.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/registry.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

std::vector<Command> listed_commands() {
  std::vector<Command> all = commands();
  std::erase_if(all, [](const Command& command) { return command.summary.empty(); });
  return all;
}

std::string long_form(const Option& option) {
  return fmt::format("--{}", option.name.substr(0, option.name.find(',')));
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";  // no leading dot or quote is taken for a request
  for (const char c : text) {
    escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '`' ? "\\(ga" : std::string(1, c);
  }
  return escaped;
}

std::string manual_entry(const Option& option) {
  const std::size_t comma = option.name.find(',');
  const std::string short_form =
      comma == option.name.npos ? "" : fmt::format("-{}, ", option.name.substr(comma + 1));
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(short_form + long_form(option)),
                     roff(option.value), roff(option.help), option.repeats ? " (may be repeated)" : "");
}

// The options that say how a deck is read and run are the same for many commands, and are explained once.
std::string manual_commands() {
  const std::vector<Option> shared = running_options();
  std::string text;
  for (const Command& command : listed_commands()) {
    text +=
        fmt::format(".SS \"{} {}\"\n{}\n", roff(command.name), roff(command.operands), roff(command.summary));
    std::vector<std::string> also;
    for (const Option& option : command.options) {
      const auto same = [&](const Option& one) { return one.name == option.name && one.help == option.help; };
      if (std::any_of(shared.begin(), shared.end(), same)) {
        also.push_back(long_form(option));
      } else if (!option.help.empty()) {
        text += manual_entry(option);
      }
    }
    if (also.size() == shared.size()) also = {"all"};
    if (!also.empty())
      text += fmt::format(".PP\nOf the DECK OPTIONS: {}.\n", roff(formats::join(also, ", ")));
  }
  text += ".SH DECK OPTIONS\n";
  for (const Option& option : shared) text += manual_entry(option);
  return text;
}

std::string manual_programs() {
  std::string text;
  for (const Program* program : programs()) {
    text += fmt::format(".TP\n.B {}\n{}\n", program->id, roff(program->summary));
  }
  return text;
}

// Branches of a shell `case` that set each command's options.
std::string completion_cases() {
  std::vector<std::string> cases;
  for (const Command& command : listed_commands()) {
    std::string options = "--help";
    for (const Option& option : command.options) options += ' ' + long_form(option);
    cases.push_back(fmt::format("{}) options='{}' ;;", command.name, options));
  }
  return formats::join(cases, "\n        ");
}

template <class Range>
std::string names_of(const Range& range, auto name) {
  std::vector<std::string> names;
  names.reserve(range.size());
  for (const auto& element : range) names.emplace_back(name(element));
  return formats::join(names, " ");
}

std::string notice_ids() {
  return names_of(families(), [](const Family& family) {
    return names_of(family.notices, [](const NoticeEntry& entry) { return entry.id; });
  });
}

std::string part_named(const std::string& name) {
  if (name == "COMMANDS")
    return names_of(listed_commands(), [](const Command& command) { return command.name; });
  if (name == "PROGRAMS") return names_of(programs(), [](const Program* program) { return program->id; });
  if (name == "NOTICES") return notice_ids();
  if (name == "MANUAL_COMMANDS") return manual_commands();
  if (name == "MANUAL_PROGRAMS") return manual_programs();
  if (name == "COMPLETION_CASES") return completion_cases();
  throw UsageError(
      fmt::format("there is no part {}; packaging/generate.cmake names them", formats::quote(name)));
}

int run_generate(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw UsageError("generate takes the name of one part");
  report::write_output(part_named(arguments.operands.front()));
  return 0;
}

}  // namespace

Command generate_command() {
  return {"generate", "PART", "", {}, run_generate};
}

}  // namespace rotordeck::cli
