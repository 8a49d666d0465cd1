#include "batch/study/variants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/field_path.hpp"
#include "formats/errors.hpp"
#include "formats/rotor/unit_grammar.hpp"
#include "formats/text/strings.hpp"
#include "program/request.hpp"

namespace rotordeck::batch {
namespace {

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  for (const std::string_view piece : formats::split(text, separator))
    pieces.emplace_back(formats::trim(piece));
  return pieces;
}

std::string with_unit(const std::string& value, std::string_view unit) {
  if (unit.empty() || !parse_number(value)) return value;
  return fmt::format("{}{}{}", value, formats::is_digit(unit.front()) ? " " : "", unit);
}

// Rounded to 15 digits of the larger end, so that 0:1:11 holds 0.3 and -0.1:0.2:4 holds 0.
std::vector<std::string> evenly_spaced(double from, double to, std::size_t count) {
  const long double size = std::max({std::abs(from), std::abs(to), 1e-280});
  const long double unit = std::pow(10.0L, std::floor(std::log10(size)) - 14);
  std::vector<std::string> values{fmt::format("{}", from)};
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const long double exact = from + (static_cast<long double>(to) - from) * i / (count - 1);
    values.push_back(fmt::format("{:.15g}", static_cast<double>(std::round(exact / unit) * unit) + 0.0));
  }
  if (count > 1) values.push_back(fmt::format("{}", to));
  return values;
}

std::vector<std::string> range_values(std::string_view range, std::string_view option) {
  const std::vector<std::string> parts = split(range, ':');
  const auto end = [&](std::size_t i) {
    return parts.size() == 3 ? rotor::split_measurement(parts[i]) : std::nullopt;
  };
  const auto first = end(0), last = end(1);
  const auto count = parts.size() == 3 ? parse_number(parts[2]) : std::nullopt;
  if (!first || !last || !count) {
    throw UsageError(fmt::format("--vary {}: a range is three numbers, FROM:TO:COUNT", option));
  }
  if (!first->unit.empty() && first->unit != last->unit)
    throw UsageError(fmt::format("--vary {}: FROM and TO need the same unit", option));
  if (*count != std::floor(*count) || *count < (first->number == last->number ? 1 : 2) ||
      *count > Variants::most) {
    throw UsageError(
        fmt::format("--vary {}: COUNT is the number of values, not the step; expected a whole "
                    "number from 2 to {}",
                    option, Variants::most));
  }
  std::vector<std::string> values =
      evenly_spaced(first->number, last->number, static_cast<std::size_t>(*count));
  for (std::string& value : values) value = with_unit(value, last->unit);
  return values;
}

// As on a card, a unit holds for the bare numbers before it.
void share_units(std::vector<std::string>& values) {
  std::string unit;
  for (auto value = values.rbegin(); value != values.rend(); ++value) {
    *value = with_unit(*value, unit);
    const auto found = rotor::split_measurement(*value);
    unit = found && !rotor::conversion(found->unit, "").fault.starts_with("unknown") ? found->unit : "";
  }
}

struct VariedColumn {
  std::size_t index = 0;
  std::string field{};
  std::string unit{};
};

bool heads_remarks(std::string_view heading) {
  std::string name = formats::upper(heading);
  if (name.ends_with('S')) name.pop_back();
  return name == "REMARK" || name == "NOTE" || name == "COMMENT" || name == "DESCRIPTION" ||
         name.starts_with('#');
}

// Leaves out the columns of remarks, and those that are empty from top to bottom. A heading may end in a
// unit.
std::vector<VariedColumn> varied_columns(const std::vector<formats::CsvRecord>& records) {
  std::vector<VariedColumn> columns;
  const std::vector<std::string>& headings = records.front().fields;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::string_view heading = headings[i];
    const auto is_empty = [&](const auto& record) {
      return i >= record.fields.size() || record.fields[i].empty();
    };
    if (heads_remarks(heading) || std::ranges::all_of(records, is_empty)) continue;
    if (heading.empty() || parse_number(heading))
      throw DeckError({records.front().line}, "the first row must name a field in each column");
    const std::size_t open = heading.ends_with(')') ? heading.find('(') : heading.npos;
    columns.push_back({.index = i, .field = std::string(formats::trim(heading.substr(0, open)))});
    if (open != heading.npos) columns.back().unit = heading.substr(open + 1, heading.size() - open - 2);
  }
  if (columns.empty()) throw DeckError({records.front().line}, "the first row names no field");
  return columns;
}

}  // namespace

void Variants::add_range_or_list(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::string field(formats::trim(text.substr(0, equals)));
  if (equals == text.npos || field.empty()) {
    throw UsageError(fmt::format("--vary {}: expected FIELD=FROM:TO:COUNT or FIELD=a,b,c", text));
  }
  const std::string_view values = text.substr(equals + 1);
  const bool is_range = values.find(':') != values.npos && values.find(',') == values.npos;
  std::vector<std::string> cells = is_range ? range_values(values, text) : split(values, ',');
  if (cells.empty() || std::find(cells.begin(), cells.end(), "") != cells.end()) {
    throw UsageError(fmt::format("--vary {}: a value is missing from the list", text));
  }
  share_units(cells);
  add_axis({field}, std::move(cells));
}

void Variants::add_table(const std::vector<formats::CsvRecord>& records, const std::string& name) {
  if (records.size() < 2) {
    throw DeckError(formats::place_named(name), "expected a row of field names, and a row for each variant");
  }
  const std::vector<VariedColumn> columns = varied_columns(records);
  const std::size_t width = records.front().fields.size();
  std::vector<std::string> cells;
  for (const formats::CsvRecord& record : std::span(records).subspan(1)) {
    std::vector<std::string> row = record.fields;
    while (row.size() > width && row.back().empty()) row.pop_back();
    // A line loses the tabs at its end, and with them its last cells if they are empty.
    const bool tabs = records.front().line && formats::contains(records.front().line->text, '\t');
    if (row.size() > width || (row.size() <= columns.back().index && !tabs)) {
      throw DeckError({record.line},
                      fmt::format("expected {} values, one for each field, but found {}", width, row.size()));
    }
    row.resize(width);
    if (std::ranges::all_of(columns, [&](const VariedColumn& column) { return row[column.index].empty(); }))
      continue;
    for (const VariedColumn& column : columns) cells.push_back(with_unit(row[column.index], column.unit));
  }
  if (cells.empty()) throw DeckError(formats::place_named(name), "expected a row for each variant");
  std::vector<std::string> fields;
  fields.reserve(columns.size());
  for (const VariedColumn& column : columns) fields.push_back(column.field);
  add_axis(fields, std::move(cells));
}

void Variants::add_axis(const std::vector<std::string>& fields, std::vector<std::string> cells) {
  for (const std::string& spelt : fields) {
    const std::string field = formats::canonical_field(spelt);
    if (field.empty()) throw UsageError(fmt::format("{} is not the name of a field", formats::quote(spelt)));
    if (std::find(fields_.begin(), fields_.end(), field) != fields_.end()) {
      throw UsageError(fmt::format("the field {} is varied twice", field));
    }
    fields_.push_back(field);
  }
  size_ *= cells.size() / fields.size();
  if (size_ > most) throw UsageError(fmt::format("the sweep has more than {} variants", most));
  axes_.push_back({fields.size(), std::move(cells)});
}

std::vector<std::string> Variants::values(std::size_t variant) const {
  std::vector<std::string> all;
  std::size_t stride = size_;
  for (const Axis& axis : axes_) {
    const std::size_t rows = axis.cells.size() / axis.width;
    stride /= rows;
    const auto row = axis.cells.begin() + variant / stride % rows * axis.width;
    all.insert(all.end(), row, row + axis.width);
  }
  return all;
}

}  // namespace rotordeck::batch
