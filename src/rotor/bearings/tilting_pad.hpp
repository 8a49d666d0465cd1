// A pad that is free to tilt has one state for each film at its pivot. Each is solved only once, and
// every pad, load and speed of the bearing then reads the same table: Lund's (1964) pad assembly method.
#pragma once

#include <vector>

#include "rotor/bearings/balanced_pad.hpp"

namespace rotordeck::rotor::bearings {

struct TiltedPad {
  Gap gap{};
  FilmFigures film{};  // with the tilt eliminated at the frequency of the spin, so only along the pivot
  // 0 if the pad floats. A pad with an offset pivot loses a finite force when it begins to float, so a
  // journal may find no rest on either side of that point. It then stays there, and the pad bears this share.
  double bearing_share = 0;
};

// In the units of reynolds.hpp, with the assembled clearance.
class TiltingPad {
 public:
  // The table starts short, and can grow down to `least_film`.
  TiltingPad(const PadShape& shape, double pad_clearance, double least_film, int fineness);

  // Lengthens the table if it does not cover these approaches. Returns whether it did.
  bool extend(const std::vector<double>& approaches);

  // `approach` is the journal's displacement towards the pivot.
  TiltedPad at(double approach) const;

  // The load alone. It never falls as the journal approaches, and goes on straight beyond the table.
  double load(double approach) const;

 private:
  struct Place {
    std::size_t row = 0;
    double onward = 0;  // the share of the way to the next row
    double bearing_share = 0;
  };
  Place locate(double approach) const;
  double approach_of(const TiltedPad& pad) const;
  void tabulate();

  PadShape shape_;
  double pad_clearance_;
  bool central_;
  double concentric_at_;  // the approach at which the pad has no shift towards its pivot
  BalancedStates states_;
  double floats_at_ = 0;            // the approach below which the pad bears nothing
  std::vector<double> approaches_;  // rising
  std::vector<TiltedPad> rows_;
};

}  // namespace rotordeck::rotor::bearings
