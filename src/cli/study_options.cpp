#include "cli/study_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "batch/run/pool.hpp"
#include "batch/run/progress.hpp"
#include "batch/summary/overview.hpp"
#include "batch/summary/summary.hpp"
#include "formats/deck/field_path.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

constexpr std::size_t most_workers = 4096;

// How many jobs a file stacks is not known until it is opened.
std::string work_text(const batch::Study& study, const batch::Shard& shard) {
  const std::vector<batch::Portion> portions = shard.portions(study.size());
  if (study.fields().empty() && !std::ranges::all_of(portions, &batch::Portion::is_whole)) {
    return "its share of " + batch::counted(portions.size(), "file");
  }
  return batch::counted(std::ranges::count(portions, 0U, &batch::Portion::first), study.noun());
}

batch::RunResult run_and_report(batch::Study& study, const batch::Folder& folder,
                                const batch::Journal& journal, const batch::RunOptions& options) {
  const std::size_t count = options.shard.count;
  const std::string shard = count > 1 ? fmt::format("shard {}/{}: ", options.shard.index, count) : "";
  const auto say = [&](const std::string& line) {
    if (!options.quiet) report::write_message(shard + line + '\n');
  };
  say(fmt::format("{} to do, {} at a time", work_text(study, options.shard), options.workers));
  batch::RunResult result = batch::run_shard(study, folder, journal, options);
  if (result.kept > 0) {
    say(fmt::format("{} run, {} kept from before", report::readable(result.counts.total() - result.kept),
                    report::readable(result.kept)));
  }
  if (count > 1 || !options.summary_follows) say(result.counts.text(study.noun()));
  return result;
}

}  // namespace

std::vector<Option> study_options(const std::vector<Option>& own) {
  const std::vector<Option> common = {
      {"json", "", "also writes NAME.json for each"},
      {"html", "", "also writes NAME.html for each, and index.html"},
      {"csv", "", "also writes each one's tables, in NAME.files/"},
      {"svg", "", "also writes each one's figures, in NAME.files/"},
      {"files", "", "also writes the original's output files, in NAME.files/"},
      {"index", "", "also writes the summary as a page, index.html"},
      {"jobs,j", "N", "runs N at a time; by default, one for each core that is allowed"},
      {"timeout", "SECONDS", "gives up on any one after this long"},
      {"shard", "I/N", "runs only the Ith of N shares, counted from 1"},
      {"no-merge", "", "leaves the summary to a later --merge"},
      {"merge", "", "runs nothing; writes the summary of what the shards have done"},
      {"quiet,q", "", "tells only of faults"}};
  return joined({own, common, running_options()});
}

batch::Recipe recipe_from(const Arguments& arguments) {
  batch::Recipe recipe{.settings = settings_from(arguments),
                       .products = {.json = arguments.has("json"),
                                    .page = arguments.has("html"),
                                    .tables = arguments.has("csv"),
                                    .figures = arguments.has("svg"),
                                    .original_files = arguments.has("files")}};
  for (const std::string& spelt : arguments.all("result")) {
    const std::string name = formats::canonical_field(spelt);
    if (name.empty()) throw UsageError("--result needs the name of a result, such as modes[0].rpm");
    if (std::count(recipe.results.begin(), recipe.results.end(), name) == 0) recipe.results.push_back(name);
  }
  return recipe;
}

std::optional<std::size_t> count_option(const Arguments& arguments, std::string_view name,
                                        std::size_t highest) {
  const auto text = arguments.text(name);
  if (!text) return std::nullopt;
  const double number = parse_number(*text).value_or(0);
  if (number < 1 || number > static_cast<double>(highest) || number != std::floor(number)) {
    throw UsageError(fmt::format("--{} {}: expected a whole number from 1 to {}", name, *text, highest));
  }
  return static_cast<std::size_t>(number);
}

batch::RunOptions run_options_from(const Arguments& arguments) {
  batch::RunOptions options{.quiet = arguments.has("quiet"), .summary_follows = !arguments.has("no-merge")};
  options.workers = count_option(arguments, "jobs", most_workers).value_or(allowed_cores());
  if (const auto shard = arguments.text("shard")) options.shard = batch::Shard::parse(*shard);
  if (const auto timeout = arguments.text("timeout")) {
    options.timeout = parse_number(*timeout).value_or(0);
    if (options.timeout <= 0)
      throw UsageError(fmt::format("--timeout {}: expected seconds, above 0", *timeout));
  }
  if (arguments.has("merge") && (arguments.has("shard") || arguments.has("no-merge"))) {
    throw UsageError("--merge gathers all shards, and goes with neither --shard nor --no-merge");
  }
  return options;
}

bool wants_index(const Arguments& arguments) {
  return arguments.has("index") || arguments.has("html");
}

StudyEnd run_study(batch::Study& study, const batch::Folder& folder, const Arguments& arguments) {
  const batch::RunOptions options = run_options_from(arguments);
  const bool runs = !arguments.has("merge");
  const batch::Journal journal(folder, runs ? options.shard.name() : "merge");

  StudyEnd end;
  const batch::RunResult run = runs ? run_and_report(study, folder, journal, options) : batch::RunResult();
  end.status = run.counts.all_ok() ? 0 : 1;  // only this shard's own decks count
  if (!options.summary_follows) return end;
  if (arguments.has("out")) study.look_again();  // a table that is only printed is not worth losing
  end.survey = batch::merge(study, folder, journal, wants_index(arguments), options.workers, run.seen);
  const int whole = report_survey(study, *end.survey, options.quiet);
  if (options.shard.count == 1) end.status = std::max(end.status, whole);
  return end;
}

int report_survey(const batch::Study& study, const batch::Survey& survey, bool quiet) {
  if (!quiet) report::write_message(batch::cautions_text(study, survey));
  report::write_message(batch::outdated_text(study, survey));
  if (!quiet) report::write_message(survey.counts.text(study.noun()) + '\n');
  for (const std::string& complaint : survey.unknown_results)
    report::write_message("error: " + complaint + '\n');
  if (!survey.unknown_results.empty()) return 2;
  return survey.counts.all_ok() ? 0 : 1;
}

int stoppable(const std::function<int()>& command) {
  try {
    return command();
  } catch (const batch::Interrupted& stop) {
    report::write_message("stopped; with the same --out, the same command resumes\n");
    std::raise(stop.signal());
    return 1;
  }
}

}  // namespace rotordeck::cli
