// The complex method of Box (1965) as OPTM has it, defects included. Each iteration reflects the worst vertex
// through the centroid of the others, and halves the reflection until that vertex improves. The search ends
// when the vertices' values agree, or when no vertex can be improved.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/spindle/deck.hpp"

namespace rotordeck::spindle {

// RAN of VAX Fortran.
class VaxRandom {
 public:
  explicit VaxRandom(std::uint32_t seed) : seed_(seed) {}

  double next() {
    seed_ = 69069 * seed_ + 1;
    return (seed_ >> 8) / 0x1p24;
  }

 private:
  std::uint32_t seed_;
};

// Moves each variable that breaks a limit to the deck's inset inside it.
Design clamped(Design design, const SearchDeck& deck);

using VertexValues = std::array<double, vertex_count>;

// One vertex reflected through the centroid of the others.
struct Reflection {
  int vertex = 0;  // from 0
  Vertices before{};
  Design centroid{};
  Design trial{};  // not yet clamped
};

struct Iteration {
  VertexValues values{};
  std::vector<Reflection> reflections{};  // more than one if a vertex could not be improved
  std::optional<Design> accepted{};
  bool contracted = false;
};

enum class SearchStatus { converged, iteration_limit, stuck };

std::string_view to_string(SearchStatus status);

struct ComplexSearch {
  Vertices drawn{};    // before clamping
  Vertices initial{};  // after it
  std::vector<Iteration> log;
  SearchStatus status = SearchStatus::converged;
  int iterations = 0;  // the one that broke the limit counts, but is not in the log
  Vertices vertices{};
  VertexValues values{};
  int best = 0;  // as chosen before the last move
};

using DesignObjective = std::function<double(const Design&)>;

// Throws NoResult if the search is still going after `most_iterations`, which no real one needs.
ComplexSearch complex_search(const SearchDeck& deck, const DesignObjective& objective,
                             int most_iterations = 20000);

}  // namespace rotordeck::spindle
