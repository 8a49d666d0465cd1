#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/shaft_proportions.hpp"
#include "shaft1/defect_sizes.hpp"
#include "shaft1/report/report.hpp"
#include "tests/support/sample_shafts.hpp"

namespace rotordeck::shaft1 {
namespace {

using Ids = std::vector<std::string>;

bool gives_any(const Study& run, const Ids& ids) {
  return std::ranges::any_of(notices_of(run),
                             [&](const Notice& notice) { return std::ranges::count(ids, notice.id) > 0; });
}

// A deck that the original could run. Most lack some kinds of card, so that one notice cannot cover for all.
Deck historical_deck(unsigned seed) {
  Deck deck = examples::random_deck(seed, 2 + static_cast<int>(seed % 4));
  deck.vertical_forces.push_back({deck.span, 0});
  if (seed % 3 != 0) deck.distributed_weights = deck.distributed_vertical = deck.distributed_horizontal = {};
  if (seed % 5 < 2) deck.radii.clear();
  if (seed % 7 < 5) deck.fixed_diameters = {deck.diameters.front()};
  return deck;
}

// "F" for a flywheel and "N" for a needle, at the place of each section.
std::string shapes(const std::vector<double>& lengths, const std::vector<double>& diameters) {
  std::string text(lengths.size(), '-');
  for (const auto& [section, shape] : numerics::odd_sections(lengths, diameters))
    text[section] = shape == numerics::OddSection::Shape::flywheel ? 'F' : 'N';
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(notices)

BOOST_AUTO_TEST_CASE(a_headline_that_is_off_by_a_hundredth_has_a_notice_of_its_cause) {
  const Ids loads{"distributed-load-dropped", "distributed-load-lumped", "self-weight-frozen"};
  int off = 0;
  for (unsigned seed = 0; seed < 1000; ++seed) {
    const Deck deck = historical_deck(seed);
    const Shaft shaft = make_shaft(deck);
    try {
      check_original_can_run(deck, shaft, false);
    } catch (const FieldError&) {
      continue;
    }
    const Study run = study(deck, Mode::historical, shaft.free_start());
    const Extremes printed = run.analysis.extremes;
    const Extremes right = study(deck, Mode::corrected, shaft.free_start()).analysis.extremes;
    const auto check = [&](double Extremes::*figure, bool told) {
      if (std::abs(printed.*figure / right.*figure - 1) <= 0.01 || printed.*figure == right.*figure) return;
      ++off;
      BOOST_TEST(told, "seed " << seed << ": " << printed.*figure << " for " << right.*figure);
    };
    const bool of_loads = gives_any(run, loads);
    check(&Extremes::stress,
          of_loads || gives_any(run, {"shoulder-factor-wrong-side", "stress-factor-lost"}));
    check(&Extremes::deflection, of_loads || gives_any(run, {"maxima-at-stations-only"}));
    check(&Extremes::critical_speed_rpm, gives_any(run, {"rayleigh-critical-speed"}));
    check(&Extremes::twist, gives_any(run, {"twist-at-far-end"}));
  }
  BOOST_TEST(off > 1000);
}

BOOST_AUTO_TEST_CASE(a_searched_weight_has_a_notice_and_a_promised_safe_size_exists) {
  int promises = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Deck deck = historical_deck(seed);
    const Study run = study(deck, Mode::historical);
    if (run.origin != Origin::searched || !run.search) continue;
    BOOST_TEST(gives_any(run, {"search-stops-short"}));
    if (danger_of(run).find("sizes it safely") == std::string::npos) continue;
    ++promises;
    BOOST_TEST(find_optimum(run.shaft).feasible, "seed " << seed);
  }
  BOOST_TEST(promises >= 5);
}

BOOST_AUTO_TEST_CASE(more_stations_do_not_move_the_corrected_figures) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Deck deck = examples::random_deck(seed, 5);
    const std::vector<double> sizes = make_shaft(deck).free_start();
    const std::vector<Headline> coarse = headlines_of(study(deck, Mode::corrected, sizes));
    for (int i = 1; i < 64; ++i) deck.vertical_forces.push_back({deck.length() * i / 64, 0});
    const std::vector<Headline> fine = headlines_of(study(deck, Mode::corrected, sizes));
    for (std::size_t i = 0; i < fine.size(); ++i)
      BOOST_CHECK_CLOSE_FRACTION(coarse[i].value.value_or(-1), fine[i].value.value_or(-2), 1e-8);
  }
}

// The search passes over gains below 5e-5 of the weight.
BOOST_AUTO_TEST_CASE(a_second_search_from_the_corrected_optimum_finds_nothing_lighter) {
  int optima = 0;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Study first = study(examples::random_deck(seed, 4), Mode::corrected);
    if (first.origin != Origin::searched) continue;
    ++optima;
    Shaft shaft = first.shaft;
    for (const std::size_t i : shaft.free_sections)
      shaft.sections[i].card_diameter = first.analysis.diameters[i];
    const double weight = shaft.weight(shaft.diameters(find_optimum(shaft).free_diameters), exact_constants);
    BOOST_TEST(weight > first.analysis.weight * (1 - 5e-5),
               "seed " << seed << ": " << weight << " for " << first.analysis.weight);
  }
  BOOST_TEST(optima >= 5);
}

// A uniform load W gives a moment of WL/8, and the same load at midspan WL/4.
BOOST_AUTO_TEST_CASE(one_lump_doubles_the_stress_of_a_bar_under_its_own_weight) {
  const Study run = study(examples::bar(60, 0, 3), Mode::historical, std::vector{3.0});
  const Effect effect = effect_of_lumping(run);
  BOOST_CHECK_CLOSE_FRACTION(effect.with, 2 * effect.without, 1e-9);
  BOOST_TEST(!effect_of_rows(run).matters());
}

BOOST_AUTO_TEST_CASE(flywheels_and_needles_are_told_from_drums_and_journals) {
  BOOST_TEST(shapes({6, 12, 1.25, 5, 14}, {2.3, 3, 33, 2.4, 2}) == "--F--");
  BOOST_TEST(shapes({20, 1, 1, 1, 20}, {2, 12, 13, 12, 2}) == "-FFF-");
  BOOST_TEST(shapes({5, 50, 10}, {3, 4, 0.5}) == "--N");
  BOOST_TEST(shapes({5, 50}, {3, 0.01}) == "-N");
  BOOST_TEST(shapes({5, 5}, {12, 12}) == "FF");
  BOOST_TEST(shapes({4, 50, 4}, {2, 12, 2}) == "---");    // a drum on short journals
  BOOST_TEST(shapes({30, 20, 30}, {2, 8, 2}) == "---");   // a rotor's body
  BOOST_TEST(shapes({20, 1, 20}, {2, 4.5, 2}) == "---");  // a collar
  BOOST_TEST(shapes({}, {}).empty());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::shaft1
