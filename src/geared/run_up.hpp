// The response at one cut as all speeds rise together, with its resonance peaks.
#pragma once

#include <optional>
#include <vector>

#include "geared/amplitudes.hpp"
#include "geared/stability.hpp"

namespace rotordeck::geared {

inline constexpr std::size_t most_peaks = 60;

// Speeds are those of line 1, in rpm and without sign.
struct RunUp {
  struct Point {
    double rpm = 0;
    std::vector<Amplitudes> responses{};  // by frequency
    std::optional<double> multiplier{};   // the largest of the Floquet test
  };
  struct Peak {
    double rpm = 0;
    std::size_t frequency = 0;
    bool lateral = false;  // which motion has its peak here
    // Nothing if the response has no bound: at an undamped resonance, or at the edge of an unstable range.
    std::optional<Amplitudes> response{};
  };
  struct Range {
    double from = 0;
    double to = 0;
  };

  std::vector<Point> points;
  std::vector<Peak> peaks;         // by speed
  std::size_t peaks_left_out = 0;  // the smallest, beyond most_peaks
  std::vector<Range> unstable;
};

// `speeds` rise. The list is that of the deck's own speeds, scaled; the torques stay as they are.
RunUp run_up(const Model& model, const FrequencyList& frequencies, Cut cut,
             const std::vector<double>& speeds);

// Adds the multipliers and the unstable ranges.
void add_stability(RunUp& run_up, const Model& model, const FloquetTest& test);

}  // namespace rotordeck::geared
