// The peaks of the unbalance response, their sharpness, and their distance from the operating speeds.
#pragma once

#include <optional>
#include <vector>

#include "rotor/response.hpp"

namespace rotordeck::rotor {

// The response over a range, at speeds that crowd wherever a resonance is near, however sharp or faint.
std::vector<Response> resolve_response(const Excitation& excitation, Range range, unsigned threads);

// A local maximum of one node's major axis.
struct ResponsePeak {
  int node = 0;
  double speed = 0;
  bool undamped = false;  // it has no finite height, and so none of the figures below
  double major = 0;
  std::vector<double> loads{};  // the largest force on each support during a turn
  // Where the amplitude has fallen to 1/sqrt(2), if it does so before the range ends or a higher peak
  // begins.
  std::optional<double> half_power_below{}, half_power_above{};

  // The speed over the half-power width. If only one side has such a point, the width is twice that side's.
  std::optional<double> amplification() const;
};

// By node, in the order asked, and then by speed. `curve` comes from resolve_response().
std::vector<ResponsePeak> response_peaks(const Excitation& excitation, const std::vector<Response>& curve,
                                         unsigned threads);

// In percent of the nearer end of the operating range.
struct Separation {
  double actual = 0;               // 0 inside the range
  std::optional<double> required;  // nothing if the peak is damped well enough to lie anywhere
  bool met = true;
};

Separation separation(const ResponsePeak& peak, const MarginsRequest& rules);

}  // namespace rotordeck::rotor
