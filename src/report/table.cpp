#include "report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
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
