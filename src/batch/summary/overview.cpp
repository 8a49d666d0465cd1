#include "batch/summary/overview.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "batch/run/progress.hpp"
#include "batch/summary/plots.hpp"
#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "formats/text/strings.hpp"
#include "report/page.hpp"
#include "report/text_table.hpp"

namespace rotordeck::batch {
namespace {

using Rows = std::vector<const Row*>;

// The fields and quantities of rows that have the same program. A figure has a column for each of its units.
report::Table figures_table(const Study& study, const Rows& rows) {
  QuantityColumns columns(QuantityColumns::Split::by_key_and_unit);
  for (const Row* row : rows) columns.include(row->record);
  const bool all_ok =
      std::all_of(rows.begin(), rows.end(), [](const Row* row) { return row->record.status == Status::ok; });
  const bool named = study.fields().empty();

  report::Table table;
  if (named) table.columns.push_back({std::string(study.noun())});
  for (const report::Column& field : study.fields()) table.columns.push_back(field);
  for (const auto& column : columns.all()) table.columns.push_back({column.key, column.unit});
  if (!all_ok) table.columns.push_back({"status"});
  for (const Row* row : rows) {
    std::vector<report::Cell>& cells = table.rows.emplace_back();
    if (named) cells.emplace_back(row->record.name);
    for (const std::string& value : study.values(row->item)) cells.push_back(cell_from(value));
    for (report::Cell& cell : columns.cells(row->record)) cells.push_back(std::move(cell));
    if (!all_ok) cells.emplace_back(to_string(row->record.status));
  }
  return table;
}

std::string text_of(const report::Cell& cell) {
  if (cell.number() != nullptr) return report::readable(*cell.number());
  return cell.text() != nullptr ? *cell.text() : std::string();
}

report::Table on_its_side_if_wide(report::Table table) {
  constexpr std::size_t fitting_columns = 7;
  if (table.columns.size() <= fitting_columns || table.rows.size() >= fitting_columns) return table;
  const auto heading = [&](std::size_t i) { return label_of(table.columns[i]); };
  report::Table turned{.title = table.title, .columns = {{heading(0)}}};
  for (const auto& row : table.rows) turned.columns.push_back({text_of(row[0])});
  for (std::size_t i = 1; i < table.columns.size(); ++i) {
    std::vector<report::Cell>& cells = turned.rows.emplace_back(1, heading(i));
    for (const auto& row : table.rows) cells.push_back(row[i]);
  }
  return turned;
}

// The page if there is one, or else the listing or the JSON.
std::string link_to(const Record& record) {
  for (const std::string_view suffix : {".html", ".lst", ".json"}) {
    for (const Output& output : record.outputs) {
      if (output.suffix == suffix) return record.name + output.suffix;
    }
  }
  return {};
}

void add_faults(report::Page& page, const Study& study, const Survey& survey) {
  if (survey.first_faults.empty()) return;
  report::Table table{.title = "Not ok", .columns = {{std::string(study.noun())}, {"status"}, {"message"}}};
  std::vector<std::string> links;
  for (const Row& row : survey.first_faults) {
    const Record& record = row.record;
    table.rows.push_back({record.name, to_string(record.status), first_line(record.message)});
    links.push_back(link_to(record));
  }
  page.table(table, links);
}

void add_dangers(report::Page& page, const Study& study, const Survey& survey) {
  if (survey.dangers.count == 0) return;
  report::Table table{.title = "Dangers", .columns = {{std::string(study.noun())}, {"danger"}}};
  for (const auto& [name, text] : survey.dangers.first) table.rows.push_back({name, text});
  page.table(table);
}

void add_notices(report::Page& page, const Study& study, const Survey& survey) {
  if (survey.notices.empty()) return;
  page.heading("Notices");
  for (const Family& family : families()) {
    for (const NoticeEntry& entry : family.notices) {
      const auto found = survey.notices.find(std::string(entry.id));
      if (found == survey.notices.end()) continue;
      page.remark(entry.id, fmt::format("({}) {}", counted(found->second, study.noun()), entry.original),
                  report::Page::Tone::caution);
    }
  }
}

void add_figures(report::Page& page, const Study& study, const Survey& survey) {
  std::map<std::string, Rows> by_program;
  for (const Row& row : survey.first_rows) {
    if (!row.record.quantities.empty()) by_program[row.record.program].push_back(&row);
  }
  for (const auto& [program, rows] : by_program) {
    report::Table table = figures_table(study, rows);
    table.title = fmt::format("{}: {}", program, counted(rows.size(), study.noun()));
    table.columns.push_back({"notices"});
    std::vector<std::string> links;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      table.rows[i].emplace_back(notice_ids(rows[i]->record));
      links.push_back(link_to(rows[i]->record));
    }
    page.table(table, links);
  }
}

}  // namespace

std::string index_page(const Study& study, const Survey& survey, const std::vector<report::Figure>& plots) {
  const bool is_sweep = !study.fields().empty();
  report::Page page((is_sweep ? "Sweep of " : "Batch of ") + counted(survey.counts.total(), study.noun()),
                    fmt::format("{}{} mode, rotordeck {}", is_sweep ? study.deck(0) + ", " : "",
                                to_string(study.recipe().settings.request.mode), version()));
  std::vector<report::Page::Tile> tiles;
  for (std::size_t i = 0; i < status_names.size(); ++i) {
    const std::size_t count = survey.counts.of(static_cast<Status>(i));
    if (count > 0) tiles.push_back({std::string(status_names[i]), report::readable(count)});
  }
  page.tiles(tiles);
  if (!study.recipe().settings.request.corrected() && !survey.notices.empty()) {
    page.remark("historical mode",
                "These figures keep the originals' defects, which the notices at the end describe. --mode "
                "corrected gives the right ones.",
                report::Page::Tone::caution);
  }
  if (survey.counts.total() > Survey::most_rows) {
    page.paragraph(fmt::format("The tables stop after {}; summary.csv has them all.",
                               counted(Survey::most_rows, study.noun())));
  }
  add_dangers(page, study, survey);
  add_faults(page, study, survey);
  for (const report::Figure& plot : plots) page.figure(plot);
  add_figures(page, study, survey);
  add_notices(page, study, survey);
  return page.finish();
}

std::string sweep_table_text(const Study& study, const Survey& survey) {
  Rows rows;
  for (const Row& row : survey.first_rows) rows.push_back(&row);
  report::Table table = figures_table(study, rows);
  table.title = fmt::format("{}, {} mode", study.deck(0), to_string(study.recipe().settings.request.mode));
  return report::to_text(on_its_side_if_wide(std::move(table)));
}

std::string outdated_text(const Study& study, const Survey& survey) {
  std::string text;
  const auto add = [&](Status status, std::size_t count, std::string_view why) {
    if (count > 0) text += fmt::format("{}: {}: {}\n", to_string(status), counted(count, study.noun()), why);
  };
  add(Status::missing, survey.decks_changed, "changed since the run that the folder holds");
  add(Status::missing, survey.with_other_options,
      study.fields().empty() ? "in the folder, but run with other options or under another path"
                             : "in the folder, but run with other options or before the deck changed");
  for (const auto& [what, count] : survey.corrections)
    add(Status::superseded, count, what + "; run them again");
  return text;
}

std::string cautions_text(const Study& study, const Survey& survey) {
  std::vector<std::string> notices;
  notices.reserve(survey.notices.size());
  for (const auto& [id, count] : survey.notices)
    notices.push_back(fmt::format("{} ({})", id, report::readable(count)));
  std::string text;
  if (!notices.empty()) {
    text = "notices, which `rotordeck explain ID` describes:\n  " +
           formats::wrap(formats::join(notices, ", "), 2);
  }
  if (const auto& [count, first] = survey.warnings; count > 0) {
    text +=
        fmt::format("warnings: {}, such as {}\n", counted(count, study.noun()), first_line(first[0].text));
  }
  if (const auto& [count, first] = survey.dangers; count > 0) {
    text += fmt::format("{}{}, such as {}: {}\n", danger_tag, counted(count, study.noun()), first[0].name,
                        first_line(first[0].text));
  }
  return text;
}

std::string notice_ids(const Record& record) {
  std::string ids;
  for (const Notice& notice : record.notices) ids.append(ids.empty() ? "" : " ").append(notice.id);
  return ids;
}

std::string first_line(const std::string& text) {
  return text.substr(0, text.find('\n'));
}

}  // namespace rotordeck::batch
