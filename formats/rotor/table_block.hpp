// One table of a spreadsheet: its headings, the unit of each column, and its rows of data.
#pragma once

#include <optional>
#include <vector>

#include "formats/rotor/draft.hpp"
#include "formats/rotor/station_table.hpp"

namespace rotordeck::rotor {

struct TableBlock {
  TableKind kind = TableKind::shaft;
  formats::Place heading{};
  std::optional<Units> units{};  // that suit its lengths
  std::vector<Entry> rows{};     // the cells that are not empty, under their column's key, in model units
};

// Every table in the text. A column without a unit is in the draft's units; if those are only `assumed`,
// it draws a warning. Throws DeckError.
std::vector<TableBlock> read_blocks(const formats::Lines& lines, bool assumed, Draft& draft);

}  // namespace rotordeck::rotor
