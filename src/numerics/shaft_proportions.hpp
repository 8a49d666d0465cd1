// Whether a stepped shaft still has the proportions of one. A search for least weight knows only its limits:
// it may grow a section into a counterweight, or shrink an unloaded one to nothing.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace rotordeck::numerics {

struct OddSection {
  enum class Shape { flywheel, needle };

  std::size_t section = 0;
  Shape shape = Shape::flywheel;
};

// The sections, from left to right, that are no part of a shaft. Each is judged against the median diameter
// along the length, and neighbours that stand out together are judged as one piece:
// - a flywheel is over three times as thick as the median, and wider than it is long;
// - a needle is under a quarter of the median, and over three diameters long.
// Whatever the median, a section wider than the whole shaft is long is a flywheel, and one under 1/500 of
// that length is a needle. Any one unit of length will do.
std::vector<OddSection> odd_sections(std::span<const double> lengths, std::span<const double> diameters);

}  // namespace rotordeck::numerics
