// A design's figures over their limits, in the smooth form that a search needs.
//
// Each limit on a maximum is split among the places that may hold it, since an optimum tends to lie just
// where two of them are equal and the maximum has a kink.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "shaft1/exact_model.hpp"

namespace rotordeck::shaft1 {

// The stress at `x`, which is at `row` or to its right.
struct StressCheck {
  std::size_t row = 0;
  double x = 0;
  double moment = 0;  // resultant
  double torque = 0;
  // A factor that is not given is that of the fillet which leads to the section `beside`.
  std::optional<double> bending{};
  std::optional<double> torsion{};
  double radius = 0;
  std::size_t beside = 0;

  double stress(double diameter, double diameter_beside) const;
};

// The twist at one reversal of the torque less that at another.
struct TwistCheck {
  std::size_t most = 0;
  std::size_t least = 0;
};

// Where each utilisation was taken, in their order.
struct Checks {
  std::vector<StressCheck> stresses;
  std::vector<double> deflections;  // x
  std::vector<std::size_t> slopes;  // rows
  std::vector<TwistCheck> twists;
  bool critical_speed = false;
};

class Utilisations {
 public:
  // `enforced` tells, in the order of the margins, which limits count. The shaft must outlive this.
  Utilisations(const Shaft& shaft, std::vector<bool> enforced);

  // The accessors then describe this design. The number of values is the same for every design.
  void find(std::span<const double> diameters);

  const Shaft& shaft() const { return shaft_; }
  const Beam& beam() const { return model_.beam(); }
  const std::vector<std::size_t>& twist_reversals() const { return twist_reversals_; }
  const Checks& checks() const { return checks_; }
  const std::vector<double>& values() const { return values_; }

 private:
  void add_stresses(std::span<const double> diameters);
  void add_fillet(std::size_t row, std::size_t other, double radius);
  void add_twists();

  const Shaft& shaft_;
  std::vector<bool> enforced_;
  ExactModel model_;
  std::vector<std::size_t> zone_ends_;        // rows; each zone has its own largest deflection
  std::vector<std::size_t> twist_reversals_;  // rows where the torque starts, reverses or ends
  Checks checks_;
  std::vector<double> values_;
};

}  // namespace rotordeck::shaft1
