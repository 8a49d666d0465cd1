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
  std::optional<bool> met = true;  // nothing if that depends on an amplification that is unknown
};

Separation separation(const ResponsePeak& peak, const MarginsRequest& rules);

// The speeds at which a peak could be too near.
Range speeds_to_clear(const MarginsRequest& rules);

// Speeds that differ by less than this share count as equal: cards give only so many digits.
inline constexpr double speed_rounding = 1e-6;

struct Margins {
  std::optional<ModeAtSpeed> least_damped;
  std::vector<Separation> separations{};  // of each response peak
  // A verdict is left out where it is unknown.
  std::optional<bool> damping_met{};
  std::optional<bool> separations_met{};
  bool response_covers = false;  // every speed at which a peak would be too near
};

// The least damped mode up to twice the highest speed, over the range. Nothing if there is no such mode.
std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads);

struct MarginsAnalysis final : AnalysisOf<MarginsRequest, Margins> {
  MarginsAnalysis(const AnalysisKeys& keys, const Rotor& rotor);
  void validate(const Run& run) const override;
  void solve(const Run& run, unsigned threads) override;
  std::vector<double> speeds() const override { return request.operating.divide(2); }
};

}  // namespace rotordeck::rotor
