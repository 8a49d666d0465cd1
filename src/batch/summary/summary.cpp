#include "batch/summary/summary.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "batch/summary/overview.hpp"
#include "batch/summary/plots.hpp"
#include "engine/outputs.hpp"
#include "numerics/parallel.hpp"

namespace rotordeck::batch {
namespace {

void append(std::vector<report::Cell>& cells, const std::vector<report::Cell>& more) {
  cells.insert(cells.end(), more.begin(), more.end());
}

std::string csv_heading(const Study& study, const Survey& survey) {
  std::vector<std::string> names = {"name", "deck", "program", "mode", "status"};
  const std::vector<std::string> last = {"notices", "warnings", "message"};
  const auto add = [&](const std::string& prefix, const std::string& name) {
    const bool taken =
        std::count(names.begin(), names.end(), name) + std::count(last.begin(), last.end(), name) > 0;
    names.push_back(taken ? prefix + name : name);
  };
  for (const report::Column& field : study.fields()) add("fields.", field.name);
  for (const auto& column : survey.columns.all()) add("results.", column.key);
  names.insert(names.end(), last.begin(), last.end());
  // Last, so that a script that counts columns finds the others where they have always been.
  for (const auto& column : survey.columns.all()) {
    if (!column.unit.empty()) names.push_back("units." + column.key);
  }
  return report::csv_record({names.begin(), names.end()});
}

std::string csv_row(const Study& study, const Survey& survey, const Row& row) {
  const Record& record = row.record;
  std::vector<report::Cell> cells = {record.name, record.deck, record.program,
                                     to_string(study.recipe().settings.request.mode),
                                     to_string(record.status)};
  for (const std::string& value : study.values(row.item)) cells.push_back(cell_from(value));
  append(cells, survey.columns.cells(record));
  append(cells, {notice_ids(record), record.warnings.size(), first_line(record.message)});
  append(cells, survey.columns.unit_cells(record));
  return report::csv_record(cells);
}

Json json_of_cell(const report::Cell& cell) {
  if (cell.number() != nullptr) return *cell.number();
  if (cell.text() != nullptr) return *cell.text();
  return nullptr;
}

// An ordered object copies its members whenever it grows.
Json object_for(std::size_t members) {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(members);
  return object;
}

std::string json_row(const Study& study, const Row& row) {
  const Record& record = row.record;
  Json line = object_for(13);
  line["name"] = record.name;
  line["deck"] = record.deck;
  line["program"] = record.program.empty() ? Json() : Json(record.program);
  line["mode"] = to_string(study.recipe().settings.request.mode);
  line["version"] = record.version;
  line["status"] = to_string(record.status);

  const std::vector<report::Column> fields = study.fields();
  const std::vector<std::string> values = study.values(row.item);
  for (std::size_t i = 0; i < fields.size(); ++i)
    line["fields"][fields[i].name] = json_of_cell(cell_from(values[i]));

  Json& figures = line["figures"] = object_for(record.quantities.size());
  for (const Quantity& quantity : record.quantities) figures[quantity.key] = json_of_cell(quantity.value);
  Json& units = line["units"] = object_for(record.quantities.size());
  for (const Quantity& quantity : record.quantities) {
    if (!quantity.unit.empty()) units[quantity.key] = quantity.unit;
  }
  Json& notices = line["notices"] = Json::array();
  for (const Notice& notice : record.notices) {
    Json& entry = notices.emplace_back(object_for(2));
    entry["id"] = notice.id;
    entry["message"] = notice.message;
  }
  if (!record.warnings.empty()) line["warnings"] = record.warnings;
  if (!record.message.empty()) line["message"] = record.message;
  return json_text(line, -1);
}

void write_summary(Merge& merging, const std::string& name, std::string_view text) {
  StagedFile file = merging.summary(name);
  file.append(text);
  file.commit();
}

}  // namespace

Survey merge(Study& study, const Folder& folder, const Journal& journal, bool with_index, unsigned threads,
             const std::vector<Sighting>& seen) {
  Merge merging(folder, journal);
  const std::vector<Sighting> jobs = look_at_decks(study, merging.ledger(), seen);
  StagedFile csv = merging.summary("summary.csv");
  StagedFile lines = merging.summary("summary.jsonl");
  Survey survey;
  std::vector<report::Figure> figures;
  const auto write_table = [&] {
    survey = take_survey(study, merging.ledger(), jobs);
    SweepPlots plots(study, survey);
    csv.append(csv_heading(study, survey));
    for_each_row(study, merging.ledger(), jobs, [&](const Row& row) {
      csv.append(csv_row(study, survey, row));
      plots.add(row);
    });
    figures = plots.draw();
  };
  const auto write_lines = [&] {
    for_each_row(study, merging.ledger(), jobs, [&](const Row& row) { lines.append(json_row(study, row)); });
  };
  // On one core, merging would be a tenth of a batch of quick decks on two.
  const std::array<std::function<void()>, 3> steps = {[&] { merging.save_ledger(); }, write_table,
                                                      write_lines};
  numerics::parallel_for(steps.size(), threads, [&](std::size_t step) { steps.at(step)(); });
  csv.commit();
  lines.commit();

  for (const report::Figure& figure : figures) write_summary(merging, figure.name + ".svg", figure.svg);
  if (with_index) write_summary(merging, "index.html", index_page(study, survey, figures));
  merging.finish();
  return survey;
}

}  // namespace rotordeck::batch
