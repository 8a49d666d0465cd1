// Most trials of the original's search change one diameter and fail. The slopes, the twist and the deflection
// at one row are linear in the sections' flexibilities, so they bound the merit of such a trial without an
// analysis.
#pragma once

#include <span>
#include <vector>

#include "shaft1/analysis.hpp"
#include "shaft1/defects.hpp"

namespace rotordeck::shaft1 {

// What a section of unit flexibility adds to each figure.
struct Influence {
  Planes deflection;  // at one row
  Planes slope_a;
  Planes slope_b;
  double twist = 0;

  void add(const Influence& other, double times) {
    deflection = deflection + other.deflection * times;
    slope_a = slope_a + other.slope_a * times;
    slope_b = slope_b + other.slope_b * times;
    twist += other.twist * times;
  }
};

class TrialBound {
 public:
  // One influence for each section.
  TrialBound(const Shaft& shaft, std::span<const Influence> influences);

  void set_base_point(std::span<const double> free_diameters);
  // A lower bound on the search's penalised weight, were one free diameter of the base point changed.
  double lower_bound(std::size_t variable, double diameter, double barrier) const;

 private:
  struct Variable {
    Influence influence;
    double length = 0;
    double flexibility = 0;  // these two at the base point
    double weight = 0;
  };

  Limits limits_;
  std::vector<Variable> variables_;
  Influence of_fixed_;
  double fixed_weight_ = 0;
  Influence figures_;
  double weight_ = 0;
};

}  // namespace rotordeck::shaft1
