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

int verify_cases(const Arguments& arguments) {
  std::vector<verify::Case> cases;
  for (const std::string& name :
       arguments.operands.empty() ? std::vector{verify::shipped_cases()} : arguments.operands) {
    for (verify::Case& one : verify::load_cases(folder_named(name))) cases.push_back(std::move(one));
  }
  const Command run = run_command();
  verify::rerun(
      cases, [&](const auto& words) { return settings_from(parse(run, words)); }, allowed_cores());

  using verify::Detail;
  const Detail detail = arguments.has("quiet") ? Detail::faults
                        : arguments.has("all") ? Detail::all
                                               : Detail::published;
  if (arguments.text("html") != "-") report::write_output(verify::summary_text(cases, detail));
  if (const auto page = arguments.text("html"))
    report::write_file(*page, verify::summary_page(cases, detail));
  return verify::all_hold(cases) ? 0 : 1;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "[FOLDER|FAMILY...]",
          "Reruns cases, by default the shipped ones, and prints published beside computed.",
          {{"html", "FILE", "the same tables as a page"},
           {"all", "", "also list the recomputed figures, which were never published"},
           {"quiet,q", "", "only the counts, and figures that are off"}},
          verify_cases};
}

}  // namespace rotordeck::cli
