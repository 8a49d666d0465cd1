#include "spindle/optimum.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "spindle/global_search.hpp"

namespace rotordeck::spindle {
namespace {

SearchDeck thesis_search() {
  return {.iteration_limit = 500,
          .tolerance = 1e-10,
          .inset = 0.1,
          .lower = {0.2, 0.2, 0.5},
          .upper = {23.125, 27.5, 4.5},
          .start = {6.9375, 13.875, 3.19}};
}

double bowl(const Design& x) {
  return std::pow((x[0] - 10) / 20, 2) + std::pow((x[1] - 15) / 20, 2) + std::pow((x[2] - 2) / 4, 2);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(optimum)

BOOST_AUTO_TEST_CASE(random_numbers_are_those_of_the_congruence) {
  std::linear_congruential_engine<std::uint32_t, 69069, 1, 0> engine(1717);
  VaxRandom random(1717);
  for (int i = 0; i < 1000; ++i) BOOST_CHECK_EQUAL(random.next(), std::floor(engine() / 256.0) / 16777216);
}

BOOST_AUTO_TEST_CASE(the_complex_descends_a_bowl) {
  const ComplexSearch search = complex_search(thesis_search(), bowl);
  BOOST_CHECK(search.status == SearchStatus::converged);
  BOOST_CHECK_SMALL(search.values[search.best], 1e-6);
}

BOOST_AUTO_TEST_CASE(the_complex_is_stuck_when_no_move_helps) {
  double calls = 0;
  const ComplexSearch search = complex_search(thesis_search(), [&](const Design&) { return ++calls; });
  BOOST_CHECK(search.status == SearchStatus::stuck);
  BOOST_CHECK_EQUAL(search.iterations, 1);
  BOOST_CHECK_EQUAL(search.log[0].reflections.size(), vertex_count + 1);
}

BOOST_AUTO_TEST_CASE(an_endless_search_is_refused) {
  SearchDeck deck = thesis_search();
  deck.tolerance = -1;
  const auto flat = [](const Design&) { return 1.0; };
  BOOST_CHECK_THROW(complex_search(deck, flat, 499), NoResult);
  BOOST_CHECK(complex_search(deck, flat, 500).status == SearchStatus::iteration_limit);
}

BOOST_AUTO_TEST_CASE(the_global_search_passes_over_a_broad_false_minimum) {
  const auto two_wells = [](const Design& x) {
    return std::min(bowl(x), std::hypot((x[0] - 20) / 20, (x[1] - 3) / 20, (x[2] - 4) / 4) - 0.1);
  };
  const SearchDeck deck = thesis_search();
  BOOST_CHECK_CLOSE(two_wells(global_minimum(two_wells, deck.lower, deck.upper)), -0.1, 1);
}

BOOST_AUTO_TEST_CASE(the_corrected_optimum_is_found_in_the_narrow_minima_of_a_very_stiff_bearing) {
  // `rival` is where another method, DIRECT or differential evolution, ends within the same limits.
  const auto check = [](const Design& lower, const Design& upper, const Design& rival) {
    const SearchDeck deck{.lower = lower, .upper = upper, .start = lower};
    const Evaluation best = optimise(deck, {.corrected = true}).best;
    BOOST_CHECK(clamped(best.design, deck) == best.design);
    BOOST_CHECK_LE(best.objective, corrected_objective(rival, {}) * (1 + 5e-5));
  };
  // A minimum that is narrower than the grid.
  check({0.2, 0.2, 100}, {27.75, 27.75, 2000}, {0.2, 0.2, 290.996});
  // The far end of a slanting valley.
  check({0.2, 24.161, 236}, {1.879, 26.322, 6142}, {0.2, 24.161, 287.01});
  // The sharper of two minima.
  check({23.077, 20.768, 713.4}, {27.75, 22.487, 80560}, {23.125, 22.487, 786.82});
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::spindle
