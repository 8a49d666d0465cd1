// The undamped critical speeds against the stiffness of the bearings.
#pragma once

#include <functional>
#include <vector>

#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

struct MapRequest {
  Range stiffness;
  int points = 0;
  int modes = 0;
};

struct SpeedMap {
  // The lowest critical speeds at one stiffness; fewer than asked if the rotor has no more.
  struct Point {
    double stiffness = 0;
    std::vector<double> forward;
    std::vector<double> backward;
  };
  std::vector<Point> points;
};

// Every bearing takes the same stiffness in x and y, in geometric steps. Seals and all damping are left out,
// and a pedestal's mount takes the mean of its two direct stiffnesses.
SpeedMap critical_speed_map(const System& system, const MapRequest& request, unsigned threads);

// The model of the map, with a stiffness for each bearing, and the pedestals as they are at `speed`.
System on_plain_bearings(System system, const std::function<double(const Bearing&)>& stiffness, double speed);

// In circular whirl at the speed of the spin, the gyroscopic moment acts as a diametral inertia of -Ip
// (forward, `direction` 1) or +Ip (backward, -1). The critical speeds are then natural frequencies at rest.
System in_synchronous_whirl(System system, double direction);

struct SpeedMapAnalysis final : AnalysisOf<MapRequest, SpeedMap> {
  SpeedMapAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return {}; }
  bool reads_films() const override { return false; }
};

}  // namespace rotordeck::rotor
