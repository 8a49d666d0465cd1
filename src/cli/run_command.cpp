#include <unistd.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/deck_commands.hpp"
#include "engine/outputs.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

// Writes what the options ask for. In a stack, each job gets a page and a folder of its own.
class RunOutputs {
 public:
  RunOutputs(const Arguments& arguments, const Settings& settings, bool stacked)
      : arguments_(arguments), settings_(settings), stacked_(stacked) {
    if (arguments.text("json") == "-" && arguments.text("html") == "-") {
      throw UsageError("--json and --html cannot both go to standard output");
    }
    for (const char* option : {"json", "html"}) {
      if (const auto path = arguments.text(option)) protect_deck(arguments.operands.front(), *path);
    }
  }

  void write(const Job& job, const Solution& solution) {
    const Mode mode = settings_.request.mode;
    if (arguments_.text("json") != "-" && arguments_.text("html") != "-") {
      report::write_output(listing_of(job, solution, mode, settings_.carriage));
    }
    if (arguments_.has("json")) reports_.push_back(json_of(job, solution, mode));
    if (const auto path = arguments_.text("html"))
      report::write_file(page_path(*path, job), page_of(job, solution, mode));
    if (arguments_.has("csv")) {
      for (const report::Table& table : solution.tables())
        write_in("csv", job, table.name + ".csv", to_csv(table));
    }
    if (arguments_.has("out")) {
      for (const formats::TextFile& file : solution.files()) write_in("out", job, file.name, file.text);
    }
    for (const char* option : {"svg", "out"}) {
      if (!arguments_.has(option)) continue;
      for (const report::Figure& figure : solution.figures())
        write_in(option, job, figure.name + ".svg", figure.svg);
    }
  }

  void finish() const {
    if (!reports_.empty())
      report::write_file(*arguments_.text("json"), json_text(stacked_ ? reports_ : reports_.front()));
  }

 private:
  std::string page_path(const std::string& path, const Job& job) const {
    if (!stacked_ || path == "-") return path;
    std::filesystem::path page = path;
    return page.replace_extension("." + job.name + page.extension().string());
  }

  void write_in(std::string_view option, const Job& job, const std::string& name,
                std::string_view text) const {
    const std::string folder = *arguments_.text(option) + (stacked_ ? '/' + job.name : "");
    report::make_folder(folder);
    protect_deck(job.path, folder + '/' + name);
    report::write_file(folder + '/' + name, text);
  }

  const Arguments& arguments_;
  const Settings& settings_;
  bool stacked_;
  Json reports_ = Json::array();
};

int run_decks(const Arguments& arguments, bool files_here) {
  Settings settings = settings_from(arguments);
  settings.request.threads = arguments.integer("threads", 1, 1024).value_or(allowed_cores());
  const std::vector<formats::Source> sources = sources_of(arguments, settings);
  RunOutputs outputs(arguments, settings, sources.size() > 1);
  const int status = for_each_job(sources, settings, [&](const Job& job) {
    const std::unique_ptr<Solution> solution = solve(job, settings.request);
    try {
      outputs.write(job, *solution);
      for (const formats::TextFile& file :
           files_here ? solution->files() : std::vector<formats::TextFile>()) {
        report::write_file(file.name, file.text);
      }
    } catch (const NoResult&) {
      report::write_message(messages_of(job, *solution));  // whatever did get out must not pass without them
      throw;
    }
    report::write_message(messages_of(job, *solution));
    return solution->failure.empty() ? 0 : 1;
  });
  outputs.finish();
  return status;
}

// The present folder for a program that opened files by name, unless its deck comes down a pipe.
std::string default_deck(const Program& program) {
  const std::vector<formats::CardDescription> cards = program.format->describe();
  if (cards.empty() || cards.front().file.empty()) return "-";
  if (formats::load_jobs(".").front().named_file(cards.front().file)) return ".";
  std::error_code unknown;
  const bool piped = std::filesystem::is_fifo("/dev/stdin", unknown) ||
                     std::filesystem::is_regular_file("/dev/stdin", unknown);
  return piped ? "-" : ".";
}

}  // namespace

Command run_command() {
  return {"run", "DECK",
          "Runs a deck and prints its listing. DECK is a file, a folder of the original's files, or -.",
          joined({{{"json", "FILE", "the results as JSON; - prints them instead of the listing"},
                   {"html", "FILE", "one self-contained page, with plots"},
                   {"csv", "DIR", "a CSV file for each table"},
                   {"svg", "DIR", "an SVG file for each figure"},
                   {"out", "DIR", "the original's output files under their own names, and the figures"},
                   {"threads", "N", "at most so many threads; by default, the cores allowed"},
                   job_option},
                  running_options()}),
          [](const Arguments& arguments) { return run_decks(arguments, false); }};
}

int run_as(const Program& program, const std::vector<std::string>& words) {
  Arguments arguments = parse(run_command(), words);
  arguments.options.try_emplace("program", 1, std::string(program.id));
  if (arguments.operands.empty()) arguments.operands = {default_deck(program)};
  return run_decks(arguments, !arguments.has("out"));
}

}  // namespace rotordeck::cli
