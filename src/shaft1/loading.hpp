// The loading at the diameters of the cards, and the point loads that the original made of it.
#pragma once

#include <vector>

#include "shaft1/defects.hpp"

namespace rotordeck::shaft1 {

// The rows, with the weight of the shaft on the diameter cards among the distributed weights.
std::vector<Row> loading_at_cards(const Shaft& shaft, const Constants& constants);

// The same as the original held them: it lost a stress factor on a left row and wherever a fillet is.
std::vector<Row> historical_loading(const Shaft& shaft);

struct LostLoad {
  std::size_t lumps = 0;
  std::size_t of_lumps = 0;
  ByCause load;  // lb, each lump taken as positive

  double total() const { return load.weight + load.vertical + load.horizontal; }
};

struct LumpedLoading {
  std::vector<Row> rows;  // with point loads only
  LostLoad lost{};
};

enum class Lumps { as_the_original_dropped_them, all_kept };

// Puts each interval's distributed load at its midpoint.
LumpedLoading lump(std::vector<Row> rows, Lumps lumps = Lumps::as_the_original_dropped_them);

}  // namespace rotordeck::shaft1
