#include "rotor/bearings/film.hpp"

#include <boost/test/unit_test.hpp>

#include "formats/errors.hpp"
#include "rotor/bearings/film_curve.hpp"
#include "rotor/bearings/formulas.hpp"
#include "rotor/bearings/limits.hpp"
#include "rotor/bearings/oil.hpp"
#include "tests/support/sample_bearings.hpp"

namespace rotordeck::rotor::bearings {
namespace {

using boost::test_tools::tolerance;

std::vector<Film> one_film_of_each_type() {
  return {samples::plain_film(), samples::plain_film(FilmType::short_plain), samples::elliptical_film(),
          samples::tilting_film()};
}

FilmLimits limits_at(const Film& film, double speed, double load) {
  return film_limits(film, {load}, FilmBearing(film).at(speed, {load}));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(film_bearings)

// Raimondi and Boyd (1958), L/D 1 and S 0.121, within their own distance from a converged solution.
BOOST_AUTO_TEST_CASE(a_plain_bearing_gives_the_published_figures) {
  const Film film = samples::plain_film(FilmType::plain, 0.1);
  const double turns = 400 / (2 * pi);
  const double load = 0.015 * turns * 0.01 * std::pow(0.05 / film.clearance, 2) / 0.121;
  const OperatingPoint point = FilmBearing(film).at(400, {load});
  BOOST_TEST(point.sommerfeld == 0.121, tolerance(1e-12));
  BOOST_TEST(std::abs(point.eccentricity - 0.6) < 0.004);
  BOOST_TEST(std::abs(point.attitude_deg - 50.58) < 0.4);
  BOOST_TEST(point.power_loss / (load * 400 * film.clearance) == 3.22, tolerance(0.015));
  BOOST_TEST(point.inlet_flow / (0.05 * film.clearance * turns * 0.1) == 4.33, tolerance(0.015));
  BOOST_TEST(point.side_flow / point.inlet_flow == 0.680, tolerance(0.015));
  BOOST_TEST(load / 0.01 / point.peak_pressure == 0.415, tolerance(0.025));
}

BOOST_AUTO_TEST_CASE(clockwise_is_the_mirror_image) {
  for (Film film : one_film_of_each_type()) {
    film.offset = 0.55;
    film.preload = 0;
    film.pad_angle_deg = 280;
    FilmBearing usual(film);
    film.pad_angle_deg = 260;
    FilmBearing mirrored(film, true);
    const OperatingPoint a = usual.at(300, {9000, 250});
    const OperatingPoint b = mirrored.at(300, {9000, 290});
    const auto& [k, c, mass] = a.coefficients;
    BOOST_TEST(samples::coefficient_error(b.coefficients,
                                          {{k[0], -k[1], -k[2], k[3]}, {c[0], -c[1], -c[2], c[3]}}) < 1e-6);
    BOOST_TEST(std::hypot(a.x + b.x, a.y - b.y) < 1e-6 * film.clearance);
    BOOST_TEST(a.attitude_deg == b.attitude_deg, tolerance(1e-6));
    BOOST_TEST(b.load.angle_deg == 290);
    const PadPressure pad = usual.pressures(300, {9000, 250})[0];
    const PadPressure image = mirrored.pressures(300, {9000, 290})[0];
    BOOST_TEST(std::abs(std::remainder(pad.angles_deg[9] + image.angles_deg[9] - 180, 360)) < 1e-3);
    BOOST_TEST(pad.pressures[9] == image.pressures[9], tolerance(1e-4));
  }
}

BOOST_AUTO_TEST_CASE(the_drawing_agrees_with_the_figures) {
  for (const bool clockwise : {false, true}) {
    Film loose = samples::padded_film(FilmType::tilting, 5, 58, 0);
    loose.pad_angle_deg = 10;
    std::vector<Film> films = one_film_of_each_type();
    films.push_back(loose);
    for (const Film& film : films) {
      FilmBearing bearing(film, clockwise);
      const OperatingPoint point = bearing.at(300, {5000});
      double peak = 0;
      std::vector<int> dry;
      int number = 0;
      for (const PadPressure& pad : bearing.pressures(300, {5000})) {
        peak = std::max(peak, std::ranges::max(pad.pressures));
        if (film.type == FilmType::tilting && std::ranges::max(pad.pressures) == 0) dry.push_back(number);
        if (film.has_pads()) {
          const double middle = (pad.angles_deg.front() + pad.angles_deg.back()) / 2;
          BOOST_TEST(std::abs(std::remainder(middle - film.pad_angle_deg - 360.0 * number / film.pads, 360)) <
                     1e-9);
        }
        ++number;
      }
      BOOST_TEST(peak == point.peak_pressure, tolerance(0.003));
      BOOST_TEST(dry == point.floating_pads);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_film_is_held_below_its_least_speed) {
  for (Film film : one_film_of_each_type()) {
    for (const Oil& oil : {film.oil, Oil{.grade = 32, .supply_temperature_c = 45},
                           Oil{.grade = 32, .supply_temperature_c = 45, .supply_flow = 1e-5}}) {
      film.oil = oil;
      FilmBearing bearing(film);
      const OperatingPoint rest = bearing.at(0, {40000});
      BOOST_TEST(rest.held());
      BOOST_TEST(rest.min_film == 0.03 * film.clearance, tolerance(1e-4));
      const OperatingPoint lifted = bearing.at(1.001 * rest.solved_speed, {40000});
      BOOST_TEST(!lifted.held());
      BOOST_TEST(samples::coefficient_error(rest.coefficients, lifted.coefficients) < 0.003);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_film_without_load_gets_a_small_one_downward) {
  for (const Film& film : one_film_of_each_type()) {
    const OperatingPoint point = FilmBearing(film).at(0, {0, 30});
    BOOST_TEST((point.unloaded && point.held()));
    BOOST_TEST(point.solved_speed == 1);
    BOOST_TEST(point.sommerfeld == 1000, tolerance(1e-12));
    BOOST_TEST(point.load.angle_deg == 270);
  }
}

BOOST_AUTO_TEST_CASE(one_pad_alone_gives_no_sideways_stiffness) {
  FilmBearing bearing(samples::padded_film(FilmType::tilting, 4, 80, 0));
  for (const double load : {0.0, 100.0, 10000.0}) {
    const OperatingPoint point = bearing.at(400, {load});
    BOOST_TEST(point.floating_pads == (std::vector{1, 2, 3}));
    BOOST_TEST(std::abs(point.attitude_deg) < 1e-9);
    BOOST_TEST(std::abs(point.coefficients.stiffness[0]) < 1e-12 * point.coefficients.stiffness[3]);
  }
}

BOOST_AUTO_TEST_CASE(a_load_away_from_a_single_arc_is_refused) {
  FilmBearing bearing(samples::padded_film(FilmType::lobed, 1, 120, 0));
  BOOST_CHECK_THROW(bearing.at(400, {1000, 90}), NumericalError);
  BOOST_TEST(bearing.at(400, {1000}).min_film > 0);
}

BOOST_AUTO_TEST_CASE(an_operating_point_does_not_depend_on_those_before) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const auto [film, load, speed] = samples::random_film(seed);
    FilmBearing used(film);
    used.at(0, load);
    used.at(10 * speed, {.size = load.size, .angle_deg = load.angle_deg + 100});
    const auto shares = samples::shares_of_allowance(used.at(speed, load), FilmBearing(film).at(speed, load));
    BOOST_TEST(std::ranges::max(shares) < 0.05, "seed " << seed << ": " << std::ranges::max(shares));
  }
}

BOOST_AUTO_TEST_CASE(the_heat_balances) {
  Film film = samples::elliptical_film();
  film.oil = {.grade = 46, .supply_temperature_c = 45};
  BOOST_TEST(viscosity_at(film.oil, 40) == 870 * 46e-6, tolerance(1e-12));
  BOOST_TEST(viscosity_at(film.oil, 100) == 870 * 6.76e-6, tolerance(1e-12));
  for (const std::optional<double> flow : {std::optional<double>{}, std::optional{2e-4}}) {
    film.oil.supply_flow = flow;
    const double temperature = FilmBearing(film).at(700, {6000}).temperature_c.value_or(0);
    Film fixed = film;
    fixed.oil = {.grade = 46, .temperature_c = temperature};
    const OperatingPoint point = FilmBearing(fixed).at(700, {6000});
    BOOST_TEST(temperature - 45 == 0.5 * point.power_loss / (870 * 1950 * flow.value_or(point.side_flow)),
               tolerance(1e-3));
  }
}

BOOST_AUTO_TEST_CASE(random_bearings_find_an_equilibrium) {
  double most_eccentric = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const auto [film, load, speed] = samples::random_film(seed);
    const OperatingPoint point = FilmBearing(film).at(speed, load);
    const auto& c = point.coefficients.damping;
    BOOST_TEST(point.min_film > 0.0299 * film.clearance);
    BOOST_TEST((c[0] + c[3] > 0 && point.power_loss > 0 && point.side_flow > 0));
    BOOST_TEST(point.peak_pressure > point.load.size / (film.length * film.diameter));
    BOOST_TEST(std::isfinite(point.eccentricity + point.attitude_deg));
    if (!film.has_pads()) most_eccentric = std::max(most_eccentric, point.eccentricity);
  }
  BOOST_TEST(most_eccentric > 0.95);
}

BOOST_AUTO_TEST_CASE(the_curve_and_its_table_follow_the_solutions) {
  for (Film film : one_film_of_each_type()) {
    film.oil = {.grade = 32, .supply_temperature_c = 45};
    FilmBearing bearing(film);
    const FilmCurve curve(bearing, {6000}, {0, 1000});
    BOOST_TEST(curve.points().size() <= 40U);
    Bearing typed{.speeds = curve.table_speeds()};
    for (const double speed : typed.speeds) typed.table.push_back(curve.at(speed));
    for (const double speed : {0.0, 3.0, 11.0, 23.0, 47.0, 90.0, 170.0, 333.0, 600.0, 870.0, 1000.0}) {
      const OperatingPoint point = bearing.at(speed, {6000});
      BOOST_TEST(samples::coefficient_error(curve.at(speed), point.coefficients) < 0.005);
      BOOST_TEST(samples::coefficient_error(typed.at(speed), curve.at(speed)) < 0.0005);
      BOOST_TEST(curve.min_film(speed) == point.min_film, tolerance(0.005));
    }
  }
}

BOOST_AUTO_TEST_CASE(equal_bearings_share_a_curve) {
  FilmCurves curves;
  const Film film = samples::plain_film(FilmType::short_plain);
  const FilmCurve* first = &curves.curve(film, false, {500}, {0, 100});
  BOOST_TEST(&curves.curve(film, true, {500}, {0, 100}) != first);
  BOOST_TEST(&curves.curve(film, false, {501}, {0, 100}) != first);
  BOOST_TEST(&curves.curve(film, false, {500 + 1e-9}, {0, 100}) == first);
  for (const double speed : {0.0, 100.0}) {
    const FilmCurve& single = curves.curve(film, false, {500}, {speed, speed});
    BOOST_TEST(single.table_speeds().size() == 1U);
    BOOST_TEST(samples::coefficient_error(single.at(speed), first->at(speed)) < 1e-5);
  }
}

BOOST_AUTO_TEST_CASE(each_limit_is_crossed_where_it_should_be) {
  const Film film = samples::plain_film(FilmType::short_plain);
  const FilmLimits usual = limits_at(film, 400, 3000);
  for (const Limit& limit : {usual.held, usual.unloaded, usual.thin, usual.overloaded, usual.turbulent,
                             usual.hot, usual.floating, usual.too_long, usual.too_eccentric}) {
    BOOST_TEST(!limit.crossed);
  }
  BOOST_TEST(limits_at(film, 0, 3000).held.crossed);
  BOOST_TEST(limits_at(film, 400, 1).unloaded.crossed);
  BOOST_TEST(limits_at(film, 10, 6000).thin.crossed);
  BOOST_TEST(usual.thin.limit == 9e-6, tolerance(1e-12));
  BOOST_TEST(limits_at(film, 400, 17600).overloaded.crossed);
  BOOST_TEST(!limits_at(film, 400, 17400).overloaded.crossed);
  BOOST_TEST(limits_at(film, 2160, 3000).turbulent.crossed);
  BOOST_TEST(!limits_at(film, 2150, 3000).turbulent.crossed);
  BOOST_TEST(limits_at(film, 50, 6000).too_eccentric.crossed);
  BOOST_TEST(!limits_at(samples::plain_film(), 50, 6000).too_eccentric.crossed);
  BOOST_TEST(limits_at(samples::plain_film(FilmType::short_plain, 0.051), 400, 3000).too_long.crossed);
  BOOST_TEST(!limits_at(samples::plain_film(FilmType::plain, 0.1), 400, 3000).too_long.crossed);
  BOOST_TEST(limits_at(samples::padded_film(FilmType::tilting, 5, 58, 0), 400, 3000).floating.crossed);
  BOOST_TEST(!limits_at(samples::tilting_film(), 400, 3000).floating.crossed);
  Film hot = film;
  hot.oil = {.grade = 32, .temperature_c = 121};
  BOOST_TEST(limits_at(hot, 400, 3000).hot.crossed);
  BOOST_TEST((film_orbit_limit(20e-6, 11e-6).crossed && !film_orbit_limit(20e-6, 9e-6).crossed));

  const Damper damper{.diameter = 0.1, .length = 0.02, .clearance = 1e-4, .orbit = 0.3};
  BOOST_TEST((damper_orbit_limit(damper, 51e-6).crossed && !damper_orbit_limit(damper, 49e-6).crossed));
  BOOST_TEST((!damper_limits(damper).too_long.crossed && !damper_limits(damper).hot.crossed));
  const DamperLimits poor = damper_limits({.diameter = 0.1, .length = 0.06, .oil = hot.oil});
  BOOST_TEST((poor.too_long.crossed && poor.hot.crossed));
}

// A centred circular whirl loads a film as a steady journal does at twice the speed, the other way round.
BOOST_AUTO_TEST_CASE(a_cavitated_damper_is_a_short_bearing_at_twice_the_speed) {
  const Film film = samples::plain_film(FilmType::short_plain);
  const OperatingPoint point = FilmBearing(film).at(800, {9000});
  Damper damper{.diameter = film.diameter,
                .length = film.length,
                .clearance = film.clearance,
                .orbit = point.eccentricity,
                .cavitated = true,
                .oil = film.oil};
  const Coefficients half = damper_coefficients(damper, 400);
  const Vector2 force =
      plus({}, 9000 / (point.eccentricity * film.clearance), direction(point.attitude_deg * degree));
  BOOST_TEST(half.stiffness[0] == force[0], tolerance(1e-6));
  BOOST_TEST(400 * half.damping[3] == force[1], tolerance(1e-6));
  damper.cavitated = false;
  damper.lands = 2;
  BOOST_TEST(damper_coefficients(damper, 400).damping[0] == 4 * half.damping[0], tolerance(1e-12));
  BOOST_TEST(damper_coefficients(damper, 400).stiffness[0] == 0);
}

// The figures of ROSS's tests.
BOOST_AUTO_TEST_CASE(rolling_bearings_are_stiffest_along_the_load) {
  RollingBearing bearing{.count = 8, .contact_angle_deg = 30, .ball_diameter = 0.03, .roller_length = 0.03};
  BOOST_TEST(rolling_coefficients(bearing, {500}).stiffness[0] == 4.641688e7, tolerance(1e-6));
  bearing.type = RollingType::roller;
  BOOST_TEST(rolling_coefficients(bearing, {500}).stiffness[0] == 2.728219e8, tolerance(1e-6));
  for (const auto& [count, share] : {std::pair{6, 0.49}, {10, 0.575}, {14, 0.70}, {30, 0.74}}) {
    bearing.count = count;
    const auto [k, c, mass] = rolling_coefficients(bearing, {500, 45});
    BOOST_TEST((k[0] - k[1]) / (k[0] + k[1]) == share, tolerance(1e-12));
    BOOST_TEST(c[2] == 1.25e-5 * k[2], tolerance(1e-12));
  }
  BOOST_CHECK_THROW(rolling_coefficients(bearing, {}), NumericalError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::rotor::bearings
