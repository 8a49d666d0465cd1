// The line-printer report: every table in fixed columns, under its names and units.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/text/strings.hpp"
#include "rotor/report.hpp"

namespace rotordeck::rotor {
namespace {

using report::Table;

// One format for a whole column, so that its points line up.
std::string column_format(const Table& table, std::size_t column) {
  const report::Column& heading = table.columns[column];
  if (heading.name == "log_dec" || heading.name == "forward_share") return "{:.4f}";
  if (heading.name == "amplification") return "{:.2f}";
  if (heading.unit == "deg" || heading.unit == "%") return "{:.1f}";
  double largest = 0;
  bool whole = heading.unit.empty();
  for (const auto& row : table.rows) {
    if (const double* number = row[column].number()) {
      largest = std::max(largest, std::abs(*number));
      whole = whole && *number == std::floor(*number);
    }
  }
  if (whole || largest == 0) return "{:.0f}";
  if (largest >= 1e7 || largest < 1e-3) return "{:.4E}";
  return fmt::format("{{:.{}f}}", std::max(1, 5 - static_cast<int>(std::floor(std::log10(largest)))));
}

std::string cell_text(const report::Cell& cell, const std::string& format) {
  if (cell.text() != nullptr) return *cell.text();
  if (cell.number() == nullptr) return {};
  if (!std::isfinite(*cell.number()))
    throw NoResult("a result is not finite: the deck's values are out of range");
  const std::string text = fmt::format(fmt::runtime(format), *cell.number());
  return text.front() == '-' && !formats::contains_any(text, "123456789") ? text.substr(1) : text;
}

// A user's text must not steer the printer.
std::string printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

// Appends a column to each line: its name, its unit, then its cells. An empty column is left out.
void add_column(const Table& table, std::size_t column, std::vector<std::string>& lines) {
  const report::Column& heading = table.columns[column];
  const std::string format = column_format(table, column);
  std::vector<std::string> texts{formats::upper(heading.name), ""};
  std::replace(texts[0].begin(), texts[0].end(), '_', ' ');
  bool numeric = false;
  std::size_t width = 0;
  for (const auto& row : table.rows) {
    texts.push_back(printable(cell_text(row[column], format)));
    numeric = numeric || row[column].number() != nullptr;
    width = std::max(width, texts.back().size());
  }
  if (width == 0) return;
  if (numeric) texts[1] = heading.unit.empty() ? "-" : heading.unit;
  width = std::max({width, texts[0].size(), texts[1].size()});
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string padding(width - texts[i].size(), ' ');
    lines[i] += "  " + (numeric ? padding + texts[i] : texts[i] + padding);
  }
}

void print_table(const Table& table, report::Printer& printer) {
  printer.line();
  printer.line(formats::upper(table.title));
  if (!table.rows.empty()) {
    std::vector<std::string> lines(table.rows.size() + 2);
    for (std::size_t column = 0; column < table.columns.size(); ++column) add_column(table, column, lines);
    printer.line();
    for (const std::string& line : lines) printer.line(formats::trim_right(line));
  }
  if (table.note.empty()) return;
  std::string note = formats::wrap(table.note, 2);
  note.pop_back();
  printer.line();
  printer.line("  " + note);
}

}  // namespace

void print_listing(const Results& results, report::Printer& printer) {
  printer.line("ROTOR - LATERAL DYNAMICS OF A ROTOR ON LINEAR BEARINGS");
  if (!results.model.title.empty()) printer.line(printable(results.model.title));
  for (const Table& table : model_tables(results)) print_table(table, printer);
  const std::vector<Table> tables = result_tables(results);
  if (!tables.empty()) printer.write("1H1,'RESULTS'");
  for (const Table& table : tables) print_table(table, printer);
}

}  // namespace rotordeck::rotor
