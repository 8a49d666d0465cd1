// Placing by distance. Every key of the schema that holds nodes has a twin that holds distances.
#pragma once

#include <nlohmann/json.hpp>
#include <vector>

#include "formats/deck/layout_format.hpp"

namespace rotordeck::rotor {

struct CutTree {
  Json tree;                         // with nodes only, counted along the cut shaft
  std::vector<std::size_t> origins;  // for each of its elements, the given one that it is a piece of
};

// Whether anything in a completed tree is placed by distance.
bool has_distances(const Json& tree);

// Cuts the shaft at every distance that is not at a node. A node number in `tree` counts the nodes of the
// uncut shaft; it keeps its place, and draws a warning if that place gets another number.
CutTree cut_at_distances(const Json& tree, formats::Faults& faults);

}  // namespace rotordeck::rotor
