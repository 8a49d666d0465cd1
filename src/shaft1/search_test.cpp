#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <numbers>

#include "shaft1/exact_model.hpp"
#include "shaft1/lumped_model.hpp"
#include "shaft1/sensitivity.hpp"
#include "shaft1/sizing_problem.hpp"
#include "shaft1/study.hpp"
#include "tests/support/sample_shafts.hpp"

namespace rotordeck::shaft1 {
namespace {

using examples::bar;
using examples::random_deck;
using Margins = std::vector<std::size_t>;
constexpr double pi = std::numbers::pi;

// Journals of 4 and 5 in with a free section between them.
Deck between_journals() {
  Deck deck = bar(60, 0, 4);
  deck.diameters = {{0, 4}, {10, 4.4}, {50, 5}, {60, 5}};
  deck.fixed_diameters = {{0, 4}, {50, 5}};
  return deck;
}

// The changes of all variables when the logarithm of one diameter grows by 1. A definition's first term is
// its auxiliary, and its others are already known.
std::vector<double> changes_with(std::size_t section, std::size_t sections, const Sensitivities& found) {
  std::vector<double> changes(sections + found.definitions.size());
  changes[section] = 1;
  for (const numerics::SparseRow& definition : found.definitions) {
    double sum = 0;
    for (const auto [variable, coefficient] : definition) sum += coefficient * changes[variable];
    changes[definition.front().variable] = -sum / definition.front().coefficient;
  }
  return changes;
}

BOOST_AUTO_TEST_SUITE(corrected_search)

BOOST_AUTO_TEST_CASE(sensitivities_match_differences) {
  constexpr double step = 1e-5;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Shaft shaft = make_shaft(random_deck(seed, 7));
    const std::vector<double> diameters = shaft.diameters(shaft.free_start());
    Utilisations utilisations(shaft, std::vector(margin_count(shaft), true));
    utilisations.find(diameters);
    const Sensitivities found = sensitivities_of(utilisations, diameters);
    BOOST_REQUIRE_EQUAL(found.gradients.size(), utilisations.values().size());
    for (std::size_t section = 0; section < diameters.size(); ++section) {
      const auto values_after = [&](double change) {
        std::vector<double> moved = diameters;
        moved[section] *= std::exp(change);
        utilisations.find(moved);
        return utilisations.values();
      };
      const std::vector<double> above = values_after(step);
      const std::vector<double> below = values_after(-step);
      const std::vector<double> changes = changes_with(section, diameters.size(), found);
      for (std::size_t i = 0; i < above.size(); ++i) {
        double rate = 0;
        for (const auto [variable, coefficient] : found.gradients[i]) rate += coefficient * changes[variable];
        const double difference = (above[i] - below[i]) / (2 * step);
        BOOST_CHECK_LE(std::abs(rate - difference), 1e-3 * (above[i] + std::abs(difference)) + 1e-12);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(many_sections_approach_the_stiffest_beam) {
  // With a load at midspan and no weight in its plane, the least Σ l d² for a given deflection has d⁶ in
  // proportion to M², and √(3 × 0.6³) of the weight of the plain bar that is as stiff.
  Deck deck = bar(60, 0, 3);
  deck.diameters.clear();
  for (int i = 0; i <= 400; ++i) deck.diameters.push_back({0.15 * i, 3.0 + i % 2});
  deck.horizontal_forces = {{30, 1e6}};
  deck.limits.deflection = 5;
  const Study run = study(deck, Mode::corrected);
  BOOST_REQUIRE(is_large(run.shaft));
  const double plain_diameter = std::pow(1e6 * 60 * 60 * 60 * 64 / (48 * 30e6 * pi * 5), 0.25);
  const double plain_weight = exact_constants.weight_per_length(plain_diameter) * 60;
  BOOST_CHECK(run.analysis.feasible());
  BOOST_CHECK_CLOSE_FRACTION(run.analysis.weight / plain_weight, std::sqrt(3 * 0.6 * 0.6 * 0.6), 2e-4);
}

BOOST_AUTO_TEST_CASE(conflict_is_found_among_many_sections) {
  Deck deck = examples::line_shaft(60, 6);
  deck.torques.push_back({0, 3, 1e7});  // on the fixed journal
  const Study run = study(deck, Mode::corrected);
  BOOST_REQUIRE_EQUAL(run.conflicts.size(), 1);
  BOOST_CHECK(run.conflicts[0].margins == Margins{margin::stress});
}

BOOST_AUTO_TEST_CASE(bar_is_sized_for_its_critical_speed_from_any_start) {
  const double speed = 3000 * pi / 30;
  const double expected = 4 * speed * 1e4 / (pi * pi) * std::sqrt(0.283 * 0.0254 / 9.80665 / 30e6);
  for (const double start : {0.01, 4.0, 900.0}) {
    Deck deck = bar(100, 0, start);
    deck.limits.critical_speed_rpm = 3000;
    const Study run = study(deck, Mode::corrected);
    BOOST_CHECK_CLOSE_FRACTION(run.free_diameters[0], expected, 1e-7);
    BOOST_CHECK_GE(run.analysis.margins[margin::critical_speed], 0);
  }
}

BOOST_AUTO_TEST_CASE(twist_is_shared_as_lagrange_says) {
  // The least Σ l d² with Σ T l / d⁴ given has d⁶ in proportion to T.
  Deck deck = bar(60, 0, 3);
  deck.diameters = {{0, 3}, {20, 2}, {60, 2}};
  deck.torques = {{0, 20, 1000}, {20, 60, 64000}};
  deck.limits.twist = 0.001;
  const Study run = study(deck, Mode::corrected);
  BOOST_CHECK_CLOSE_FRACTION(run.free_diameters[1] / run.free_diameters[0], 2, 1e-4);
  BOOST_CHECK_CLOSE_FRACTION(run.analysis.extremes.twist, 0.001, 1e-7);
}

BOOST_AUTO_TEST_CASE(no_point_of_a_grid_beats_the_optimum) {
  int compared = 0;
  for (unsigned seed = 0; seed < 16; ++seed) {
    const Study run = study(random_deck(seed, 3), Mode::corrected);
    if (run.free_diameters.size() != 2) continue;
    ExactModel model(run.shaft);
    double lightest = std::numeric_limits<double>::infinity();
    for (int i = 0; i < 50 * 50; ++i) {
      const std::div_t place = std::div(i, 50);
      const std::array free{1.5 * std::pow(1.04, place.quot), 1.5 * std::pow(1.04, place.rem)};
      const Analysis trial = model.analyse(run.shaft.diameters(free));
      if (trial.feasible()) lightest = std::min(lightest, trial.weight);
    }
    if (std::isinf(lightest)) continue;
    ++compared;
    BOOST_CHECK(run.analysis.feasible());
    BOOST_CHECK_LE(run.analysis.weight, lightest);
  }
  BOOST_CHECK_GE(compared, 8);
}

BOOST_AUTO_TEST_CASE(optimum_does_not_depend_on_the_start) {
  for (unsigned seed = 20; seed < 28; ++seed) {
    Deck deck = random_deck(seed, 6);
    deck.least_steps.clear();  // their direction does depend on it
    const Study first = study(deck, Mode::corrected);
    for (AtPoint& card : deck.diameters) card.value = 2 / card.value;
    const Study second = study(deck, Mode::corrected);
    BOOST_REQUIRE(first.origin == second.origin);
    if (first.origin == Origin::searched)
      BOOST_CHECK_CLOSE_FRACTION(first.analysis.weight, second.analysis.weight, 1e-4);
  }
}

BOOST_AUTO_TEST_CASE(step_is_levelled_where_its_fillet_would_cost_more) {
  Deck deck = bar(60, 0, 3);
  deck.diameters = {{0, 2}, {28, 3}, {60, 3}};
  deck.vertical_forces = {{30, 2000}};
  deck.radii = {{28, 0.01}};
  deck.limits.stress = 10000;
  const Study run = study(deck, Mode::corrected);
  BOOST_CHECK_SMALL(run.free_diameters[1] - run.free_diameters[0], 2e-3);
  BOOST_CHECK_CLOSE_FRACTION(run.analysis.extremes.stress, 10000, 1e-7);
}

BOOST_AUTO_TEST_CASE(steps_may_leave_exactly_one_size) {
  Deck deck = between_journals();
  deck.least_steps = {{10, 0.3}, {50, 0.7}};
  const Study run = study(deck, Mode::corrected);
  BOOST_CHECK(run.origin == Origin::searched);
  BOOST_CHECK_CLOSE_FRACTION(run.free_diameters[0], 4.3, 1e-12);
  BOOST_CHECK_EQUAL(run.analysis.worst_violation, 0);
}

BOOST_AUTO_TEST_CASE(each_conflict_is_named_without_bystanders) {
  Deck deck = between_journals();
  deck.least_steps = {{10, 0.6}, {50, 0.6}};
  deck.torques = {{0, 10, 1e6}};
  deck.limits.stress = 10000;
  const Study run = study(deck, Mode::corrected);
  BOOST_CHECK(run.origin == Origin::no_feasible);
  BOOST_REQUIRE_EQUAL(run.conflicts.size(), 2);
  BOOST_CHECK(run.conflicts[0].margins == Margins{margin::stress});
  BOOST_CHECK((run.conflicts[1].margins == Margins{margin::first_step, margin::first_step + 1}));
}

BOOST_AUTO_TEST_CASE(a_step_can_conflict_with_a_limit) {
  Deck deck = between_journals();
  deck.least_steps = {{50, 0.5}};
  deck.torques = {{20, 40, 1e6}};
  deck.limits.stress = 50000;  // needs 5.1 in
  const Study run = study(deck, Mode::corrected);
  BOOST_REQUIRE_EQUAL(run.conflicts.size(), 1);
  BOOST_CHECK((run.conflicts[0].margins == Margins{margin::stress, margin::first_step}));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(historical_search)

BOOST_AUTO_TEST_CASE(trial_bound_leaves_the_path_alone) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Shaft shaft = make_shaft(random_deck(seed, 6));
    LumpedModel model(shaft, lump(historical_loading(shaft)).rows);
    const ExtremesOf extremes = [&](std::span<const double> diameters) { return model.extremes(diameters); };
    const PatternSearch bounded = model.search();
    const PatternSearch full = pattern_search(shaft, extremes);
    BOOST_CHECK_EQUAL(bounded.cycles.size(), full.cycles.size());
    BOOST_CHECK(bounded.cycles.back().free_diameters == full.cycles.back().free_diameters);
  }
}

BOOST_AUTO_TEST_CASE(diameters_stay_positive_when_no_limit_holds_them) {
  const PatternSearch search =
      pattern_search(make_shaft(bar(60, 0, 3)), [](std::span<const double>) { return Extremes{}; });
  BOOST_CHECK_GT(search.cycles.back().free_diameters[0], 0);
  BOOST_CHECK_LT(search.cycles.back().free_diameters[0], 0.01);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::shaft1
