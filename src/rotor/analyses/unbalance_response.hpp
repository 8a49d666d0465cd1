// The response to unbalance: at the speeds asked for, and its peaks between them.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/response.hpp"

namespace rotordeck::rotor {

struct ResponseRequest {
  std::vector<int> nodes{};
  std::vector<double> speeds{};
  std::vector<double> angles_deg{};  // of the probes at each node, from +x towards +y
  double order = 1;                  // the speed ratio of the shafts whose unbalances and bows act
};

// A local maximum of one node's major axis.
struct ResponsePeak {
  int node = 0;
  double speed = 0;
  bool undamped = false;  // it has no finite height, and so none of the figures below
  double major = 0;
  std::vector<double> loads{};  // the largest force on each support during a turn
  // Where the amplitude has fallen to 1/sqrt(2), if it does so before the range ends or a higher peak
  // begins. If the range holds neither, they are sought beyond it.
  std::optional<double> half_power_below{}, half_power_above{};

  // The speed over the half-power width. If only one side has such a point, the width is twice that side's.
  std::optional<double> amplification() const;
};

struct UnbalanceResults {
  std::vector<Response> at_speeds;    // those asked for
  std::vector<Response> curve;        // over their range, at speeds that crowd near every resonance
  std::vector<ResponsePeak> peaks{};  // by node, in the order asked, and then by speed
};

UnbalanceResults analyse_unbalance(const System& system, const Rotor& rotor, const ResponseRequest& request,
                                   unsigned threads, const Divisions& divisions = {});

struct UnbalanceAnalysis final : AnalysisOf<ResponseRequest, UnbalanceResults> {
  UnbalanceAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.speeds; }
};

}  // namespace rotordeck::rotor
