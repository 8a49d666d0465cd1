#include <fmt/core.h>

#include <algorithm>
#include <csignal>

#include "cli/deck_commands.hpp"
#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

std::string overview() {
  std::string text =
      "rotordeck reruns the card decks of historical shaft and rotor programs.\n\nusage: rotordeck COMMAND "
      "[OPTIONS] ...\n\n";
  for (const Command& command : commands()) {
    if (!command.summary.empty())
      text += fmt::format("  {:<11}{}", command.name, formats::wrap(command.summary, 13, 110));
  }
  return text +
         "\n`rotordeck COMMAND --help` lists a command's options. A program's name also serves as a "
         "command,\n"
         "and behaves as that program did: `rotordeck shaft1 < deck`.\n"
         "Exit status: 0 done, 1 no result, 2 a bad deck or command line.\n";
}

int print(std::string_view text) {
  report::write_output(text);
  return 0;
}

bool asks_for_help(const std::vector<std::string>& words) {
  const auto end = std::find(words.begin(), words.end(), "--");
  return std::any_of(words.begin(), end,
                     [](const std::string& word) { return word == "--help" || word == "-h"; });
}

int dispatch(std::string_view called_as, std::vector<std::string> words) {
  if (words.size() == 1 && words[0] == "--version") return print(fmt::format("rotordeck {}\n", version()));
  std::string name(called_as.substr(called_as.rfind('/') + 1));
  if (find_program(name) == nullptr) {
    if (words.size() == 2 && words[0] == "help") words = {words[1], "--help"};
    if (words.empty()) {
      report::write_message(overview());
      return 2;
    }
    name = words.front();
    words.erase(words.begin());
    if (name == "help" || asks_for_help({name})) return print(overview());
  }
  if (!asks_for_help(words)) {  // a run need not wait for the table of every command's options
    if (name == "run") {
      const Command run = run_command();
      return run.run(with_case_opened(run, parse(run, words)));
    }
    if (const Program* program = find_program(name)) return run_as(*program, words);
  }
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name)
      return asks_for_help(words) ? print(help(command)) : command.run(parse(command, words));
    names.emplace_back(command.name);
  }
  if (find_program(name) != nullptr) return print(help(run_command()));
  const std::string near = formats::suggestion(name, names);
  throw UsageError(fmt::format("there is no command {}; {}", formats::quote(name),
                               near.empty() ? "see `rotordeck --help`" : near));
}

}  // namespace
}  // namespace rotordeck::cli

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then a failed write, like a full disk
  try {
    return rotordeck::cli::dispatch(argc > 0 ? argv[0] : "", {argv + std::min(argc, 1), argv + argc});
  } catch (const std::exception& error) {
    return rotordeck::cli::report_error(error);
  }
}
