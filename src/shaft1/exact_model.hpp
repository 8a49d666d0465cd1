// Corrected mode's analysis: every load integrated exactly, and maxima over the whole length.
#pragma once

#include <span>
#include <vector>

#include "shaft1/analysis.hpp"

namespace rotordeck::shaft1 {

// A fillet acts on the smaller diameter. Where it meets a keyway or groove, the larger factor counts.
Factors factors_on_smaller_side(std::span<const Row> rows, std::size_t row,
                                std::span<const double> diameters);

// The shaft must outlive the model.
class ExactModel {
 public:
  explicit ExactModel(const Shaft& shaft);

  // Loads and bends the beam; the accessors then describe this design.
  void solve(std::span<const double> diameters);
  const Beam& beam() const { return beam_; }
  const std::vector<double>& twists() const { return twists_; }
  // The largest equivalent moment, without concentration, from a row to the next.
  Peak peak_equivalent_moment(std::size_t row) const;

  Analysis analyse(std::span<const double> diameters);

 private:
  const Shaft& shaft_;
  Beam beam_;
  std::vector<double> own_weight_;
  std::vector<double> flexibility_;
  std::vector<double> twists_;
};

}  // namespace rotordeck::shaft1
