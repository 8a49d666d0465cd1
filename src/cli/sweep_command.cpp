#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>

#include "batch/run/progress.hpp"
#include "batch/study/sweep_study.hpp"
#include "batch/summary/overview.hpp"
#include "cli/batch_commands.hpp"
#include "cli/study_options.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

// With --out, a longer table is left to summary.csv.
constexpr std::size_t most_rows_beside_folder = 100;

class ScratchFolder {
 public:
  ScratchFolder() : path_(std::filesystem::temp_directory_path() / "rotordeck-XXXXXX") {
    if (::mkdtemp(path_.data()) == nullptr) batch::throw_system_error("make the folder", path_);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

batch::Variants variants_from(const Arguments& arguments) {
  batch::Variants variants;
  if (const auto table = arguments.text("variants")) variants.add_table(formats::read_csv(*table), *table);
  for (const std::string& axis : arguments.all("vary")) variants.add_range_or_list(axis);
  if (variants.fields().empty()) {
    throw UsageError(
        "sweep needs --vary FIELD=FROM:TO:COUNT, --vary FIELD=a,b,c or --variants FILE; "
        "`rotordeck check DECK` shows the fields");
  }
  return variants;
}

void refuse_what_needs_a_folder(const Arguments& arguments, const batch::Study& study) {
  for (const char* name :
       {"listings", "json", "html", "csv", "svg", "files", "index", "shard", "merge", "no-merge"}) {
    if (arguments.has(name)) throw UsageError(fmt::format("--{} needs --out DIR", name));
  }
  if (study.size() > batch::Survey::most_rows) {
    throw UsageError(fmt::format("a sweep of more than {} needs --out DIR",
                                 batch::counted(batch::Survey::most_rows, study.noun())));
  }
}

int run_sweep(const Arguments& arguments) {
  const auto study = sweep_study(arguments);
  const auto out = arguments.text("out");
  if (!out) refuse_what_needs_a_folder(arguments, *study);
  return stoppable([&] {
    std::optional<ScratchFolder> scratch;
    const batch::Folder folder(out ? *out : scratch.emplace().path());
    const auto [status, survey] = run_study(*study, folder, arguments);
    const bool prints = !out || (study->size() <= most_rows_beside_folder && !arguments.has("quiet"));
    if (survey && prints) report::write_output(batch::sweep_table_text(*study, *survey));
    return status;
  });
}

}  // namespace

std::unique_ptr<batch::Study> sweep_study(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw UsageError("sweep takes one deck");
  batch::Recipe recipe = recipe_from(arguments);
  recipe.products.listing = arguments.has("listings");
  recipe.headlines = recipe.results.empty();
  return std::make_unique<batch::SweepStudy>(std::move(recipe), arguments.operands.front(),
                                             variants_from(arguments));
}

Command sweep_command() {
  return {"sweep", "DECK", "Varies fields of a deck, and gathers the results in a table and a plot.",
          study_options(
              {{"vary", "FIELD=VALUES", "FROM:TO:COUNT or a,b,c; several make a grid", true},
               {"variants", "FILE", "a CSV file with a column for each field and a row for each variant"},
               {"result", "NAME", "such as modes[*].rpm; by default, the headline figures", true},
               {"out,o", "DIR", "the folder for summary.csv, summary.jsonl and plot.svg"},
               {"listings", "", "also writes NAME.lst for each variant"}}),
          run_sweep};
}

}  // namespace rotordeck::cli
