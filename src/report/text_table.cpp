#include "report/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "formats/errors.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::report {
namespace {

constexpr std::string_view indent = "  ";
constexpr std::size_t ruled_note_width = 78;

// One column as it is printed: its name, its unit, then its cells.
struct TextColumn {
  std::vector<std::string> lines;
  bool flush_right = false;
};
constexpr std::size_t name_line = 0, unit_line = 1, first_row = 2;

const Cell& cell_at(const std::vector<Cell>& row, std::size_t column) {
  static const Cell empty;
  return column < row.size() ? row[column] : empty;
}

// Six digits of the column's largest number, in one format so that the points line up.
std::string column_format(const Table& table, std::size_t column) {
  const Column& heading = table.columns[column];
  if (heading.decimals) return fmt::format("{{:.{}f}}", *heading.decimals);
  double largest = 0;
  bool whole = heading.unit.empty();
  for (const auto& row : table.rows) {
    if (const double* number = cell_at(row, column).number()) {
      largest = std::max(largest, std::abs(*number));
      whole = whole && *number == std::floor(*number);
    }
  }
  if (whole || largest == 0) return "{:.0f}";
  if (largest >= 1e7 || largest < 1e-3) return "{:.4E}";
  return fmt::format("{{:.{}f}}", std::max(1, 5 - static_cast<int>(std::floor(std::log10(largest)))));
}

std::string number_text(double number, TableStyle style, const std::string& format) {
  if (style == TableStyle::plain) return readable(number);
  if (style == TableStyle::ruled) {  // a modulus or a stiffness in pounds is written out
    return number >= 1e7 && number < 1e9 ? fmt::format("{:.0f}", number)
                                         : fmt::format("{:.7g}", number + 0.0);
  }
  const std::string text = fmt::format(fmt::runtime(format), finite_result(number));
  return text.front() == '-' && !formats::contains_any(text, "123456789") ? text.substr(1) : text;
}

void align_points(const Table& table, std::size_t column, TextColumn& text) {
  const auto whole_digits = [&](std::size_t row) {
    const std::string& number = text.lines[first_row + row];
    return std::min(number.find_first_of(".e"), number.size());
  };
  std::vector<std::size_t> numbers;
  std::size_t point = 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (cell_at(table.rows[row], column).number() == nullptr) continue;
    numbers.push_back(row);
    point = std::max(point, whole_digits(row));
  }
  for (const std::size_t row : numbers) text.lines[first_row + row].insert(0, point - whole_digits(row), ' ');
}

std::string heading_text(std::string name, TableStyle style) {
  std::replace(name.begin(), name.end(), '_', ' ');
  return style == TableStyle::plain ? name : formats::upper(name);
}

TextColumn text_column(const Table& table, std::size_t column, TableStyle style) {
  const std::string& unit = table.columns[column].unit;
  const std::string format = style == TableStyle::printer ? column_format(table, column) : "";
  TextColumn text{.lines = {heading_text(table.columns[column].name, style), unit}};
  for (const auto& row : table.rows) {
    const Cell& cell = cell_at(row, column);
    std::string& line = text.lines.emplace_back();
    if (cell.number() != nullptr) line = number_text(*cell.number(), style, format);
    if (cell.text() != nullptr)
      line = style == TableStyle::printer ? formats::printable(*cell.text()) : *cell.text();
    if (cell.number() != nullptr || (style == TableStyle::plain && formats::read_number(line)))
      text.flush_right = true;
  }
  if (style == TableStyle::printer)
    text.lines[unit_line] = !text.flush_right ? "" : unit.empty() ? "-" : unit;
  if (style == TableStyle::ruled) {
    text.flush_right = false;
    text.lines[unit_line] = unit.empty() ? "" : "(" + unit + ")";
    align_points(table, column, text);
  }
  return text;
}

// The columns side by side, indented. The lines are all of one length.
std::vector<std::string> aligned_lines(const Table& table, TableStyle style) {
  std::vector<std::string> lines(first_row + table.rows.size());
  const auto shorter = [](const std::string& a, const std::string& b) { return a.size() < b.size(); };
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const auto [texts, flush_right] = text_column(table, column, style);
    const bool empty = std::all_of(texts.begin() + first_row, texts.end(), std::mem_fn(&std::string::empty));
    if (style == TableStyle::printer && empty) continue;
    const std::size_t width = std::max_element(texts.begin(), texts.end(), shorter)->size();
    const std::string_view gutter = style == TableStyle::ruled && column > 0 ? "   " : indent;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string padding(width - texts[i].size(), ' ');
      lines[i].append(gutter) += flush_right ? padding + texts[i] : texts[i] + padding;
    }
  }
  return lines;
}

}  // namespace

std::string to_text(const Table& table, TableStyle style) {
  const bool printer = style == TableStyle::printer;
  const std::vector<std::string> lines = aligned_lines(table, style);
  std::string text;
  const auto print = [&](std::string_view line) { text.append(formats::trim_right(line)) += '\n'; };
  const auto rule = [&] {
    if (style == TableStyle::ruled)
      print(std::string(indent).append(lines[name_line].size() - indent.size(), '-'));
  };

  if (!table.title.empty())
    print(style == TableStyle::plain ? table.title : heading_text(table.title, style));
  if (!printer || !table.rows.empty()) {
    if (printer) print("");
    rule();
    print(lines[name_line]);
    if (printer || !formats::trim(lines[unit_line]).empty()) print(lines[unit_line]);
    rule();
    std::for_each(lines.begin() + first_row, lines.end(), print);
    rule();
  }
  if (table.note.empty()) return text;
  if (printer) print("");
  return text.append(indent) + (style == TableStyle::ruled ? formats::wrap(table.note, indent.size(),
                                                                           indent.size() + ruled_note_width)
                                                           : formats::wrap(table.note, indent.size()));
}

}  // namespace rotordeck::report
