#include <fmt/core.h>

#include "batch/run/progress.hpp"
#include "batch/study/deck_study.hpp"
#include "cli/batch_commands.hpp"
#include "cli/study_options.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

int run_batch(const Arguments& arguments) {
  const auto out = arguments.text("out");
  if (!out) throw UsageError("batch needs --out DIR, the folder for its outputs");
  const batch::Folder folder(*out);
  const auto study = batch_study(arguments, *out);
  return stoppable([&] { return run_study(*study, folder, arguments).status; });
}

}  // namespace

std::unique_ptr<batch::Study> batch_study(const Arguments& arguments, const std::string& out) {
  batch::Recipe recipe = recipe_from(arguments);
  const auto& [listing, json, page, tables, figures, original_files] = recipe.products;
  if (arguments.has("summary-only") && (json || page || tables || figures || original_files)) {
    throw UsageError(
        "--summary-only writes no file for each deck; add figures with --result, a page with --index");
  }
  recipe.products.listing = !arguments.has("summary-only");

  std::vector<std::string> operands = arguments.operands;
  for (const std::string& list : arguments.all("list")) {
    for (std::string& path : batch::read_list(list)) operands.push_back(std::move(path));
  }
  if (operands.empty()) throw UsageError("batch needs decks: name files or folders, or a --list of them");
  auto [decks, passed_over, strays] = batch::find_decks(operands, out);
  if (passed_over > 0 && !arguments.has("quiet")) {
    report::write_message(fmt::format(
        "passed over {} named like no deck (*.lst, README, *.csv that is no station table, and so on)\n",
        batch::counted(passed_over, "file")));
  }
  if (!strays.empty() && !arguments.has("quiet")) {
    report::write_message(fmt::format("passed over {} beside a deck's named files, such as {}\n",
                                      batch::counted(strays.size(), "file"), strays.front()));
  }
  if (decks.empty()) throw UsageError("there are no decks in " + operands.front());
  return std::make_unique<batch::DeckStudy>(std::move(recipe), std::move(decks), out);
}

Command batch_command() {
  return {
      "batch", "--out DIR DECK|FOLDER...", "Runs many decks on all cores. The same command again resumes.",
      study_options({{"out,o", "DIR", "the folder for NAME.lst, summary.csv and summary.jsonl"},
                     {"list", "FILE", "more decks or folders, one on each line; - is standard input", true},
                     {"result", "NAME", "adds a result, such as modes[0].rpm, to the summary", true},
                     {"summary-only", "", "writes no file for each deck"}}),
      run_batch};
}

}  // namespace rotordeck::cli
