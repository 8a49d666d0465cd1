#include "cli/deck_commands.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <new>

#include "engine/registry.hpp"
#include "formats/limits.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"
#include "verify/cases.hpp"

namespace rotordeck::cli {
namespace {

// Questions go to standard error, so that the listing can be redirected.
formats::Terminal terminal() {
  const auto ask = [](std::string_view prompt) -> std::optional<std::string> {
    report::write_message(fmt::format("{}{}? ", formats::trim_right(prompt), prompt.empty() ? "" : " "));
    std::string answer;
    for (int c = 0; (c = std::getchar()) != '\n';) {
      if (c == EOF) return answer.empty() ? std::nullopt : std::optional(answer);
      if (c != '\r' && answer.size() < formats::limits::line_length) answer += static_cast<char>(c);
    }
    return answer;
  };
  const auto say = [](std::string_view text) {
    report::write_message(fmt::format("{}{}", text, text.ends_with('\n') ? "" : "\n"));
  };
  return {ask, say};
}

}  // namespace

Settings settings_of_words(const std::vector<std::string>& words) {
  return settings_from(parse(run_command(), words));
}

Arguments with_case_opened(const Command& command, Arguments arguments) {
  std::error_code absent;
  if (arguments.operands.size() != 1 || arguments.operands.front().empty() ||
      !std::filesystem::is_regular_file(arguments.operands.front() + "/case.json", absent)) {
    return arguments;
  }
  const verify::Case opened = verify::describe_case(arguments.operands.front());
  arguments.operands = {opened.deck};
  arguments.options.try_emplace("program", 1, std::string(opened.program->id));
  // Its corrected_args are left out: they hold `verify` to the original's method, and are not the right
  // answer. Only options that say how to run: a case that came from elsewhere must not name files to write.
  const Arguments own = parse({.name = "a case", .operands = "", .summary = "", .options = running_options()},
                              opened.arguments);
  for (const Option& option : command.options) {
    const std::string name = option.long_name();
    if (!own.has(name) || (arguments.has(name) && !option.repeats)) continue;
    // A deck in another form has no place for a program's own options; only a rotor model takes them in.
    if (command.name == "convert" && name == "diameters" && arguments.text("to") != "rotor") continue;
    std::vector<std::string>& values = arguments.options[name];
    const std::vector<std::string> first = own.all(name);
    values.insert(values.begin(), first.begin(), first.end());
  }
  return arguments;
}

std::vector<formats::Source> sources_of(const Arguments& arguments, const Settings& settings) {
  if (arguments.operands.size() != 1) {
    throw UsageError(arguments.operands.empty() ? "name a deck: a file, a folder, or - for standard input"
                                                : "name one deck; `rotordeck batch` runs many");
  }
  const std::string& path = arguments.operands.front();
  if (path == "-" && ::isatty(STDIN_FILENO) != 0 && !settings.program.empty() &&
      program_named(settings.program).format->interactive()) {
    return {{.path = "<terminal>", .terminal = terminal()}};
  }
  std::vector<formats::Source> sources = formats::load_jobs(path, settings.source);
  if (const auto wanted = arguments.text("job")) {
    std::erase_if(sources, [&](const formats::Source& source) {
      return formats::upper(source.job) != formats::upper(*wanted);
    });
    if (sources.empty())
      throw UsageError(fmt::format("--job: {} has no job named {}", path, formats::quote(*wanted)));
  }
  return sources;
}

int for_each_job(const std::vector<formats::Source>& sources, const Settings& settings,
                 const std::function<int(const Job&)>& use) {
  int status = 0;
  for (const formats::Source& source : sources) {
    try {
      status = std::max(status, use(read_job(source, settings)));
    } catch (const std::exception& error) {
      if (sources.size() > 1)
        report::write_message(fmt::format("{}: in the job {}:\n", source.path, source.job));
      status = std::max(status, report_error(error));
    }
  }
  return status;
}

void protect_deck(const std::string& deck, const std::string& path) {
  std::error_code absent;
  if (path != "-" && std::filesystem::is_regular_file(path, absent) &&
      std::filesystem::equivalent(deck, path, absent)) {
    throw UsageError(fmt::format("{} is the deck itself, and would be lost; name another file", path));
  }
}

int report_error(const std::exception& error) {
  const bool placed = dynamic_cast<const DeckError*>(&error) != nullptr;
  const bool memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  report::write_message(fmt::format("{}{}\n", placed ? "" : "rotordeck: error: ",
                                    memory ? "there is not enough memory for this deck" : error.what()));
  return exit_status(error);
}

}  // namespace rotordeck::cli
