#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "engine/outputs.hpp"
#include "formats/text/strings.hpp"
#include "verify/reproduce/forms.hpp"

namespace rotordeck::verify {
namespace {

// "Table 5.2(a)" as "table-5-2-a".
std::string file_stem(std::string label) {
  for (char& c : label)
    c = formats::is_letter(c) || formats::is_digit(c) ? static_cast<char>(std::tolower(c)) : ' ';
  const std::vector<std::string_view> words = formats::words(label);
  return formats::join({words.begin(), words.end()}, "-");
}

report::Cell number_or_blank(double value) {
  return std::isfinite(value) ? report::Cell(value) : report::Cell();
}

// A record for each cell, since the blocks of one table may have different columns.
std::string cells_csv(const std::vector<Block>& blocks) {
  report::Table table{
      .columns = {{"block"}, {"row"}, {"column"}, {"published"}, {"computed"}, {"corrected"}, {"mark"}}};
  for (const Block& block : blocks) {
    for (const Block::Row& row : block.rows) {
      for (std::size_t i = 0; i < row.entries.size(); ++i) {
        const Entry& entry = row.entries[i];
        if (entry.published.empty() && entry.computed.empty()) continue;
        std::string heading = block.headings[i].group + ' ' + block.headings[i].text;
        std::replace(heading.begin(), heading.end(), '\n', ' ');
        std::string published = entry.published;
        std::replace(published.begin(), published.end(), 'D', 'E');
        std::replace(published.begin(), published.end(), ' ', '+');
        table.rows.push_back({block.title, formats::join(row.labels, " "), formats::trim(heading),
                              parse_number(published), number_or_blank(entry.computed_value),
                              number_or_blank(entry.corrected_value), entry.mark});
      }
    }
  }
  return to_csv(table);
}

std::string curves_csv(const report::Plot& plot) {
  report::Table table{.columns = {{"curve"}, {plot.x.label}, {plot.y.label}}};
  for (const report::Series& series : plot.series) {
    for (std::size_t i = 0; i < series.x.size(); ++i)
      table.rows.push_back({series.label, number_or_blank(series.x[i]), number_or_blank(series.y[i])});
  }
  return to_csv(table);
}

// Each command with the results that were read of its runs, in the deck's units.
Json commands_json(const Exhibit& exhibit) {
  Json commands = Json::array();
  for (const CommandLine& command : exhibit.commands) {
    Json& entry = commands.emplace_back();
    entry["command"] = command.text;
    for (const auto& [run, readings] : command.runs) {
      Json& made = entry["runs"].emplace_back();
      made["set"] = Json::object();
      made["results"] = Json::object();
      for (const auto& [field, value] : run.changes) made["set"][field] = parse_number(value).value_or(0);
      for (const auto& [field, value] : readings.results) made["results"][field] = value;
    }
  }
  return commands;
}

}  // namespace

std::vector<formats::TextFile> exhibit_files(const std::vector<Exhibit>& exhibits) {
  std::vector<formats::TextFile> files;
  Json commands = Json::object();
  for (const Exhibit& exhibit : exhibits) {
    const auto name = [&](std::size_t index, std::string_view extension) {
      return fmt::format("{}{}.{}", file_stem(exhibit.item.label), index == 0 ? "" : "-corrected", extension);
    };
    if (!exhibit.blocks.empty()) files.push_back({name(0, "csv"), cells_csv(exhibit.blocks)});
    if (!exhibit.deck.empty()) files.push_back({name(0, "txt"), exhibit.deck});
    for (std::size_t i = 0; i < exhibit.plots.size(); ++i) {
      files.push_back({name(i, "svg"), draw(exhibit.plots[i]).svg});
      files.push_back({name(i, "csv"), curves_csv(exhibit.plots[i])});
    }
    for (std::size_t i = 0; i < exhibit.drawings.size(); ++i)
      files.push_back({name(i, "svg"), exhibit.drawings[i].svg});
    if (!exhibit.commands.empty()) commands[exhibit.item.label] = commands_json(exhibit);
  }
  files.push_back({"commands.json", json_text(commands)});
  return files;
}

}  // namespace rotordeck::verify
