// The original's search (the library routine SEEK3): the pattern search of Hooke and Jeeves (1961) on the
// weight plus a barrier, which is lowered from cycle to cycle.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "shaft1/trial_bound.hpp"

namespace rotordeck::shaft1 {

namespace seek3 {
inline constexpr double step_fraction = 0.02;  // of the range
inline constexpr double last_step = 0.1;       // of the first
inline constexpr int most_moves = 20;
inline constexpr double first_barrier = 1;
inline constexpr double barrier_reduction = 0.05;
inline constexpr double margin_zero = 1e-10;
inline constexpr double penalty = 1e21;
}  // namespace seek3

struct SearchCycle {
  double barrier = 0;  // r
  double weight = 0;
  std::vector<double> free_diameters;
};

struct PatternSearch {
  std::vector<double> start;
  std::vector<double> lower{};  // the range only sets the step; it is no bound
  std::vector<double> upper{};
  std::vector<SearchCycle> cycles{};
  bool feasible = false;
  // The first section that a trial made exactly equal to the one before it.
  std::optional<std::size_t> equal_to_neighbour{};
};

using ExtremesOf = std::function<Extremes(std::span<const double> diameters)>;
using InfluencesOf = std::function<std::vector<Influence>(std::span<const double> diameters)>;

// With `influences_of`, trials that cannot improve are not analysed. The path is the same without it.
PatternSearch pattern_search(const Shaft& shaft, const ExtremesOf& extremes_of,
                             const InfluencesOf& influences_of = {});

}  // namespace rotordeck::shaft1
