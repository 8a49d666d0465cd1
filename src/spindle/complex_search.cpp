#include "spindle/complex_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace rotordeck::spindle {
namespace {

constexpr std::uint32_t first_seed = 1717;
constexpr double over_reflection = 1.3;    // Box's value
constexpr double least_reflection = 1e-5;  // below this, the vertex counts as not improvable
constexpr double same_point = 1e-9;        // relative
constexpr int no_vertex = -1;

Vertices draw_vertices(const SearchDeck& deck) {
  Vertices vertices = deck.vertices;
  vertices[0] = deck.start;
  if (deck.complex_given != 0) return vertices;
  VaxRandom random(first_seed);
  for (int k = 1; k < vertex_count; ++k) {
    for (std::size_t i = 0; i < deck.start.size(); ++i) {
      vertices[k][i] = deck.lower[i] + random.next() * (deck.upper[i] - deck.lower[i]);
    }
  }
  return vertices;
}

Design centroid_without(const Vertices& vertices, int omitted) {
  Design sum{};
  for (std::size_t i = 0; i < sum.size(); ++i) {
    for (int k = 0; k < vertex_count; ++k) sum[i] += k == omitted ? 0 : vertices[k][i];
    sum[i] /= omitted == no_vertex ? vertex_count : vertex_count - 1;
  }
  return sum;
}

Design reflected(Design point, const Design& centroid, double factor) {
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = (1 + factor) * centroid[i] - factor * point[i];
  return point;
}

bool coincide(const Design& a, const Design& b) {
  return std::equal(a.begin(), a.end(), b.begin(),
                    [](double x, double y) { return std::abs(x - y) <= same_point * std::abs(y); });
}

class Search {
 public:
  Search(const SearchDeck& deck, const DesignObjective& objective) : deck_(deck), objective_(objective) {
    state_.drawn = draw_vertices(deck);
    for (int k = 0; k < vertex_count; ++k) state_.initial[k] = clamped(state_.drawn[k], deck);
    state_.vertices = state_.initial;
  }

  // One iteration; the reason to stop, if there is one.
  std::optional<SearchStatus> iterate() {
    VertexValues& values = state_.values;
    for (int k = 0; k < vertex_count; ++k) values[k] = cached_value(k);
    if (++state_.iterations > deck_.iteration_limit) return SearchStatus::iteration_limit;
    state_.log.push_back({values});
    int worst = 0;
    state_.best = 0;
    for (int k = 0; k < vertex_count; ++k) {
      if (values[k] >= values[worst]) worst = k;
      if (values[k] <= values[state_.best]) state_.best = k;
    }
    if (!improve_some_vertex(worst)) return SearchStatus::stuck;
    if (spread() <= deck_.tolerance) return SearchStatus::converged;
    return std::nullopt;
  }

  ComplexSearch finish(SearchStatus status) {
    state_.status = status;
    return std::move(state_);
  }

 private:
  // OPTM caches the last point tried for each vertex, even a rejected one. A point found in that cache
  // gets the vertex's stored value, without an evaluation.
  double cached_value(int vertex) {
    const Design& point = state_.vertices[vertex];
    for (int k = 0; k < vertex_count; ++k) {
      if (coincide(point, last_tried_[k])) return state_.values[k];
    }
    last_tried_[vertex] = point;
    return objective_(point);
  }

  double move(int vertex, const Design& to) {
    state_.vertices[vertex] = clamped(to, deck_);
    return cached_value(vertex);
  }

  bool accept(int vertex, double value) {
    state_.values[vertex] = value;
    state_.log.back().accepted = state_.vertices[vertex];
    return true;
  }

  bool improve_some_vertex(int vertex) {
    for (;; vertex = exclude(vertex)) {
      const Design old = state_.vertices[vertex];
      const Design centroid = centroid_without(state_.vertices, vertex);
      const Design trial = reflected(old, centroid, over_reflection);
      state_.log.back().reflections.push_back({vertex, state_.vertices, centroid, trial});
      const double value = move(vertex, trial);
      if (value <= state_.values[vertex]) return accept(vertex, value);
      if (std::find(excluded_.begin(), excluded_.end(), false) == excluded_.end()) return false;
      if (contract(vertex, centroid)) return true;
      state_.vertices[vertex] = old;
    }
  }

  // Box retreats towards the centroid. OPTM reflects the rejected trial instead, so its trials alternate
  // between the two sides.
  bool contract(int vertex, const Design& centroid) {
    state_.log.back().contracted = true;
    for (double factor = over_reflection; factor > least_reflection;) {
      factor /= 2;
      const double value = move(vertex, reflected(state_.vertices[vertex], centroid, factor));
      if (value < state_.values[vertex]) return accept(vertex, value);
    }
    return false;
  }

  // Excludes a vertex for the rest of the search. Returns the worst one left, or else the last one returned.
  int exclude(int vertex) {
    excluded_[vertex] = true;
    int worst = no_vertex;
    for (int k = 0; k < vertex_count; ++k) {
      if (!excluded_[k] && (worst == no_vertex || state_.values[k] > state_.values[worst])) worst = k;
    }
    if (worst != no_vertex) substitute_ = worst;
    return substitute_;
  }

  // The rms difference between the vertices' values and that of their centroid.
  double spread() const {
    const double middle = objective_(centroid_without(state_.vertices, no_vertex));
    double sum = 0;
    for (const double value : state_.values) sum += (middle - value) * (middle - value);
    return std::sqrt(sum / vertex_count);
  }

  const SearchDeck& deck_;
  const DesignObjective& objective_;
  ComplexSearch state_;
  Vertices last_tried_{};
  std::array<bool, vertex_count> excluded_{};
  int substitute_ = 0;
};

}  // namespace

Design clamped(Design design, const SearchDeck& deck) {
  for (std::size_t i = 0; i < design.size(); ++i) {
    if (design[i] < deck.lower[i]) design[i] = std::min(deck.lower[i] + deck.inset, deck.upper[i]);
    if (design[i] > deck.upper[i]) design[i] = std::max(deck.upper[i] - deck.inset, deck.lower[i]);
  }
  return design;
}

std::string_view to_string(SearchStatus status) {
  constexpr std::array names{"converged", "iteration-limit", "stuck"};
  return names.at(static_cast<std::size_t>(status));
}

ComplexSearch complex_search(const SearchDeck& deck, const DesignObjective& objective, int most_iterations) {
  Search search(deck, objective);
  for (int iteration = 0; iteration <= most_iterations; ++iteration) {
    if (const std::optional<SearchStatus> status = search.iterate()) return search.finish(*status);
  }
  throw NoResult(
      fmt::format("the search is still going after {} iterations; lower iteration_limit or raise tolerance",
                  most_iterations));
}

}  // namespace rotordeck::spindle
