#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "myklestad/lumping.hpp"
#include "myklestad/report/report.hpp"
#include "tests/support/sample_beams.hpp"

namespace rotordeck::myklestad {
namespace {

// A steel shaft with discs on two or three bearings, in any of the four units.
Deck random_deck(unsigned seed) {
  std::mt19937 random(seed);
  const auto decades = [&](double low, double high) {
    return std::pow(10, low + (high - low) * (random() / 0x1p32));
  };
  Deck deck{.units = 1 + static_cast<int>(seed % 2),
            .kind = 1 + static_cast<int>(seed / 2 % 2),
            .sections = {},
            .stations = {}};
  const bool si = deck.units == Deck::si;
  const double metre = si ? 1 : 1 / units::inch;
  const double newton = si ? 1 : 1 / units::pound_force;
  const double kilogram = newton * (deck.kind == Deck::weights ? units::standard_gravity
                                    : si                       ? 1
                                                               : 12 * units::inch);
  deck.modulus = 2e11 * newton / (metre * metre);
  deck.density = 7850 * kilogram / std::pow(metre, 3);
  for (unsigned i = 4 + random() % 20; i > 0; --i)
    deck.sections.push_back({decades(-1.3, -0.5) * metre, decades(-1.5, -1.1) * metre});
  deck.stations.resize(deck.sections.size() + 1);
  for (Deck::Station& station : deck.stations)
    station.disc = random() % 4 == 0 ? decades(0, 2) * kilogram : 0;
  for (int i = 0; i < 3; ++i)
    deck.stations[random() % deck.stations.size()].stiffness = decades(6, 10) * newton / metre;
  deck.count = 1 + static_cast<int>(random() % 4);
  return deck;
}

bool gives(const Analysis& analysis, std::initializer_list<std::string_view> ids) {
  return std::ranges::any_of(notices_of(analysis),
                             [&](const Notice& notice) { return std::ranges::count(ids, notice.id) > 0; });
}

}  // namespace

BOOST_AUTO_TEST_SUITE(notices)

BOOST_AUTO_TEST_CASE(a_list_of_speeds_has_a_notice_of_its_fault_just_when_it_is_off_by_a_hundredth) {
  int wrong = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const Analysis historical = analyse(random_deck(seed), Mode::historical);
    const std::vector<Headline> given = headlines_of(historical);
    const std::vector<Headline> right = headlines_of(analyse(historical.deck, Mode::corrected));
    const bool off = !std::ranges::equal(given, right, [](const Headline& a, const Headline& b) {
      return std::abs(a.value.value_or(0) - b.value.value_or(0)) <= 0.01 * b.value.value_or(0);
    });
    wrong += off ? 1 : 0;
    const bool told = gives(historical, {"slug-inch-units", "root-skipped", "root-negative",
                                         "roots-out-of-order", "search-fails"});
    BOOST_TEST(told == off, "seed " << seed);
  }
  BOOST_TEST((wrong > 100 && wrong < 350));
}

BOOST_AUTO_TEST_CASE(finer_sections_move_the_corrected_speeds_by_the_stated_error) {
  int stated = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const Analysis coarse = analyse(random_deck(seed), Mode::corrected);
    const std::vector<double> fine = exact_speeds(subdivided(coarse.model, 64), coarse.deck.count);
    double moved = 0;
    for (std::size_t i = 0; i < coarse.speeds.size(); ++i)
      moved = std::max(moved, std::abs(coarse.speeds[i].omega / fine[i] - 1));
    if (!gives(coarse, {"coarse-lumping"})) {
      BOOST_TEST(moved < 0.0105, "seed " << seed);  // 1 %, to the decimal that a notice shows
      continue;
    }
    ++stated;
    const double error = lumping_error(coarse.model, coarse.deck.count).value_or(LumpingError{}).fraction();
    BOOST_CHECK_CLOSE_FRACTION(moved, std::abs(error), 0.05);
  }
  BOOST_TEST((stated > 20 && stated < 180));
}

BOOST_AUTO_TEST_CASE(the_estimate_for_a_coarse_cantilever_is_its_known_frequency) {
  const Model model = samples::uniform_beam(3, samples::clamped, samples::unsupported);
  BOOST_CHECK_CLOSE_FRACTION(lumping_error(model, 1).value_or(LumpingError{}).continuous,
                             std::pow(1.8751040687, 2), 1e-4);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::myklestad
