// Sag and bearing reactions under gravity and steady forces.
#pragma once

#include <array>
#include <vector>

#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

struct StaticRequest {
  double gravity = 0;  // along -y
  double speed = 0;    // at which the bearings' tables are read
  bool with_seals = true;
};

struct Sag {
  struct Reaction {
    std::array<double, 2> force{};     // on the shaft, x then y
    std::array<double, 2> pedestal{};  // its displacement, if there is one
  };
  struct Node {
    double x = 0, y = 0, x_slope = 0, y_slope = 0;
  };
  std::vector<Node> nodes{};          // of the mesh
  std::vector<Reaction> reactions{};  // of each support
};

// The rotor as the statics sees it: films and rolling bearings are rigid, and dampers carry nothing.
System static_system(const Run& run, const StaticRequest& request);

// The system must be restrained at the request's speed.
Sag static_sag(const System& system, const std::vector<Force>& forces, const StaticRequest& request);

struct StaticAnalysis final : AnalysisOf<StaticRequest, Sag> {
  StaticAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return {request.speed}; }
  bool reads_films() const override { return false; }

  bool held = true;  // if not, there is no result
};

}  // namespace rotordeck::rotor
