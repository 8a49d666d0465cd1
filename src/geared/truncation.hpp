// Longer frequency lists than the original's, and the error that a list leaves.
#pragma once

#include <optional>
#include <vector>

#include "geared/response.hpp"

namespace rotordeck::geared {

inline constexpr std::size_t most_frequencies = 20'000;
inline constexpr double truncation_tolerance = 1e-4;

// A response, with the list that it belongs to.
struct Spectrum {
  FrequencyList frequencies;
  Response response;
};

// How far a response is from one on a longer list. Each error is the largest difference in translation,
// rotation, moment or force at any station, as a fraction of the largest value of that kind there is at
// the frequency.
struct Truncation {
  std::vector<double> errors{};  // for the entries of the original's list
  double largest = 0;
  double overall = 0;  // the largest difference in vibration, as a fraction of the largest vibration
  std::size_t compared_with = 0;  // the length of the longer list
};

struct ConvergedSpectrum {
  Spectrum spectrum;
  std::optional<Truncation> truncation{};  // nothing if the list has no room to grow
  bool converged = false;
};

Spectrum solve_on(const Model& model, FrequencyList frequencies);

// Adds up to `harmonics` multiples of tooth passing to the mean, the running speeds and the error
// frequencies. Multiples n of several meshes combine while the product of all 1 + |n| is at most
// 1 + harmonics. Throws NoResult if the list would be too long.
FrequencyList with_harmonics(const Train& train, int harmonics);

// Extends the list where the loads that it drops are largest, until the response no longer changes.
ConvergedSpectrum converge_harmonics(const Model& model);

// Compares `spectrum` with the response of `exact` on a list a few times as long. `exact` is the same
// train, and may have better series. Nothing if the train is too large for a longer list.
std::optional<Truncation> estimate_truncation(const Model& exact, const Spectrum& spectrum);

}  // namespace rotordeck::geared
