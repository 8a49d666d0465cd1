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
