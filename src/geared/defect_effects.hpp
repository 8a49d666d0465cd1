// What one defect does to a historical response: the train is solved again with that one mended.
#pragma once

#include <initializer_list>
#include <optional>

#include "geared/analysis.hpp"

namespace rotordeck::geared {

using Rule = bool Defects::*;

struct DefectEffect {
  double change =
      0;  // the largest of any quantity at any frequency, the mean included, as Truncation::largest
  // Of the largest figures, the one that changes most:
  LargestFigure with{};
  double without = 0;
};

// The defects of `aside` are mended in both runs. Nothing if the train is too large to solve once more for
// each defect, or cannot be solved so. The results must have a vibration.
std::optional<DefectEffect> effect_of(const Results& results, Rule rule,
                                      std::initializer_list<Rule> aside = {});

}  // namespace rotordeck::geared
