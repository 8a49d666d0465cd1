// The forms in which reproduced tables and figures are handed over: text, a page, and files.
#pragma once

#include <string>
#include <vector>

#include "report/page.hpp"
#include "verify/reproduce/exhibit.hpp"

namespace rotordeck::verify {

// In text.cpp.
std::string exhibit_text(const Exhibit& exhibit);
// A line for each of a publication's tables and figures.
std::string contents_text(const Statement& publication);
std::string publication_text(const Statement& publication, const std::vector<Exhibit>& exhibits);
// The sentence that names the original's defects; empty if none touches the exhibit.
std::string defects_sentence(const Exhibit& exhibit);

// In html.cpp. The key must come first, because it brings the tables' styles.
void add_key(report::Page& page, Mode mode);
void add_exhibit(report::Page& page, const Exhibit& exhibit);
std::string publication_page(const Statement& publication, const std::vector<Exhibit>& exhibits, Mode mode);

// In files.cpp: a CSV file for each table, SVG and CSV for each figure, and commands.json.
std::vector<formats::TextFile> exhibit_files(const std::vector<Exhibit>& exhibits);

// One of the three figures of a cell.
struct Version {
  const char* name;
  std::string Entry::*text;
};

// A narrow table has its versions side by side; a wide one has them one under another.
inline bool stands_side_by_side(const Block& block) {
  return block.headings.size() <= 3;
}

// The block's headings, repeated under each version's name if they stand side by side.
std::vector<Block::Heading> headings_of(const Block& block);

// Those of published, computed and corrected of which these rows have any.
std::vector<Version> versions_in(std::span<const Block::Row> rows);

}  // namespace rotordeck::verify
