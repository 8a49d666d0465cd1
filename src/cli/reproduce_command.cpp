#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/deck_commands.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"
#include "verify/reproduce/forms.hpp"

namespace rotordeck::cli {
namespace {

using verify::Statement;

int list_publications(const std::vector<Statement>& publications, const Arguments& arguments) {
  if (!arguments.options.empty())
    throw UsageError(fmt::format("--{} needs an author; `rotordeck reproduce` lists them",
                                 arguments.options.begin()->first));
  for (const Statement& publication : publications) report::write_output(contents_text(publication) + '\n');
  report::write_output("For instance: rotordeck reproduce reddy --table 3.2\n");
  return 0;
}

// By its author or its family, in any letter case.
Statement publication_named(const std::vector<Statement>& publications, const std::string& name) {
  std::vector<std::string> authors;
  for (const Statement& publication : publications) {
    for (const char* key : {"author", "family"}) {
      if (formats::upper(publication.own_text(key)) == formats::upper(name)) return publication;
    }
    authors.push_back(publication.own_text("author"));
  }
  throw UsageError(fmt::format("there is no publication by {}; the authors are {}", formats::quote(name),
                               formats::join(authors, ", ")));
}

// In the publication's order; all of them if the options name none.
std::vector<Statement> chosen_items(const Statement& publication, const Arguments& arguments) {
  const std::vector<Statement> items = publication.parts("items");
  std::vector<bool> chosen(items.size(), !arguments.has("table") && !arguments.has("figure"));
  for (const std::string_view kind : {"table", "figure"}) {
    for (const std::string& wanted : arguments.all(kind)) {
      std::vector<std::string> numbers;
      bool found = false;
      for (std::size_t i = 0; i < items.size(); ++i) {
        const verify::Item item = item_of(items[i]);
        if (item.is_figure != (kind == "figure")) continue;
        if (std::count(numbers.begin(), numbers.end(), item.number) == 0) numbers.push_back(item.number);
        if (item.answers_to(wanted)) chosen[i] = found = true;
      }
      if (found) continue;
      throw UsageError(fmt::format("{0} has no {1} {2}; the {1}s are {3}", publication.own_text("name"), kind,
                                   formats::quote(wanted), formats::join(numbers, ", ")));
    }
  }
  std::vector<Statement> result;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (chosen[i]) result.push_back(items[i]);
  }
  return result;
}

int reproduce(const Arguments& arguments) {
  if (arguments.operands.size() > 1) throw UsageError("reproduce takes one author");
  const Mode mode = settings_from(arguments).request.mode;
  verify::Runner runner(std::filesystem::path(verify::shipped_cases()).parent_path(), settings_of_words,
                        allowed_cores());
  const std::vector<Statement> publications = Statement::publications(runner);
  if (arguments.operands.empty()) return list_publications(publications, arguments);

  const Statement publication = publication_named(publications, arguments.operands.front());
  std::vector<verify::Exhibit> exhibits;
  for (const Statement& item : chosen_items(publication, arguments))
    exhibits.push_back(make_exhibit(item, mode));

  if (arguments.text("html") != "-") report::write_output(publication_text(publication, exhibits));
  if (const auto path = arguments.text("html"))
    report::write_file(*path, publication_page(publication, exhibits, mode));
  if (const auto folder = arguments.text("out")) {
    report::make_folder(*folder);
    for (const formats::TextFile& file : exhibit_files(exhibits))
      report::write_file(*folder + '/' + file.name, file.text);
  }
  return std::all_of(exhibits.begin(), exhibits.end(), [](const auto& exhibit) { return exhibit.holds(); })
             ? 0
             : 1;
}

}  // namespace

Command reproduce_command() {
  return {"reproduce",
          "[AUTHOR]",
          "Computes a publication's tables and figures afresh, in its own form. Alone, it lists them.",
          {{"table", "N", "only this table, by the publication's number", true},
           {"figure", "N", "only this figure", true},
           {"mode", "M", "historical (the default), or corrected to add the right figures"},
           {"html", "FILE", "one page, with the figures drawn"},
           {"out", "DIR", "a CSV file for each table, and SVG and CSV for each figure"}},
          reproduce};
}

}  // namespace rotordeck::cli
