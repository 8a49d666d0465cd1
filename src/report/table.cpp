#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::report {
namespace {

double finite(double number) {
  return number == 0 ? 0 : finite_result(number);  // no negative zero
}

std::string csv_field(const Cell& cell) {
  if (cell.number() != nullptr) return fmt::format("{}", finite(*cell.number()));
  if (cell.text() == nullptr) return {};
  std::string text = *cell.text();
  const std::string_view bare = formats::trim(text);
  const bool formula = !bare.empty() && formats::contains("=+-@\r\n", bare.front());
  if (formula || text.starts_with('\t')) text.insert(0, 1, '\'');
  if (!formats::contains_any(text, ",;\t\"\r\n")) return text;
  std::string field = "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

}  // namespace

std::string csv_record(const std::vector<Cell>& cells) {
  std::string record;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i > 0) record += ',';
    record += csv_field(cells[i]);
  }
  return record + '\n';
}

std::string to_csv(const Table& table) {
  std::vector<Cell> heading;
  heading.reserve(table.columns.size());
  for (const Column& column : table.columns) {
    heading.emplace_back(column.unit.empty() ? column.name : column.name + " [" + column.unit + "]");
  }
  std::string text = csv_record(heading);
  for (const auto& row : table.rows) text += csv_record(row);
  return text;
}

std::string to_text(const Table& table) {
  const std::size_t count = table.columns.size();
  std::vector<std::vector<std::string>> lines(2);
  for (const Column& column : table.columns) {
    lines[0].push_back(column.name);
    std::replace(lines[0].back().begin(), lines[0].back().end(), '_', ' ');
    lines[1].push_back(column.unit);
  }
  if (formats::join(lines[1], "").empty()) lines.pop_back();

  std::vector<bool> numeric(count, false);
  for (const auto& row : table.rows) {
    auto& line = lines.emplace_back(count);
    for (std::size_t i = 0; i < std::min(count, row.size()); ++i) {
      if (row[i].text() != nullptr) line[i] = *row[i].text();
      if (row[i].number() != nullptr) line[i] = readable(*row[i].number());
      if (row[i].number() != nullptr || formats::read_number(line[i])) numeric[i] = true;
    }
  }
  std::vector<std::size_t> widths(count, 0);
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < count; ++i) widths[i] = std::max(widths[i], line[i].size());
  }

  std::string text = table.title.empty() ? "" : table.title + '\n';
  for (const auto& line : lines) {
    std::string row;
    for (std::size_t i = 0; i < count; ++i) {
      const std::string padding(widths[i] - line[i].size(), ' ');
      row += "  ";
      row += numeric[i] ? padding + line[i] : line[i] + padding;
    }
    text.append(formats::trim_right(row)) += '\n';
  }
  if (!table.note.empty()) text += "  " + formats::wrap(table.note, 2);
  return text;
}

std::string readable(double number, int digits) {
  const double size = std::abs(finite(number));
  if (size == 0) return "0";
  if (size < 1e-4 || size >= 1e12) return fmt::format("{:.{}g}", number, digits);
  const int decimals = std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(size))));
  std::string text = fmt::format("{:.{}f}", size, decimals);
  std::size_t whole = std::min(text.find('.'), text.size());
  if (decimals > 0) text.resize(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  for (; whole > 3; whole -= 3) text.insert(whole - 3, 1, ',');
  return number < 0 ? '-' + text : text;
}

}  // namespace rotordeck::report
