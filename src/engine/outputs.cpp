#include "engine/outputs.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "engine/registry.hpp"
#include "formats/text/strings.hpp"
#include "report/page.hpp"

namespace rotordeck {
namespace {

using Tone = report::Page::Tone;

// The JSON library would write a NaN as null, which means "none" here.
void require_finite(const Json& node) {
  if (node.is_number_float()) finite_result(node.get<double>());
  if (!node.is_structured()) return;
  for (const Json& child : node) require_finite(child);
}

void add_summary(report::Page& page, const Job& job, const Solution& solution, Mode mode) {
  if (!solution.failure.empty()) page.remark("incomplete", solution.failure, Tone::fault);
  if (!solution.danger.empty()) page.remark("danger", solution.danger, Tone::fault);
  if (mode == Mode::historical && job.program->has_original && !solution.notices.empty()) {
    page.remark("historical mode",
                "These are the original program's figures, with its defects. Read the notices below before "
                "you rely on them; --mode corrected gives the right ones.",
                Tone::caution);
  }
  std::vector<report::Page::Tile> tiles;
  for (const Headline& headline : solution.headlines()) {
    tiles.push_back({headline.label, headline.value ? report::readable(*headline.value) : "none",
                     headline.value ? headline.unit : ""});
  }
  page.tiles(tiles);
}

void add_notices(report::Page& page, const Job& job, const Solution& solution) {
  if (solution.notices.empty() && job.document.diagnostics.empty()) return;
  page.heading("Notices");
  for (const Notice& notice : solution.notices) page.remark(notice.id, notice.message, Tone::caution);
  for (const formats::Diagnostic& warning : job.document.diagnostics) {
    page.remark(to_string(warning.place),
                (warning.field.empty() ? "" : warning.field + ": ") + warning.message, Tone::plain);
  }
}

}  // namespace

std::string listing_of(const Job& job, const Solution& solution, Mode mode, report::Carriage carriage) {
  report::Printer printer;
  if (mode == Mode::corrected && job.program->has_original) {
    printer.line(fmt::format("ROTORDECK CORRECTED MODE: THESE ARE NOT THE FIGURES THAT {} PRINTED",
                             formats::upper(job.program->id)));
  }
  solution.print(printer);
  return printer.text(carriage);
}

Json json_of(const Job& job, const Solution& solution, Mode mode) {
  Json json = {{"program", job.program->id}, {"mode", to_string(mode)}, {"version", version()}};
  if (!job.name.empty()) json["job"] = job.name;
  if (!job.document.title.empty()) json["title"] = job.document.title;
  json["notices"] = Json::array();
  for (const Notice& notice : solution.notices)
    json["notices"].push_back({{"id", notice.id}, {"message", notice.message}});
  for (const formats::Diagnostic& warning : job.document.diagnostics) {
    json["warnings"].push_back(
        {{"place", to_string(warning.place)}, {"field", warning.field}, {"message", warning.message}});
  }
  if (!solution.failure.empty()) json["failure"] = solution.failure;
  if (!solution.danger.empty()) json["danger"] = solution.danger;
  json["results"] = solution.results();
  require_finite(json["results"]);
  return json;
}

std::string json_text(const Json& tree, int indent) {
  return tree.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string page_of(const Job& job, const Solution& solution, Mode mode) {
  const Program& program = *job.program;
  const std::string what = fmt::format("{}: {}", formats::upper(program.id), program.summary);
  const bool titled = !job.document.title.empty();
  report::Page page(
      titled ? job.document.title : what,
      fmt::format("{}{}{}rotordeck {}", titled ? what + " \u00b7 " : "",
                  program.has_original ? fmt::format("{} mode \u00b7 ", to_string(mode)) : "",
                  program.has_original ? fmt::format("{} \u00b7 ", family_of(program).publication) : "",
                  version()));
  add_summary(page, job, solution, mode);
  const std::vector<report::Table> tables = solution.tables();
  for (const report::Table& table : tables) {
    if (table.leading) page.table(table);
  }
  add_notices(page, job, solution);
  const std::vector<report::Figure> figures = solution.figures();
  if (!figures.empty()) page.heading("Figures");
  for (const report::Figure& figure : figures) page.figure(figure);
  page.heading("Tables and listing");
  for (const report::Table& table : tables) {
    if (!table.leading) page.folded_table(table);
  }
  page.folded_text("Listing", listing_of(job, solution, mode, report::Carriage::form_feeds));
  return page.finish();
}

std::string messages_of(const Job& job, const Solution& solution) {
  std::string text;
  for (const formats::Diagnostic& warning : job.document.diagnostics) text += to_string(warning);
  const std::string prefix = job.name.empty() ? "" : job.name + ": ";
  for (const Notice& notice : solution.notices)
    text += fmt::format("{}notice [{}]: {}\n", prefix, notice.id, notice.message);
  if (!solution.danger.empty()) text += fmt::format("{}DANGER: {}\n", prefix, solution.danger);
  if (!solution.failure.empty()) text += fmt::format("{}error: {}\n", prefix, solution.failure);
  return text;
}

}  // namespace rotordeck
