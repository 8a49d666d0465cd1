// A test unbalance, placed so that it excites one critical speed of a rotor on two bearings.
#pragma once

#include <vector>

#include "rotor/analyses/analysis.hpp"

namespace rotordeck::rotor {

struct PrescribedRequest {
  double speed = 0;  // the highest continuous one
  int mode = 1;
  double factor = 2;
};

struct Prescribed {
  struct Placed {
    Unbalance unbalance;
    double mass = 0;  // from which its amount follows
  };
  double critical_speed = 0;
  std::vector<Placed> placed{};  // one or two, by rising node
  std::vector<double> shape{};   // at each node of the deck
};

struct PrescribedAnalysis final : AnalysisOf<PrescribedRequest, Prescribed> {
  PrescribedAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return {request.speed}; }
  void amend(Rotor& rotor) const override;
};

}  // namespace rotordeck::rotor
