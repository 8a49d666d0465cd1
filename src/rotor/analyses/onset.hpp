// The lowest speed at which a log decrement is negative.
#pragma once

#include <optional>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/crossings.hpp"

namespace rotordeck::rotor {

struct OnsetRequest {
  Range range{};
  std::optional<double> max_frequency{};
};

struct Onset {
  std::optional<ModeAtSpeed> first_unstable{};  // nothing if the rotor is stable throughout
  double max_frequency = 0;                     // of the modes examined
  bool diverges = false;                        // somewhere below the onset, without whirling
};

Onset instability_onset(const System& system, const OnsetRequest& request, unsigned threads);

struct OnsetAnalysis final : AnalysisOf<OnsetRequest, Onset> {
  OnsetAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.range.divide(2); }
};

}  // namespace rotordeck::rotor
