// A table as aligned text, for a terminal or a listing.
#pragma once

#include <string>

#include "report/table.hpp"

namespace rotordeck::report {

enum class TableStyle {
  plain,    // for a terminal: readable() numbers, flush right
  printer,  // for a listing: capitals, one number format to a column, and no empty columns
  ruled     // as a thesis prints it: capitals, rules, and seven digits with the points in line
};

// The title, the columns under their names and units, then the note. Every line is ended.
std::string to_text(const Table& table, TableStyle style = TableStyle::plain);

}  // namespace rotordeck::report
