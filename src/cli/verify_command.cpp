#include <filesystem>

#include "cli/deck_commands.hpp"
#include "report/files.hpp"
#include "verify/compare.hpp"
#include "verify/summary.hpp"

namespace rotordeck::cli {
namespace {

// A name that is no path here may be a shipped family or case.
std::string folder_named(const std::string& name) {
  std::error_code absent;
  if (std::filesystem::exists(name, absent) || name.starts_with('/') || name.starts_with('.')) return name;
  const std::string shipped = verify::shipped_cases() + '/' + name;
  return std::filesystem::exists(shipped, absent) ? shipped : name;
}

// The tables of the publications whose cases are the whole of `folder`, or a whole folder in it. The cases
// bring their statements with them, so a user's own folder has none.
void add_published_tables(const std::string& folder, std::vector<verify::PublishedTables>& publications) {
  namespace fs = std::filesystem;
  const fs::path given = fs::canonical(folder);
  const fs::path decks = given.filename() == "testdecks" ? given : given.parent_path();
  if (decks.filename() != "testdecks" ||
      !fs::is_directory(decks.parent_path() / "reference_outputs/publications"))
    return;
  verify::Runner runner(decks.parent_path(), settings_of_words, allowed_cores());
  for (const verify::Statement& publication : verify::Statement::publications(runner)) {
    const fs::path family = decks / publication.own_text("family");
    if (family == given || (decks == given && fs::is_directory(family)))
      publications.push_back(verify::published_tables_of(publication));
  }
}

int verify_cases(const Arguments& arguments) {
  verify::Verification verification;
  for (const std::string& name :
       arguments.operands.empty() ? std::vector{verify::shipped_cases()} : arguments.operands) {
    const std::string folder = folder_named(name);
    for (verify::Case& one : verify::load_cases(folder)) verification.cases.push_back(std::move(one));
    add_published_tables(folder, verification.publications);
  }
  verify::rerun(verification.cases, settings_of_words, allowed_cores());

  using verify::Detail;
  const Detail detail = arguments.has("quiet")       ? Detail::counts
                        : arguments.has("all")       ? Detail::all
                        : arguments.operands.empty() ? Detail::line_per_table
                                                     : Detail::published;
  if (arguments.text("html") != "-") report::write_output(verify::summary_text(verification, detail));
  if (const auto page = arguments.text("html"))
    report::write_file(*page, verify::summary_page(verification, detail));
  return verification.holds() ? 0 : 1;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "[FOLDER|FAMILY...]",
          "Reruns cases and sets published beside computed. Alone, it sums up all the shipped ones.",
          {{"html", "FILE", "the tables as a page"},
           {"all", "", "list every figure, the recomputed ones included"},
           {"quiet,q", "", "only the counts, and figures that are off"}},
          verify_cases};
}

}  // namespace rotordeck::cli
