// Values that are legal but that no gear train has: the marks of a lost point, a wrong unit or a shifted
// answer.
#pragma once

#include <string>
#include <vector>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

struct Doubt {
  std::string field;  // of the train
  std::string message;
};

// Which parts of the train a deck holds.
struct Readers {
  bool gms = false;
  bool grs = false;
};

// Only what is in use is judged. Every number in the train must name something.
std::vector<Doubt> doubts_about(const Train& train, Readers readers);

}  // namespace rotordeck::geared
