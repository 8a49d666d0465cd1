// What either mode finds for one set of diameters, and how that stands against the limits.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "shaft1/beam.hpp"
#include "shaft1/stress.hpp"

namespace rotordeck::shaft1 {

// The figures that a mode sets against the limits.
struct Extremes {
  double stress = 0;
  double deflection = 0;
  double slope_a = 0;
  double slope_b = 0;
  double twist = 0;
  double critical_speed_rpm = 0;
};

// The margins come in this order. The least steps follow, from `first_step` on.
namespace margin {
enum : std::size_t { stress, deflection, slope_a, slope_b, twist, critical_speed, first_step };
}

inline std::size_t margin_count(const Shaft& shaft) {
  return margin::first_step + shaft.least_steps.size();
}

enum class StepSense {
  either,  // the original's: a step may reverse
  kept
};

void fill_margins(const Shaft& shaft, const Extremes& extremes, std::span<const double> diameters,
                  StepSense sense, std::span<double> margins);

// The limit behind a margin.
double limit_of(const Shaft& shaft, std::size_t margin);

// By what fraction of its limit a margin is broken (for a step, by how many inches), or 0.
double violation(const Shaft& shaft, std::size_t margin, double value);

struct Station {
  double x = 0;
  double diameter = 0;
  double torque = 0;
  double twist = 0;
  Planes moment;
  Planes deflection;
  Planes slope;
  Planes bending_stress;
  double torsion_stress = 0;
  Factors factors;

  double combined() const { return combined_stress(bending_stress.resultant(), torsion_stress); }
  double intensified_bending() const { return bending_stress.resultant() * factors.bending; }
  double intensified_torsion() const { return torsion_stress * factors.torsion; }
  double intensified() const { return combined_stress(intensified_bending(), intensified_torsion()); }
};

// The twist at each row, from x = 0.
void fill_twists(std::span<const Row> rows, std::span<const double> diameters, const Constants& constants,
                 std::span<double> twists);

// Where the stress concentrates, which is a rule of the mode.
using FactorRule = Factors (*)(std::span<const Row> rows, std::size_t row, std::span<const double> diameters);

struct Analysis {
  Beam beam;  // loaded and bent
  std::vector<double> diameters;
  double weight = 0;
  std::vector<Station> stations{};  // the printed rows
  Extremes extremes{};
  double max_stress_x = 0;  // these two in corrected mode only
  double max_deflection_x = 0;
  double angular_frequency = 0;
  double rayleigh_speed_rpm = 0;
  std::vector<double> margins{};
  double worst_violation = 0;

  // Fills in what the modes have in common; `beam` must have been solved for `diameters`.
  static Analysis of(const Shaft& shaft, const Beam& beam, std::span<const double> diameters,
                     const Constants& constants, FactorRule factors);
  void set_margins(const Shaft& shaft, const Extremes& found, StepSense sense);
  bool feasible() const { return worst_violation == 0; }
};

// What a design sets against the limit of a margin.
double figure_of(const Shaft& shaft, const Analysis& analysis, std::size_t margin);

}  // namespace rotordeck::shaft1
