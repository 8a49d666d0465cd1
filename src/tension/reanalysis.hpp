// How far the results of whirl are from the exact response, and which defect puts them there.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "tension/whirl.hpp"

namespace rotordeck::tension {

// One maximum of one response, with a defect and without it.
struct Discrepancy {
  std::size_t set = 0;
  double omega = 0;
  double alpha = 0;
  std::string_view figure{};  // "bending stress"
  double given = 0;
  double right = 0;

  // The difference, as a fraction of the larger.
  double size() const;
};

// The first speed whose nearest resonance is none of the summed modes.
struct ModeLeftOut {
  std::size_t set = 0;
  double omega = 0;
  Resonance nearest{};
};

// The worst of each kind over all sets, speeds and dampings.
struct Reanalysis {
  Discrepancy quadrature{};  // the printed sum against the one with exact norms
  Discrepancy truncation{};  // that sum against the exact response, still without the discs' mass
  Discrepancy discs{};       // that response against the one with it
  Discrepancy stations{};    // the exact maximum at the stations against the peak between them
  // Of the printed maxima that are unsafely low, the highest stress, or else the highest displacement.
  std::optional<Discrepancy> understated{};
  std::optional<ModeLeftOut> left_out{};
  double norm_error = 0;    // the largest of a summed mode, as a fraction
  int norm_error_mode = 0;  // from 1
  bool complete = true;     // false if some response was not compared
};

// A maximum is unsafely low if the true one is this many times as large.
inline constexpr double unsafe_ratio = 1.2;

// Corrected results are the exact response, so for them only `stations` is found.
Reanalysis reanalyse(const WhirlResults& results);

}  // namespace rotordeck::tension
