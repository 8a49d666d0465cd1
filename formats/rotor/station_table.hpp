// Station tables: finds the rows of headings in a spreadsheet's text, and what each column holds.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/csv.hpp"

namespace rotordeck::rotor {

// True if the bytes of a file hold a table of a shaft's lengths and diameters. Only the top is looked at.
bool is_station_table(std::string_view text);

struct TableColumn {
  std::size_t index = 0;
  std::string_view key{};  // what it holds, such as "od"; empty if the heading is unknown
  std::string name{};      // the heading in small letters and digits
  std::string unit{};      // from the heading
};

enum class TableKind { shaft, materials, parts, coefficients };

struct TableHeading {
  TableKind kind = TableKind::shaft;
  std::vector<TableColumn> columns{};

  const TableColumn* find(std::string_view key) const;
};

// Nothing if the row is no row of headings.
std::optional<TableHeading> table_heading(const formats::CsvRecord& row);

// The kinds of table that start near the top of the text. None in a keyword deck.
std::vector<TableKind> tables_in(std::span<const formats::LinePtr> lines);

}  // namespace rotordeck::rotor
