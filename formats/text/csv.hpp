// Comma-separated tables (RFC 4180), as spreadsheets save them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/errors.hpp"

namespace rotordeck::formats {

struct CsvRecord {
  LinePtr line;  // where it starts
  std::vector<std::string> fields;
  std::vector<Place> places{};  // of each field
};

// What becomes of 1,500 between tabs, if nothing else in the table shows that its comma is a decimal point.
enum class DoubtfulComma { decimal, kept };

// Empty rows are left out. A first line "sep=;" names the separator; otherwise it is whichever of tab,
// semicolon and comma most lines have. Unless it is the comma, a comma in a number is its decimal point.
// Throws DeckError.
std::vector<CsvRecord> parse_csv(std::span<const LinePtr> lines, DoubtfulComma doubtful);

// The same for a file, in any encoding that a deck may have.
std::vector<CsvRecord> read_csv(const std::string& path);

}  // namespace rotordeck::formats
