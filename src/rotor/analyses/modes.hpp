// The damped modes at each of a list of speeds.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {

// If the deck gives neither a count nor a frequency: six in each plane.
inline constexpr int usual_mode_count = 12;

struct ModesRequest {
  std::vector<double> speeds{};
  std::optional<double> max_frequency{};
  std::optional<int> count{};
  bool with_shapes = false;
  double max_log_dec = 10;
};

struct ModesAnalysis final : AnalysisOf<ModesRequest, std::vector<Spectrum>> {
  ModesAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.speeds; }
};

}  // namespace rotordeck::rotor
