#include "spindle/listing.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text/strings.hpp"

namespace rotordeck::spindle {
namespace {

constexpr std::size_t note_width = 78;
constexpr std::string_view indent = "  ";
constexpr std::string_view gutter = "   ";

std::string capitals(std::string text) {
  std::replace(text.begin(), text.end(), '_', ' ');
  return formats::upper(text);
}

// Seven digits, as the thesis prints; a modulus or a stiffness in pounds is written out.
std::string figure(double number) {
  return number >= 1e7 && number < 1e9 ? fmt::format("{:.0f}", number) : fmt::format("{:.7g}", number + 0.0);
}

// With the decimal points in line.
std::vector<std::string> cell_texts(const report::Table& table, std::size_t column) {
  std::vector<std::string> texts;
  std::size_t point = 0;
  const auto whole_part = [](const std::string& text) {
    return std::min(text.find_first_of(".e"), text.size());
  };
  for (const std::vector<report::Cell>& row : table.rows) {
    const double* number = row[column].number();
    const std::string* text = row[column].text();
    texts.push_back(number ? figure(*number) : text ? *text : "");
    if (number) point = std::max(point, whole_part(texts.back()));
  }
  for (std::size_t i = 0; i < texts.size(); ++i) {
    if (table.rows[i][column].number()) texts[i].insert(0, point - whole_part(texts[i]), ' ');
  }
  return texts;
}

void print_line(report::Printer& printer, std::string_view text) {
  printer.line(fmt::format("{}{}", indent, formats::trim_right(text)));
}

void print_table(report::Printer& printer, const report::Table& table) {
  constexpr std::size_t names = 0, units = 1, first_row = 2;
  std::vector<std::string> lines(first_row + table.rows.size());
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const auto& [name, unit] = table.columns[column];
    std::vector<std::string> texts = cell_texts(table, column);
    texts.insert(texts.begin(), {capitals(name), unit.empty() ? "" : "(" + unit + ")"});
    std::size_t width = 0;
    for (const std::string& text : texts) width = std::max(width, text.size());
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i] += fmt::format("{:<{}}{}", texts[i], width, gutter);
  }
  const std::string rule(lines[names].size() - gutter.size(), '-');

  printer.line();
  printer.line(capitals(table.title));
  print_line(printer, rule);
  print_line(printer, lines[names]);
  if (lines[units].find('(') != std::string::npos) print_line(printer, lines[units]);
  print_line(printer, rule);
  for (std::size_t i = first_row; i < lines.size(); ++i) print_line(printer, lines[i]);
  print_line(printer, rule);
  const std::string note = formats::wrap(table.note, 0, note_width);
  for (const std::string_view line : formats::split(note, '\n')) {
    if (!line.empty()) print_line(printer, line);
  }
}

}  // namespace

void print_listing(report::Printer& printer, const Report& report, const std::vector<Headline>& headlines) {
  printer.line(capitals(report.title));
  for (const report::Table& table : report.printed) print_table(printer, table);
  report::Table summary{"summary", "Summary", {{"result"}, {"value"}, {"unit"}}};
  for (const Headline& headline : headlines) {
    summary.rows.push_back(
        {headline.label, headline.value ? report::Cell(*headline.value) : "none", headline.unit});
  }
  print_table(printer, summary);
}

}  // namespace rotordeck::spindle
