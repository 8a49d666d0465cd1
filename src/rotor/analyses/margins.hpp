// The damping in the operating range, and the separation of the response peaks from that range.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/unbalance_response.hpp"
#include "rotor/solvers/crossings.hpp"

namespace rotordeck::rotor {

// In percent of the nearer end of the operating range.
struct Separation {
  double actual = 0;               // 0 inside the range
  std::optional<double> required;  // nothing if the peak is damped well enough to lie anywhere
  bool met = true;
};

Separation separation(const ResponsePeak& peak, const MarginsRequest& rules);

struct Margins {
  std::optional<ModeAtSpeed> least_damped;
  std::vector<Separation> separations{};  // of each response peak
  bool damping_met = true;
  bool separations_met = true;
};

// The least damped mode up to twice the highest speed, over the range. Nothing if there is no such mode.
std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads);

struct MarginsAnalysis final : AnalysisOf<MarginsRequest, Margins> {
  MarginsAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.operating.divide(2); }
};

}  // namespace rotordeck::rotor
