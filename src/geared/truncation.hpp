// Longer frequency lists than the original's, and the error that a list leaves.
#pragma once

#include <optional>
#include <vector>

#include "geared/force_in_time.hpp"
#include "geared/response.hpp"

namespace rotordeck::geared {

inline constexpr std::size_t most_frequencies = 20'000;
inline constexpr double truncation_tolerance = 1e-4;

// A response, with the list that it belongs to.
struct Spectrum {
  FrequencyList frequencies;
  Response response;
};

// How far a response is from a better one. Each error is the largest difference at any station in one kind of
// quantity (translation, tilt, torsion, bending moment, torque or force), as a fraction of the largest value
// of that kind there is at the frequency.
struct Truncation {
  std::vector<double> errors{};  // for the entries of the original's list
  double largest = 0;
  double overall = 0;  // the largest difference in vibration, as a fraction of the largest vibration
  std::size_t compared_with = 0;  // the length of the other list
};

struct ConvergedSpectrum {
  Spectrum spectrum;
  std::optional<Truncation> truncation{};  // nothing if the list has no room to grow
  bool converged = false;

  // With the exact stiffness, the spectrum holds only the frequencies that matter:
  std::size_t solved_frequencies = 0;
  double left_out = 0;                     // no other has more than this share of a line's largest amplitude
  std::vector<ForceRange> force_ranges{};  // by mesh, from all of them
};

// `fine` has the frequencies of `rough` in the same places, and may have more.
Truncation compare(const States& rough, const States& fine, std::size_t original_size);

Spectrum solve_on(const Model& model, FrequencyList frequencies);

// Adds up to `harmonics` multiples of tooth passing to the mean, the running speeds and the error
// frequencies. Multiples n of several meshes combine while the product of all 1 + |n| is at most
// 1 + harmonics. Throws NoResult if the list would be too long.
FrequencyList with_harmonics(const Train& train, int harmonics);

// Extends the list where the loads that it drops are largest, until the response no longer changes.
// The stiffness is that of the model's series.
ConvergedSpectrum converge_harmonics(const Model& model, FrequencyList start);

}  // namespace rotordeck::geared
