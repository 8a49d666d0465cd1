// Comma-separated tables (RFC 4180), as spreadsheets save them.
#pragma once

#include <string>
#include <vector>

#include "formats/errors.hpp"

namespace rotordeck::formats {

struct CsvRecord {
  LinePtr line;  // where it starts
  std::vector<std::string> fields;
};

// In any encoding that a deck may have; empty rows are left out. If the first line has tabs or semicolons
// and no comma, they separate, and a comma in a number is its decimal point. Throws DeckError.
std::vector<CsvRecord> read_csv(const std::string& path);

}  // namespace rotordeck::formats
