// Historical mode's analysis: point loads that never change, and maxima at the rows only.
#pragma once

#include <span>
#include <vector>

#include "shaft1/pattern_search.hpp"

namespace rotordeck::shaft1 {

// The original put a fillet's factors on the left row, even where that is the larger diameter.
Factors factors_on_left_side(std::span<const Row> rows, std::size_t row, std::span<const double> diameters);

// The moments are found once. Every effect is then linear in the sections' flexibilities, and a trial
// design costs one pass over the rows. The shaft must outlive the model.
class LumpedModel {
 public:
  LumpedModel(const Shaft& shaft, std::vector<Row> lumped_rows);

  Extremes extremes(std::span<const double> diameters);
  Analysis analyse(std::span<const double> diameters);
  // Of each section, with the deflection taken at the row where it is largest for `diameters`.
  std::vector<Influence> influences(std::span<const double> diameters);
  PatternSearch search();

 private:
  // An effect of all loads in both planes, and of the weights alone.
  struct Effect {
    using Pair [[gnu::vector_size(16)]] = double;  // both planes in one instruction
    Pair all{};
    double weights = 0;

    static Effect of(const ByCause& value) {
      return {Pair{value.downward(), value.horizontal}, value.weight};
    }
    double squared() const {
      const Pair squares = all * all;
      return squares[0] + squares[1];
    }
    void add(const Effect& other, double times) {
      all += other.all * times;
      weights += other.weights * times;
    }
  };
  // What a section carries, whatever its size.
  struct SectionLoad {
    Effect slope_at_a;             // for unit flexibility
    double torque_area = 0;        // Σ T dx
    double equivalent_moment = 0;  // the largest, with the cards' stress factors
  };
  // From one x to the next.
  struct Interval {
    Effect area;
    Effect area_moment;
    double length = 0;
    double weight_at_end = 0;
    std::size_t section = 0;
  };
  // Most trials change one diameter, so a fillet keeps its last stress and the diameters that gave it.
  struct Fillet {
    std::size_t section = 0;  // on its left
    double radius = 0;
    double moment = 0;
    double torque = 0;
    double largest_moment = 0;  // the equivalent moment under the tables' largest factors
    double left = 0;
    double right = 0;
    double stress = 0;
  };
  struct Sweep;

  void sweep(std::span<const Interval> intervals, Sweep& state) const;
  double fillet_stress(std::span<const double> diameters, double known);

  const Shaft& shaft_;
  Beam beam_;
  std::vector<SectionLoad> section_loads_;
  std::vector<Interval> span_;
  std::vector<Interval> overhang_;
  std::vector<Fillet> fillets_;
  SlopeError chord_error_;  // for a first section of unit flexibility
  std::vector<double> flexibility_;
  std::vector<double> unit_stress_;
};

}  // namespace rotordeck::shaft1
