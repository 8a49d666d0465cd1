// The speeds at which a damped frequency equals an order of the spin.
#pragma once

#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/crossings.hpp"

namespace rotordeck::rotor {

struct CriticalSpeedsRequest {
  Range range{};
  double max_log_dec = 10;
  std::vector<double> orders{1};  // rising
};

// Every speed at which a damped frequency equals an order of the spin, rising. A repeated mode counts twice.
// What is unstable on the way is added to `met`.
std::vector<ModeAtSpeed> critical_speeds(const System& system, const CriticalSpeedsRequest& request,
                                         unsigned threads, Instability* met = nullptr);

struct CriticalSpeedsAnalysis final : AnalysisOf<CriticalSpeedsRequest, std::vector<ModeAtSpeed>> {
  CriticalSpeedsAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.range.divide(2); }
};

}  // namespace rotordeck::rotor
