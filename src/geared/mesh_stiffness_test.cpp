#include "geared/mesh_stiffness.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "formats/errors.hpp"
#include "tests/support/sample_trains.hpp"

namespace rotordeck::geared {
namespace {

using boost::test_tools::tolerance;
using std::numbers::pi;

double first_harmonic(const MeshSeries& series) {
  return std::hypot(line_stiffness(series[cosine_term(1)]), line_stiffness(series[sine_term(1)]));
}

Train pair_of(double driver_teeth, double driven_teeth, double pressure_angle = 20) {
  Train train = samples::dissertation();
  train.gears = {samples::steel_gear(driver_teeth, 6), samples::steel_gear(driven_teeth, 6)};
  train.gears[0].pressure_angle = pressure_angle;
  train.meshes[0].sides[1].gear = 2;
  train.meshes[0].torque = 1000;
  return train;
}

std::string refusal(const Train& train) {
  try {
    check_gears(train);
  } catch (const FieldError& error) {
    return error.what();
  }
  return {};
}

BOOST_AUTO_TEST_SUITE(mesh_stiffness)

BOOST_AUTO_TEST_CASE(the_sample_has_the_series_of_table_b4) {
  const MeshSeries series = mesh_stiffnesses(samples::dissertation(), Defects::all())[0].series;
  BOOST_TEST(series[0][0].stiffness[0] == 0.5016e6, tolerance(1e-4));
  BOOST_TEST(series[sine_term(1)][0].stiffness[2] == 0.4883e6, tolerance(2e-4));
  BOOST_TEST(series[cosine_term(4)][5].stiffness[0] == -0.4180e5, tolerance(2e-4));
}

BOOST_AUTO_TEST_CASE(corrected_loads_balance_and_leave_rolling_free) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int trial = 0; trial < 30; ++trial) {
    Train train = pair_of(18 + random() % 60, 18 + random() % 60, 20 + 5 * unit(random));
    train.lines[0].rpm = trial % 2 == 0 ? 100 : -100;
    train.meshes[0].angle = 720 * unit(random) - 360;
    train.meshes[0].tooth_errors = {{1, 1e-4, 2e-4}};
    const MeshStiffness mesh = mesh_stiffnesses(train, Defects::none())[0];
    const double alpha = radians(train.meshes[0].angle);
    const Vector2 centre = {-mesh.center_distance * std::sin(alpha), mesh.center_distance * std::cos(alpha)};
    const double ratio = train.gears[0].teeth / train.gears[1].teeth;
    for (const Increment& increment : mesh.increments) {
      const MeshTable& s = increment.loads;
      for (const auto load : {&MeshRow::error, &MeshRow::friction}) {
        const double moment = s[2].*load + s[5].*load + centre[0] * s[4].*load - centre[1] * s[3].*load;
        BOOST_TEST(std::abs(moment) < 1e-8);
        BOOST_TEST((s[0].*load + s[3].*load) == 0);
      }
      for (const MeshRow& row : s) BOOST_TEST(std::abs(row.stiffness[2] - ratio * row.stiffness[5]) < 1e-5);
    }
    // Extra metal holds the driver back.
    BOOST_TEST(mesh.series[cosine_term(1)][2].error * train.lines[0].rpm < 0);
  }
}

BOOST_AUTO_TEST_CASE(twenty_increments_miss_the_mean_and_the_first_harmonic_by_known_amounts) {
  const Train train = samples::dissertation();
  const MeshSeries rough = mesh_stiffnesses(train, Defects::none())[0].series;
  const MeshSeries fine = converged_series(train, 0);
  BOOST_TEST(line_stiffness(rough[0]) / line_stiffness(fine[0]) == 0.982, tolerance(1e-3));
  BOOST_TEST(first_harmonic(rough) / first_harmonic(fine) == 1.048, tolerance(2e-3));
}

BOOST_AUTO_TEST_CASE(the_converged_series_keeps_a_tooth_error_of_high_order) {
  Train train = pair_of(24, 36);
  train.meshes[0].tooth_errors = {{20, 0, 1e-4}};  // which twenty increments see as a constant
  const MeshSeries series = converged_series(train, 0);
  const double load = std::hypot(series[cosine_term(20)][0].error, series[cosine_term(20)][1].error);
  BOOST_TEST(load == 1e-4 * line_stiffness(series[0]), tolerance(0.01));
  BOOST_TEST(std::abs(series[0][0].error) < 0.02 * load);
}

BOOST_AUTO_TEST_CASE(a_wedge_has_the_bending_energy_of_its_integral) {
  // A rack's flank slopes at the pressure angle, and the tooth is half a pitch thick at the pitch line.
  const double phi = radians(20);
  const Tooth tooth(samples::steel_gear(1e5, 1), 1, phi);
  const int strips = 2000;
  double energy = 0;
  for (int i = 0; i < strips; ++i) {
    const double x = 1.25 * (i + 0.5) / strips;
    energy += 6 * x * x / (30e6 * std::pow(pi / 2 + 2 * x * std::tan(phi), 3)) * 1.25 / strips;
  }
  BOOST_TEST(tooth.energies(tooth.pitch_radius() * std::sin(phi)).bending.a == energy, tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(gears_that_cannot_mesh_are_refused) {
  BOOST_TEST(refusal(pair_of(13, 16)).empty());  // the fewest teeth that 13 can drive at 20 degrees
  BOOST_TEST(refusal(pair_of(13, 17)).find("tips of gear 2") != std::string::npos);
  BOOST_TEST(refusal(pair_of(80, 80, 14.5)).find("contact ratio is 2.2") != std::string::npos);
  BOOST_TEST(refusal(pair_of(30, 30, 40)).find("point") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::geared
