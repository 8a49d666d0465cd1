// What single defects of the original do to the design of a historical study, each with all else unchanged.
#pragma once

#include <string_view>
#include <vector>

#include "shaft1/study.hpp"

namespace rotordeck::shaft1 {

// One figure with a defect and without it.
struct Effect {
  double with = 0;
  double without = 0;
  std::string_view figure{};
  double x = 0;  // where the figure is, if it has a place

  // The difference, as a fraction of the larger.
  double size() const;
  // True from 0.1 %, so that no handful of defects can add up to 1 % unremarked.
  bool matters() const { return size() > 1e-3; }
};

// Of lumping the distributed loads, none being lost: on the figure that it changes most.
Effect effect_of_lumping(const Study& run);
// Of looking only at the rows. Under point loads the stress peaks at a row, so this is the deflection.
Effect effect_of_rows(const Study& run);
// On the stress at each place where it matters.
std::vector<Effect> effects_of_fillet_side(const Study& run);
std::vector<Effect> effects_of_lost_factors(const Study& run);

}  // namespace rotordeck::shaft1
