#include "formats/rotor/table_block.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "formats/limits.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

using formats::CsvRecord;

Quantity column_quantity(std::string_view key) {
  using enum Quantity;
  static const std::map<std::string_view, Quantity> named{
      {"length", length}, {"od", length},    {"id", length},  {"od_right", length}, {"id_right", length},
      {"at", length},     {"E", modulus},    {"G", modulus},  {"rho", density},     {"axial_force", force},
      {"mass", mass},     {"weight", force}, {"Ip", inertia}, {"Id", inertia},      {"speeds", speed}};
  if (const auto found = named.find(key); found != named.end()) return found->second;
  if (key.size() != 1 && key.size() != 3) return plain;
  return key.front() == 'k' ? stiffness : key.front() == 'c' ? damping : mass;
}

std::string_view cell_of(const CsvRecord& row, const TableColumn& column) {
  return column.index < row.fields.size() ? row.fields[column.index] : std::string_view();
}

std::string_view without_brackets(std::string_view unit) {
  const bool closed =
      (unit.starts_with('(') && unit.ends_with(')')) || (unit.starts_with('[') && unit.ends_with(']'));
  return closed ? unit.substr(1, unit.size() - 2) : unit;
}

bool has_number(const CsvRecord& row) {
  return std::ranges::any_of(row.fields, [](const std::string& cell) {
    return !cell.starts_with("1/") && split_measurement(cell).has_value();
  });
}

bool is_row_of_units(const CsvRecord& row, const TableHeading& heading) {
  return !has_number(row) && std::ranges::any_of(heading.columns, [&](const TableColumn& column) {
    const std::string_view cell = without_brackets(cell_of(row, column));
    const Quantity quantity = column_quantity(column.key);
    return quantity != Quantity::plain && !cell.empty() && to_model_unit(cell, quantity).ok();
  });
}

// The value at which a column that we do not read changes nothing. These are XLTRC's.
double neutral_value(const TableColumn& column) {
  if (column.name == "shpfac") return -1;
  return column.name == "rotvalue" || column.name == "whsp" || column.name == "shear" ? 1 : 0;
}

class BlockReader {
 public:
  BlockReader(const CsvRecord& row, TableHeading heading, Draft& draft)
      : row_(row), heading_(std::move(heading)), draft_(draft) {}

  // The row of units stands below the headings or, in XLTRC's sheets, above them.
  TableBlock read(const CsvRecord* above, std::span<const CsvRecord> rows, bool assumed) {
    TableBlock block{.kind = heading_.kind, .heading = {row_.line}};
    const CsvRecord* units = above != nullptr && is_row_of_units(*above, heading_) ? above : nullptr;
    if (!rows.empty() && is_row_of_units(rows.front(), heading_)) units = &rows.front();
    for (const TableColumn& column : heading_.columns) {
      if (!column.key.empty() && column.key != "remark" && heading_.find(column.key) != &column)
        throw DeckError(row_.places[column.index],
                        fmt::format("an earlier column holds '{}' already", column.key));
      conversions_.push_back(unit_of(column, units));
      if (column.key == "od" && conversions_.back()) {
        const double size = conversions_.back()->size;
        block.units = size == units::inch ? Units::inch_pound : size == 1e-3 ? Units::millimetre : Units::si;
      }
    }
    for (const CsvRecord& row : rows) {
      if (!has_number(row)) continue;  // a title, or headings in words
      if (is_total(row)) {
        draft_.warn({row.line}, "this row of totals is left out");
      } else if (Entry entry = read_row(row, assumed); !entry.values.empty()) {
        block.rows.push_back(std::move(entry));
      }
    }
    return block;
  }

 private:
  static bool is_total(const CsvRecord& row) {
    const std::string first = formats::upper(*std::ranges::find_if_not(row.fields, &std::string::empty));
    return first.starts_with("TOTAL") || first == "SUM";
  }

  std::optional<Conversion> unit_of(const TableColumn& column, const CsvRecord* units) const {
    const Quantity quantity = column_quantity(column.key);
    const bool in_row = units != nullptr && !cell_of(*units, column).empty();
    const std::string_view unit = in_row ? without_brackets(cell_of(*units, column)) : column.unit;
    if (quantity == Quantity::plain || unit.empty()) return std::nullopt;
    Conversion found = to_model_unit(unit, quantity);
    if (!found.ok())
      throw DeckError((in_row ? *units : row_).places[column.index], found.fault, unit_hint(quantity));
    return found;
  }

  Entry read_row(const CsvRecord& row, bool assumed) {
    Entry entry{.card = {row.line}};
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      const std::string& cell = row.fields[i];
      if (cell.empty() || cell == "-") continue;
      const auto column = std::ranges::lower_bound(heading_.columns, i, {}, &TableColumn::index);
      if (column == heading_.columns.end() || column->index != i) {
        // As a comma within a number leaves it.
        if (split_measurement(cell)) throw DeckError(row.places[i], "this number has no heading above it");
      } else if (column->key.empty()) {
        pass_over(*column, cell);
      } else if (column->key == "name" || column->key == "material" || column->key == "element") {
        entry.set(std::string(column->key), formats::printable(cell), row.places[i]);
      } else if (column->key != "remark") {
        entry.set(std::string(column->key),
                  number(column - heading_.columns.begin(), cell, row.places[i], assumed), row.places[i],
                  column_quantity(column->key));
      }
    }
    draft_.document.progress += entry.values.size();
    if (draft_.document.progress > formats::limits::values)
      throw DeckError({row.line},
                      fmt::format("the deck has more than the limit of {} values", formats::limits::values));
    return entry;
  }

  void pass_over(const TableColumn& column, const std::string& cell) {
    const auto found = split_measurement(cell);
    if (!found || found->number == neutral_value(column)) return;
    draft_.warn_once("column " + column.name, row_.places[column.index],
                     fmt::format("the column {} is not read", formats::quote(row_.fields[column.index])));
  }

  double number(std::size_t index, const std::string& cell, const formats::Place& place, bool assumed) {
    const TableColumn& column = heading_.columns[index];
    const Quantity quantity = column_quantity(column.key);
    const auto found = split_measurement(cell);
    if (!found) {
      throw DeckError(place, formats::quote(cell) + " is not a number",
                      formats::contains(cell, ',')
                          ? "its comma could set off thousands or decimals; write 1500 or 1.5"
                          : "");
    }
    if (!found->unit.empty()) {
      const Conversion own = to_model_unit(found->unit, quantity);
      if (!own.ok()) throw DeckError(place, own.fault, unit_hint(quantity));
      return own(found->number);
    }
    if (const std::optional<Conversion>& stated = conversions_[index]) return (*stated)(found->number);
    const Unit unit = deck_unit(quantity, draft_.units);
    if (assumed && quantity != Quantity::plain && found->number != 0) {
      draft_.warn_once("unit " + column.name, row_.places[column.index],
                       fmt::format("this column names no unit, and is read in {}", unit.name),
                       "put the unit in brackets after the heading, or in a row below it");
    }
    return found->number * unit.size;
  }

  const CsvRecord& row_;
  TableHeading heading_;
  Draft& draft_;
  std::vector<std::optional<Conversion>> conversions_;  // of each column that names its unit
};

}  // namespace

std::vector<TableBlock> read_blocks(const formats::Lines& lines, bool assumed, Draft& draft) {
  const std::vector<CsvRecord> rows = formats::parse_csv(lines, formats::DoubtfulComma::kept);
  std::vector<std::pair<std::size_t, TableHeading>> headings;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (auto heading = table_heading(rows[i])) headings.emplace_back(i, std::move(*heading));
  }
  std::vector<TableBlock> blocks;
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::size_t top = headings[i].first;
    const std::size_t end = i + 1 < headings.size() ? headings[i + 1].first : rows.size();
    blocks.push_back(BlockReader(rows[top], std::move(headings[i].second), draft)
                         .read(top > 0 ? &rows[top - 1] : nullptr,
                               std::span(rows).subspan(top + 1, end - top - 1), assumed));
  }
  return blocks;
}

}  // namespace rotordeck::rotor
