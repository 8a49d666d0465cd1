// From the operands of `batch` to its decks.
#pragma once

#include <string>
#include <vector>

#include "batch/study/names.hpp"

namespace rotordeck::batch {

struct Findings {
  std::vector<FoundDeck> decks;     // in the order of the operands, and by name within a folder; each once
  std::size_t passed_over = 0;      // files in the folders that by their names are no decks
  std::vector<std::string> strays;  // other files within decks of named files; most often old outputs
};

// An operand that is no folder counts as a deck even if it cannot be read, so that it fails alone.
// The search never enters `out` or another batch's folder. Throws UsageError.
Findings find_decks(const std::vector<std::string>& operands, const std::string& out);

// The lines of a list file, or of standard input ("-"), but for empty ones and comments. Throws UsageError.
std::vector<std::string> read_list(const std::string& path);

std::string working_folder();

}  // namespace rotordeck::batch
