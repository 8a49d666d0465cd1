// The beam's equation solved directly, at any length. Frequencies are the parameter q.
// These functions throw NumericalError if the shaft would bend in tens of thousands of waves.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "tension/beam.hpp"

namespace rotordeck::tension {

// The roots of the free shaft, whose mass is that of the beam with its discs, plus `added_mass`.
// They are bracketed by counting the roots below a trial q (Wittrick and Williams, 1971), so none is missed.
class FreeVibration {
 public:
  explicit FreeVibration(const Beam& beam, double added_mass = 0);

  // True if some mode has q^2 <= 0.
  bool buckles() const;
  // The number of positive roots below q.
  int roots_below(double q) const;
  // The positive roots that follow the lowest `skipped`, ascending.
  std::vector<double> roots(int count, int skipped = 0) const;
  // The mode of the root q, with a positive first lobe and of the order of 1.
  Shape shape(double q, int points) const;

 private:
  std::vector<Stretch> mesh_for(double q) const;
  int modes_below(double q) const;

  Beam beam_;
  std::vector<Stretch> pieces_;
  double added_mass_;
};

struct NumberedRoot {
  int number = 0;  // from 1
  double q = 0;
};

// Finds the root nearest to any q, without those below it. The last two are kept, since the speeds of a
// sweep mostly lie between the same pair.
class NearestRoot {
 public:
  explicit NearestRoot(FreeVibration vibration) : vibration_(std::move(vibration)) {}

  NumberedRoot operator()(double q);

 private:
  FreeVibration vibration_;
  NumberedRoot below_{};  // number 0 if there is none
  NumberedRoot above_{};
};

// The steady whirl, with no sum over modes.
class DirectResponse {
 public:
  explicit DirectResponse(const Beam& beam) : beam_(beam), pieces_(pieces(beam)) {}

  // `k` is the square of the speed in units of q, and `damping_ratio` is alpha over the speed.
  Whirl operator()(double k, double damping_ratio) const;

 private:
  Beam beam_;
  std::vector<Stretch> pieces_;
};

// Root `number`, from 1, of a clamped and pinned shaft under constant tension; none if that shaft buckles.
std::optional<double> constant_tension_root(double tension, int number);

}  // namespace rotordeck::tension
