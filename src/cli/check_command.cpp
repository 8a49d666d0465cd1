#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "cli/deck_commands.hpp"
#include "engine/outputs.hpp"
#include "formats/deck/field_path.hpp"
#include "report/files.hpp"
#include "report/text_table.hpp"

namespace rotordeck::cli {
namespace {

// Line and columns, and the file too where the deck has several.
std::string short_place(const Job& job, const formats::Place& place) {
  if (!place.line) return {};
  std::string text = to_string(place);
  if (text.size() > job.path.size() && text.starts_with(job.path))
    text.erase(0, job.path.size() + (job.path.ends_with('/') ? 0 : 1));
  return text;
}

report::Table values_of(const Job& job) {
  std::unordered_map<std::string_view, const formats::FieldPlace*> places;
  for (const formats::FieldPlace& field : job.document.fields) places[field.name] = &field;
  report::Table table{.columns = {{"field"}, {"value"}, {"unit"}, {"line:columns"}}};
  formats::for_each_field(
      job.program->format->to_tree(job.document), [&](const std::string& name, const Json& value) {
        const auto found = places.find(name);
        const formats::FieldPlace field = found == places.end() ? formats::FieldPlace() : *found->second;
        std::string text = value.is_number()       ? fmt::format("{}", value.get<double>())
                           : value.is_structured() ? "none\n"
                                                   : json_text(value, -1);
        if (text.ends_with('\n')) text.pop_back();
        table.rows.push_back({name, std::move(text), field.unit, short_place(job, field.place)});
      });
  return table;
}

int check(const Arguments& arguments) {
  const Settings settings = settings_from(arguments);
  return for_each_job(sources_of(arguments, settings), settings, [&](const Job& job) {
    validate(job, settings.request);
    for (const formats::Diagnostic& warning : job.document.diagnostics)
      report::write_message(to_string(warning));
    std::string text = fmt::format("{}{}: a valid {} deck\n", job.path,
                                   job.name.empty() ? "" : ", job " + job.name, job.program->id);
    if (!job.document.title.empty()) text += "title: " + job.document.title + '\n';
    report::write_output(arguments.has("quiet") ? text : text + to_text(values_of(job)));
    return 0;
  });
}

}  // namespace

Command check_command() {
  return {"check", "DECK", "Reads and validates a deck, and shows each value as it was understood.",
          joined({{{"quiet,q", "", "only the verdict and the faults"}, job_option}, running_options()}),
          check};
}

}  // namespace rotordeck::cli
