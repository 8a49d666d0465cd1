// The cards around a deck: an old operating system's, and rotordeck's own *JOB and *FILE.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/text/source.hpp"

namespace rotordeck::formats {

struct NamedLines {
  std::string name;
  Lines lines;
};

struct StackedJob {
  std::string name{};
  std::string program{};
  Lines lines;  // before any *FILE card
  std::vector<NamedLines> files{};
};

// Never empty. `strict` leaves the operating system's cards in. Throws DeckError.
std::vector<StackedJob> split_jobs(const Lines& lines, bool strict);

// Equal for names that differ only in letter case, a VAX version (";1"), or the letter O for a zero.
std::string file_key(std::string_view name);

}  // namespace rotordeck::formats
