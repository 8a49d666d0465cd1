// Fills a table's cells: the published figure, ours in the same digits, and why they differ.
#pragma once

#include "verify/reproduce/exhibit.hpp"

namespace rotordeck::verify {

// Sets the exhibit's blocks, footnotes and figures_shown.
void add_blocks(Exhibit& exhibit, const Statement& item, bool with_corrected);

}  // namespace rotordeck::verify
