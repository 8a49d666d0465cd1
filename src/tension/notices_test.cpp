#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <random>

#include "tension/exact.hpp"
#include "tension/report/report.hpp"

namespace rotordeck::tension {
namespace {

class RandomDecks {
 public:
  explicit RandomDecks(unsigned seed) : random_(seed) {}

  NatfrqDeck natfrq() {
    NatfrqDeck deck{.shaft = pipe(),
                    .runs = {{whole(30, 150), whole(0, 2) == 0 ? 1 : 50}},
                    .modes_given = true,
                    .modes = whole(1, 6)};
    if (whole(0, 3) == 0) deck.shaft.tension = -between(0, 800);
    return deck;
  }

  // The mode cards are right. The speed is up to a little beyond the last of them, or far below the first.
  WhirlDeck whirl() {
    DataSet set{.stations = station_count,
                .dampings = 2,
                .speeds = 1,
                .modes = whole(1, 12),
                .output = DataSet::maxima,
                .loads = whole(1, 3),
                .shaft = pipe(),
                .outer_diameter = 0.552,
                .inner_diameter = 0.48,
                .proceed = 1,
                .fluid_mass = 0.474,
                .mode_cards = {}};
    WhirlDeck deck;
    deck.dampings = {between(0.05, 0.3), 1.6};
    deck.pinned = whole(0, 2) == 0;
    if (deck.pinned) set.shaft.weight = 0;
    deck.example_2 = whole(0, 1) == 0;
    if (whole(0, 3) == 0) deck.discs = {{between(0.1, 0.9), 0.01, between(2, 30), 1, 0}};
    const std::vector<double> roots =
        FreeVibration(Beam{set.shaft.g(), set.shaft.h(), deck.pinned}).roots(set.modes);
    for (const double q : roots) {
      if (!deck.pinned) set.mode_cards.push_back({250, q});
    }
    set.speed = set.shaft.frequency_unit() *
                (whole(0, 2) == 0 ? between(0.1, 1) * roots.front() : between(0.2, 1.5) * roots.back());
    deck.sets = {set};
    return deck;
  }

 private:
  double between(double low, double high) { return low + (high - low) * (random_() / 0x1p32); }
  int whole(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  Shaft pipe() { return {24.829, between(100, 500), between(0, 6000), 0.00195, 4.32e9, 1.25}; }

  std::mt19937 random_;
};

bool differ(const std::vector<Headline>& given, const std::vector<Headline>& right, double fraction) {
  return !std::ranges::equal(given, right, [&](const Headline& a, const Headline& b) {
    return std::abs(a.value.value_or(0) - b.value.value_or(0)) <= fraction * std::abs(b.value.value_or(0));
  });
}

bool has(const std::vector<Notice>& notices, std::string_view id) {
  return std::ranges::count(notices, id, &Notice::id) > 0;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(notices)

BOOST_AUTO_TEST_CASE(wrong_frequencies_have_a_notice_and_the_series_is_blamed_only_for_its_own_faults) {
  int wrong = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    NatfrqDeck deck = RandomDecks(seed).natfrq();
    const Frequencies historical = find_frequencies(deck, Mode::historical);
    if (FreeVibration(historical.beam).buckles()) {
      BOOST_TEST(!danger_of(historical).empty());
      continue;
    }
    const std::vector<Headline> right = headlines_of(find_frequencies(deck, Mode::corrected));
    const std::vector<Notice> notices = notices_of(historical);
    if (differ(headlines_of(historical), right, 0.01)) {
      ++wrong;
      BOOST_TEST(!notices.empty(), "seed " << seed);
    }
    if (!has(notices, "series-truncated")) continue;
    deck.runs.front().iterations = 500;
    BOOST_TEST(differ(headlines_of(find_frequencies(deck, Mode::historical)), right, root_accuracy),
               "seed " << seed);
  }
  BOOST_TEST(wrong >= 5);
}

BOOST_AUTO_TEST_CASE(a_wrong_response_has_a_notice_and_an_unsafe_one_a_danger) {
  int wrong = 0;
  int unsafe = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const WhirlDeck deck = RandomDecks(seed).whirl();
    const WhirlResults historical = find_whirl(deck, {});
    const std::vector<Headline> given = headlines_of(historical);
    const std::vector<Headline> right =
        headlines_of(find_whirl(deck, {.mode = Mode::corrected, .modes = 0, .drag_coefficient = {}}));
    const Reanalysis exact = reanalyse(historical);
    const std::vector<Notice> notices = notices_of(deck, historical, exact);
    BOOST_TEST(exact.complete);
    if (!differ(given, right, 0.01)) continue;
    ++wrong;
    BOOST_TEST((has(notices, "modal-truncation") || has(notices, "coarse-quadrature") ||
                has(notices, "disc-mass-ignored")),
               "seed " << seed);
    if (right[1].value.value_or(0) <= unsafe_ratio * given[1].value.value_or(0)) continue;
    ++unsafe;
    BOOST_TEST(!danger_of(historical, exact).empty(), "seed " << seed);
  }
  BOOST_TEST((wrong > 30 && wrong < 100 && unsafe > 5));
}

// Stretches without load or mass only cut the mesh.
BOOST_AUTO_TEST_CASE(a_finer_mesh_moves_the_corrected_response_by_no_more_than_is_stated) {
  const WhirlOptions corrected{.mode = Mode::corrected, .modes = 0, .drag_coefficient = {}};
  for (unsigned seed = 0; seed < 40; ++seed) {
    WhirlDeck deck = RandomDecks(seed).whirl();
    deck.example_1 = true;
    const WhirlResults coarse = find_whirl(deck, corrected);
    for (int i = 0; i < 100; ++i) deck.eccentricities.push_back({.from = i / 100.0, .to = (i + 0.5) / 100});
    const WhirlResults fine = find_whirl(deck, corrected);
    BOOST_TEST(!differ(headlines_of(coarse), headlines_of(fine), 1e-5), "seed " << seed);

    const Reanalysis exact = reanalyse(coarse);
    const double stated =
        has(notices_of(deck, coarse, exact), "peak-between-stations") ? exact.stations.size() : 0.01;
    constexpr double sampling = 0.003;
    for (const Response& response : fine.sets[0].speeds[0].dampings) {
      BOOST_TEST(1 - response.bending_stress.value / response.peak_bending_stress <= stated + sampling);
      BOOST_TEST(1 - response.displacement.value / response.peak_displacement <= stated + sampling);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_nearest_root_of_a_pinned_beam_is_the_nearest_square) {
  NearestRoot nearest(FreeVibration(Beam{.pinned_bottom = true}));
  constexpr double first = std::numbers::pi * std::numbers::pi;
  for (const auto& [square, number] :
       {std::pair{0.01, 1}, {2.4, 1}, {2.6, 2}, {49.0, 7}, {1601.0, 40}, {8.0, 3}}) {
    const NumberedRoot root = nearest(square * first);
    BOOST_TEST(root.number == number);
    BOOST_CHECK_CLOSE_FRACTION(root.q, number * number * first, 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(audit_speaks_of_buckling_only_if_the_shaft_buckles) {
  NatfrqDeck deck{.shaft = {24.829, 200, 2000, 0.00195, 4.32e9, 1.25}, .runs = {{50, 50}}};
  for (const double tension : {2000.0, -20000.0}) {
    deck.shaft.tension = tension;
    const Frequencies historical = find_frequencies(deck, Mode::historical);
    BOOST_TEST((verdict(&historical, nullptr).front().find("buckles") != std::string::npos) == (tension < 0));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::tension
