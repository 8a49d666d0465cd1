#include "rotor/bearings/reynolds.hpp"

#include <boost/test/unit_test.hpp>

#include "numerics/roots.hpp"
#include "tests/support/relaxed_film.hpp"
#include "tests/support/sample_bearings.hpp"

namespace rotordeck::rotor::bearings {

BOOST_AUTO_TEST_SUITE(reynolds)

constexpr PadShape lobe{.leading = -1.4, .trailing = 1.4, .length = 1};

BOOST_AUTO_TEST_CASE(a_narrow_plain_bearing_is_the_short_one) {
  for (const double load : {0.002, 0.02, 0.1}) {
    const OperatingPoint full = FilmBearing(samples::plain_film(FilmType::plain, 0.001)).at(400, {load});
    const OperatingPoint narrow =
        FilmBearing(samples::plain_film(FilmType::short_plain, 0.001)).at(400, {load});
    const auto shares = samples::shares_of_allowance(full, narrow);
    for (std::size_t i = 1; i < shares.size(); ++i)
      BOOST_TEST(shares[i] < 1, "figure " << i << ": " << shares[i]);
    // The film still reaches a little beyond its thinnest place, by an angle of the order of L/D.
    BOOST_TEST(samples::coefficient_error(full.coefficients, narrow.coefficients) < 0.02);
  }
}

// Without side flow, dp/da = (h - h at the rupture) / h^3, and the rupture lies where p is zero again.
BOOST_AUTO_TEST_CASE(a_wide_plain_bearing_is_the_long_one) {
  for (const double e : {0.2, 0.6, 0.9}) {
    const auto integrate = [e](double rupture, Vector2& load) {
      constexpr int steps = 4000;
      const double step = (rupture + pi) / steps;
      double p = 0;
      for (int i = 0; i < steps; ++i) {
        const double angle = -pi + (i + 0.5) * step;
        const double rise =
            step * e * (std::cos(rupture) - std::cos(angle)) / std::pow(1 - e * std::cos(angle), 3);
        load = plus(load, step * (p + rise / 2), direction(angle));
        p += rise;
      }
      return p;
    };
    Vector2 right{};
    const double rupture = numerics::find_root([&](double at) { return integrate(at, right); }, 0.0, pi);
    right = {};
    integrate(rupture, right);
    constexpr double length = 5000;
    const Vector2 load = PadSolver({-pi, pi, length}, {400, 24}).solve({.shift = {e, 0}}).load;
    BOOST_TEST(norm(plus(right, -1 / length, load)) < 0.002 * norm(right));
  }
}

BOOST_AUTO_TEST_CASE(stiffness_is_the_slope_of_the_force) {
  constexpr double nudge = 0.005;
  for (const Vector2 shift : {Vector2{0.6, 0.1}, Vector2{0.3, -0.1}, Vector2{-0.3, 0.3}, Vector2{0.1, 0.5}}) {
    PadSolver pad(lobe, usual_grid(lobe));
    pad.solve({.shift = shift});
    const Matrix2 k = pad.finish().stiffness;
    const double largest = std::max(norm({k[0], k[1]}), norm({k[2], k[3]}));
    for (int by = 0; by < 2; ++by) {
      const Vector2 axis = direction(by * pi / 2);
      const Vector2 ahead = pad.solve({.shift = plus(shift, nudge, axis)}).load;
      const Vector2 change = plus(ahead, -1, pad.solve({.shift = plus(shift, -nudge, axis)}).load);
      BOOST_TEST(norm(plus(Vector2{k[by], k[2 + by]}, -0.5 / nudge, change)) < 0.005 * largest);
    }
  }
}

// The other method shares no code but the vectors, and takes all eight from differences of the force.
BOOST_AUTO_TEST_CASE(over_relaxation_finds_the_same_place_and_coefficients) {
  Film offset_pivots = samples::tilting_film();
  offset_pivots.offset = 0.6;
  for (const Film& film : {samples::elliptical_film(), samples::padded_film(FilmType::lobed, 3, 100, 0.3),
                           samples::tilting_film(), offset_pivots}) {
    const BearingLoad load{.size = 4000, .angle_deg = 255};
    const auto shares =
        samples::shares_of_allowance(FilmBearing(film).at(400, load), relaxed_film(film, 400, load, 96, 16));
    for (int i = 0; i < 4; ++i) BOOST_TEST(shares[i] < 1, "figure " << i << ": " << shares[i]);
  }
}

// A second-order method has three quarters of its error in this difference.
BOOST_AUTO_TEST_CASE(halving_the_cells_changes_little) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const auto [film, load, speed] = samples::random_film(seed);
    const auto shares = samples::shares_of_allowance(FilmBearing(film).at(speed, load),
                                                     FilmBearing(film, false, 2).at(speed, load));
    BOOST_TEST(std::ranges::max(shares) < 0.75, "seed " << seed << ": " << std::ranges::max(shares));
  }
}

BOOST_AUTO_TEST_CASE(the_pressure_does_not_depend_on_the_start) {
  const Gap gap{.shift = {0.7, -0.2}};
  PadSolver used(lobe, usual_grid(lobe));
  used.solve({.shift = {-0.5, 0.4}});
  const Vector2 fresh = PadSolver(lobe, usual_grid(lobe)).solve(gap).load;
  BOOST_TEST(norm(plus(used.solve(gap).load, -1, fresh)) < 1e-12 * norm(fresh));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::rotor::bearings
