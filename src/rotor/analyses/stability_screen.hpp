// How much aerodynamic cross-coupling the rotor bears at one speed.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

// The threshold is sought up to this multiple of the anticipated cross-coupling.
inline constexpr double furthest_threshold = 1000;

struct ScreenRequest {
  double speed = 0;
  std::optional<int> node{};  // where all the cross-coupling acts; otherwise it is shared among the stages
  std::optional<double> anticipated{};
  double max_frequency = 0;
  int points = 0;
  double min_log_dec = 0;
  double min_ratio = 0;
};

struct Screen {
  // The least damped forward mode under one cross-coupling.
  struct Point {
    double cross_coupling = 0;
    double log_dec = 0;
    double frequency = 0;
  };
  std::vector<double> stages{};  // the cross-coupling of each
  Point anticipated{};
  std::vector<Point> curve{};
  std::optional<double> threshold{};
  std::optional<double> ratio{};
  bool damping_met = false;
  bool ratio_met = false;

  bool met() const { return damping_met && ratio_met; }
};

struct ScreenAnalysis final : AnalysisOf<ScreenRequest, Screen> {
  ScreenAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return {request.speed}; }
};

}  // namespace rotordeck::rotor
