#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>

#include "numerics/roots.hpp"
#include "shaft1/exact_model.hpp"
#include "shaft1/loading.hpp"
#include "shaft1/lumped_model.hpp"
#include "tests/support/sample_shafts.hpp"
#include "tests/support/superposition.hpp"

namespace rotordeck::shaft1 {
namespace {

using examples::bar;
using examples::random_deck;
constexpr double pi = std::numbers::pi;

// A bar of 2 in.
constexpr double rigidity = 30e6 * pi * 16 / 64;
constexpr double own_weight = 0.283 * pi;
constexpr double own_mass = own_weight * 0.0254 / 9.80665;

Analysis exact(const Deck& deck) {
  const Shaft shaft = make_shaft(deck);
  return ExactModel(shaft).analyse(shaft.diameters(shaft.free_start()));
}

// βl of the 2 in bar, for the frequency that an analysis found.
double wave_number(const Analysis& analysis, double length) {
  return length * std::pow(own_mass * std::pow(analysis.angular_frequency, 2) / rigidity, 0.25);
}

BOOST_AUTO_TEST_SUITE(exact_analysis)

BOOST_AUTO_TEST_CASE(bar_under_its_own_weight_peaks_between_its_two_rows) {
  const Analysis found = exact(bar(100, 0, 2));
  BOOST_REQUIRE_EQUAL(found.stations.size(), 2);
  BOOST_CHECK_CLOSE_FRACTION(found.extremes.deflection, 5 * own_weight * 1e8 / (384 * rigidity), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(found.max_deflection_x, 50, 1e-6);
  BOOST_CHECK_CLOSE_FRACTION(found.extremes.slope_b, own_weight * 1e6 / (24 * rigidity), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(found.extremes.stress, own_weight * 1e4 / 8 * 32 / (pi * 8), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(wave_number(found, 100), pi, 1e-12);
  const double rayleigh = std::sqrt(3024.0 / 31 * rigidity / own_mass) / 1e4;
  BOOST_CHECK_CLOSE_FRACTION(found.rayleigh_speed_rpm, rayleigh * 30 / pi, 1e-12);
}

BOOST_AUTO_TEST_CASE(force_on_the_overhang_lifts_the_span) {
  Deck deck = bar(60, 20, 2);
  deck.horizontal_forces = {{80, 500}};
  const Analysis found = exact(deck);
  BOOST_CHECK_CLOSE_FRACTION(found.stations.back().deflection.horizontal, 500 * 400 * 80 / (3 * rigidity),
                             1e-12);
  BOOST_CHECK_CLOSE_FRACTION(found.stations.front().slope.horizontal, -500 * 20 * 60 / (6 * rigidity), 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(found.beam.reactions()[0].horizontal, -500.0 / 3, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(found.beam.reactions()[1].horizontal, 2000.0 / 3, 1e-12);
}

BOOST_AUTO_TEST_CASE(opposed_torques_do_not_cancel_in_the_twist) {
  Deck deck = bar(60, 0, 2);
  deck.torques = {{0, 30, 1000}, {30, 60, -1000}};
  BOOST_CHECK_CLOSE_FRACTION(exact(deck).extremes.twist, 1000 * 30 / (11.5e6 * pi / 2), 1e-12);
}

BOOST_AUTO_TEST_CASE(frequency_solves_the_textbook_equations) {
  Deck with_disc = bar(100, 0, 2);
  with_disc.weights = {{50, 3 * own_weight * 100}};
  const auto central_mass = [](double u) { return 3 * u * (std::tan(u) - std::tanh(u)) - 2; };
  BOOST_CHECK_CLOSE_FRACTION(wave_number(exact(with_disc), 50), numerics::find_root(central_mass, 0.1, 1.5),
                             1e-11);

  // The rotational stiffnesses of a pinned span and of an equal free overhang cancel at B.
  const auto overhung = [](double u) {
    const double s = std::sin(u);
    const double c = std::cos(u);
    return 2 * s * std::sinh(u) * (1 + c * std::cosh(u)) - std::pow(s * std::cosh(u) - c * std::sinh(u), 2);
  };
  BOOST_CHECK_CLOSE_FRACTION(wave_number(exact(bar(40, 40, 2)), 40), numerics::find_root(overhung, 1.0, 1.8),
                             1e-11);
}

BOOST_AUTO_TEST_CASE(lower_of_two_nearly_equal_frequencies_is_found) {
  // A wire whose frequency as a cantilever is that of the span: the two modes part by well under 1 %.
  const double wire = 1.8751040687 / pi * 100 * std::sqrt(0.02 / 2);
  Deck deck = bar(100, wire, 2);
  deck.diameters = {{0, 2}, {100, 0.02}, {100 + wire, 0.02}};
  const double found = wave_number(exact(deck), 100);
  BOOST_CHECK_LT(found, pi);
  BOOST_CHECK_GT(found, 0.999 * pi);
}

BOOST_AUTO_TEST_CASE(more_stations_change_nothing_and_show_no_higher_peak) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Deck deck = random_deck(seed, 6);
    const Analysis coarse = exact(deck);
    for (int i = 1; i < 400; ++i) deck.vertical_forces.push_back({deck.length() * i / 400, 0});
    const Analysis fine = exact(deck);
    BOOST_CHECK_CLOSE_FRACTION(fine.extremes.stress, coarse.extremes.stress, 1e-10);
    BOOST_CHECK_CLOSE_FRACTION(fine.angular_frequency, coarse.angular_frequency, 1e-10);
    BOOST_CHECK_CLOSE_FRACTION(fine.rayleigh_speed_rpm, coarse.rayleigh_speed_rpm, 1e-10);
    BOOST_CHECK_LT(coarse.extremes.critical_speed_rpm, coarse.rayleigh_speed_rpm);
    double sampled = 0;
    for (const Station& station : fine.stations) sampled = std::max(sampled, station.deflection.resultant());
    BOOST_CHECK_LE(sampled, coarse.extremes.deflection * (1 + 1e-10));
    BOOST_CHECK_GE(sampled, coarse.extremes.deflection * (1 - 1e-3));
  }
}

BOOST_AUTO_TEST_CASE(fillet_tables_are_read_between_their_entries) {
  const Factors on_entry = Shoulder(5, 6, 0.5).factors();  // r/d 0.1, h/r 1, D/d 1.2
  BOOST_CHECK_CLOSE_FRACTION(on_entry.bending, 1.70, 1e-12);
  BOOST_CHECK_CLOSE_FRACTION(on_entry.torsion, 1.34, 1e-12);
  const Factors printed = Shoulder(19.81, 16, 1).factors();  // Popa's table of stresses, row 2
  BOOST_CHECK_SMALL(printed.bending - 1.935, 1e-3);
  BOOST_CHECK_SMALL(printed.torsion - 1.516, 1e-3);
  BOOST_CHECK(!Shoulder(3, 3.5, 0.15).outside_tables());
  BOOST_CHECK(Shoulder(3, 3.5, 0.149).outside_tables());
  BOOST_CHECK(Shoulder(3, 5.2, 0.3).outside_tables());
  BOOST_CHECK(Shoulder(3, 6.1, 1).outside_tables());
}

BOOST_AUTO_TEST_CASE(loads_that_cancel_leave_no_round_off) {
  Deck deck = bar(60, 0, 2);
  deck.torques = {{10, 30, 0.1}, {10, 20, 0.2}, {20, 40, 0.2}};
  const Shaft shaft = make_shaft(deck);
  BOOST_CHECK_EQUAL(shaft.rows.size(), 9);  // one row at x = 20
  BOOST_CHECK_EQUAL(shaft.rows.back().torque, 0);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(historical_analysis)

// The original's two loops, with insertion into the list.
std::vector<Row> lump_by_insertion(std::vector<Row> rows) {
  for (const auto cause : {&ByCause::weight, &ByCause::vertical, &ByCause::horizontal}) {
    const auto loaded = [&](std::size_t i) {
      return rows[i].distributed.*cause != 0 && rows[i + 1].x != rows[i].x;
    };
    std::vector<AtPoint> lumps;
    for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
      const double length = rows[i + 1].x - rows[i].x;
      if (loaded(i)) lumps.push_back({rows[i].x + length / 2, rows[i].distributed.*cause * length});
    }
    for (std::size_t k = 0; k < lumps.size(); ++k) {
      if (!loaded(k)) continue;
      const auto after =
          std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return row.x > lumps[k].x; });
      Row lump{.x = lumps[k].x, .distributed = (after - 1)->distributed};
      lump.point.*cause = lumps[k].value;
      rows.insert(after, lump);
    }
  }
  return rows;
}

BOOST_AUTO_TEST_CASE(one_pass_drops_the_same_lumps_as_insertion) {
  std::size_t lost = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const std::vector<Row> loading = historical_loading(make_shaft(random_deck(seed, 2 + seed % 5)));
    const LumpedLoading found = lump(loading);
    const std::vector<Row> expected = lump_by_insertion(loading);
    BOOST_REQUIRE_EQUAL(found.rows.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
      BOOST_CHECK_EQUAL(found.rows[i].x, expected[i].x);
      BOOST_CHECK_EQUAL(found.rows[i].point.downward(), expected[i].point.downward());
      BOOST_CHECK_EQUAL(found.rows[i].point.horizontal, expected[i].point.horizontal);
    }
    lost += found.lost.lumps;
  }
  BOOST_CHECK_GT(lost, 100);
}

BOOST_AUTO_TEST_CASE(one_sweep_equals_superposition_load_by_load) {
  constexpr double tolerance = 1e-10;  // well under the original's slope error, which both must have
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Shaft shaft = make_shaft(random_deck(seed, 2 + seed % 7));
    const std::vector<Row> rows = lump(historical_loading(shaft)).rows;
    LumpedModel model(shaft, rows);
    std::vector<double> diameters = shaft.diameters(shaft.free_start());
    for (double& changed : diameters) {
      changed *= 0.8;
      const Extremes expected = extremes_by_superposition(rows, shaft.span, diameters);
      const Analysis found = model.analyse(diameters);
      for (const auto figure : {&Extremes::stress, &Extremes::deflection, &Extremes::slope_a,
                                &Extremes::slope_b, &Extremes::twist, &Extremes::critical_speed_rpm}) {
        BOOST_CHECK_CLOSE_FRACTION(found.extremes.*figure, expected.*figure, tolerance);
      }
      BOOST_CHECK_CLOSE_FRACTION(found.stations.front().slope.resultant(), expected.slope_a, tolerance);
      BOOST_CHECK_CLOSE_FRACTION(historical_constants.rpm(found.angular_frequency),
                                 expected.critical_speed_rpm, tolerance);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::shaft1
