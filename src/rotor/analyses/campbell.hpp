// The Campbell diagram: modes followed by their shapes over a range of speeds.
#pragma once

#include <optional>
#include <vector>

#include "rotor/analyses/analysis.hpp"
#include "rotor/solvers/mode.hpp"

namespace rotordeck::rotor {

struct CampbellRequest {
  Range range{};
  int points = 0;
  int modes = 0;
  double max_log_dec = 10;
  std::vector<double> orders{1};  // of its lines
};

struct Campbell {
  // A mode at each speed, without its signature; nothing before it begins, or once it is overdamped.
  using Branch = std::vector<std::optional<DampedMode>>;

  std::vector<double> speeds;
  // The lowest modes at the first speed, in their order there; then those that join the lowest later.
  std::vector<Branch> branches{};
  Instability instability{};
};

Campbell campbell_diagram(const System& system, const CampbellRequest& request, unsigned threads);

struct CampbellAnalysis final : AnalysisOf<CampbellRequest, Campbell> {
  CampbellAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.range.divide(2); }
};

}  // namespace rotordeck::rotor
