// The order of the elements and meshes of a train, from the left ends of the lines to the right.
#pragma once

#include <cstddef>
#include <vector>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

// A shaft, disk, bearing, gear or right end, in its place on a line.
struct LineElement {
  Part part = Part::end;
  std::size_t index = 0;    // of the shaft, disk, bearing or mesh
  std::size_t station = 0;  // the one that follows it
};

// The state of all lines after one step.
struct Station {
  enum class Kind { initial, element, mesh, final };
  Kind kind = Kind::initial;
  int level = 0;
  int number = 0;  // of the slot or the mesh
};

struct Topology {
  struct SlotOfSpan {
    std::size_t span = 0;
    std::size_t slot = 0;
  };

  std::vector<Station> stations;
  // Each line's elements; the last is its right end. Position p of a line lies after p of them.
  std::vector<std::vector<LineElement>> lines;
  // For each mesh and side, the position just left of the gear.
  std::vector<std::array<std::size_t, 2>> gear_positions;
  // The first element of each span that is cut off by a slot which is empty on all lines.
  std::vector<SlotOfSpan> unreached;

  std::size_t position(std::size_t line, std::size_t station) const;
  std::size_t station(std::size_t line, std::size_t position) const;
};

// Every number in the train must name something.
Topology topology_of(const Train& train);

}  // namespace rotordeck::geared
