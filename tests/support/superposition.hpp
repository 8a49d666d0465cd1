// The historical analysis done the original's way: each point load on its own, by moment areas, and the
// results added up. The program does not use it. It checks LumpedModel and is the benchmark's baseline.
#pragma once

#include <span>
#include <vector>

#include "shaft1/analysis.hpp"

namespace rotordeck::shaft1 {

Extremes extremes_by_superposition(const std::vector<Row>& lumped_rows, double span,
                                   std::span<const double> diameters);

}  // namespace rotordeck::shaft1
