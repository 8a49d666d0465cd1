// The analyses against solutions that can be written down.
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "numerics/roots.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/analyses/onset.hpp"
#include "rotor/analyses/speed_map.hpp"
#include "rotor/analyses/statics.hpp"
#include "rotor/solvers/spectrum.hpp"
#include "tests/support/sample_rotors.hpp"

namespace rotordeck::rotor {
namespace {

using boost::test_tools::tolerance;
using std::numbers::pi;

constexpr double modulus = 211e9;
constexpr double density = 7810;

double area(double diameter) {
  return pi * diameter * diameter / 4;
}

double second_moment(double diameter) {
  return pi * std::pow(diameter, 4) / 64;
}

std::vector<DampedMode> lowest(const Rotor& rotor, double speed, int count) {
  std::vector<DampedMode> modes = lowest_modes(assemble(rotor), speed, count, 10).modes;
  BOOST_REQUIRE_EQUAL(modes.size(), count);
  return modes;
}

// A point mass at the middle of a massless pinned shaft, with a damper to the ground.
struct Jeffcott {
  double mass = 10;
  double stiffness = 48 * modulus * second_moment(0.02);
  double natural = std::sqrt(stiffness / mass);

  Rotor rotor(double damping_ratio) const {
    Rotor made = samples::pinned(samples::shaft(2, 1, 0.02, false));
    for (Element& element : made.elements) element.material.density = 0;
    made.disks = {{1, mass}};
    made.bearings.push_back(samples::bearing(1, 0, 2 * damping_ratio * mass * natural));
    made.unbalances = {{1, 1e-4 * mass, 30}};
    return made;
  }
};

UnbalanceResults sweep(const Rotor& rotor, int node, std::vector<double> speeds) {
  return analyse_unbalance(assemble(rotor), rotor, {.nodes = {node}, .speeds = std::move(speeds)}, 1);
}

BOOST_FIXTURE_TEST_CASE(jeffcott_rotor_has_two_modes_and_no_more, Jeffcott) {
  const double zeta = 0.05;
  const System system = assemble(rotor(zeta));
  const std::vector<DampedMode> modes = lowest_modes(system, 50, 6, 10).modes;
  BOOST_REQUIRE_EQUAL(modes.size(), 2);
  for (const DampedMode& mode : modes) {
    BOOST_TEST(mode.frequency() == natural * std::sqrt(1 - zeta * zeta), tolerance(1e-9));
    BOOST_TEST(mode.log_dec() == 2 * pi * zeta / std::sqrt(1 - zeta * zeta), tolerance(1e-7));
  }
  BOOST_CHECK(modes[0].whirl == Whirl::backward && modes[1].whirl == Whirl::forward);
  const auto criticals = critical_speeds(system, {{0, 10 * natural}}, 1);
  BOOST_REQUIRE_EQUAL(criticals.size(), 2);
  BOOST_TEST(criticals[1].speed == modes[0].frequency(), tolerance(1e-9));
}

BOOST_FIXTURE_TEST_CASE(jeffcott_response_and_bearing_loads, Jeffcott) {
  const double zeta = 0.05;
  const double ratio = 1.3;
  const Response response = sweep(rotor(zeta), 1, {ratio * natural}).at_speeds[0];
  const Complex exact =
      std::polar(1e-4, pi / 6) * ratio * ratio / Complex(1 - ratio * ratio, 2 * zeta * ratio);
  BOOST_TEST(std::abs(response.nodes[0].x / exact - 1.0) < 1e-10);
  BOOST_TEST(std::abs(response.nodes[0].y / exact - Complex(0, -1)) < 1e-10);
  BOOST_TEST(std::abs(response.loads[0].x / exact / (stiffness / 2) - 1.0) < 1e-10);
}

BOOST_FIXTURE_TEST_CASE(jeffcott_peak_is_found_between_two_speeds, Jeffcott) {
  for (const double zeta : {0.1, 1e-2, 1e-4}) {
    const auto peaks = sweep(rotor(zeta), 1, {0, 7 * natural}).peaks;
    BOOST_REQUIRE_EQUAL(peaks.size(), 1);
    const double middle = 1 - 2 * zeta * zeta;
    const double spread = 2 * zeta * std::sqrt(1 - zeta * zeta);
    const double width = 1 / std::sqrt(middle - spread) - 1 / std::sqrt(middle + spread);
    BOOST_TEST(peaks[0].speed == natural / std::sqrt(middle), tolerance(1e-7));
    BOOST_TEST(peaks[0].major == 1e-4 / spread, tolerance(1e-8));
    BOOST_TEST(peaks[0].amplification().value() == 1 / (std::sqrt(middle) * width), tolerance(1e-6));
  }
  const auto peaks = sweep(rotor(0), 1, {0, 7 * natural}).peaks;
  BOOST_REQUIRE_EQUAL(peaks.size(), 1);
  BOOST_TEST(peaks[0].undamped);
  BOOST_TEST(peaks[0].speed == natural, tolerance(2e-7));
}

BOOST_FIXTURE_TEST_CASE(jeffcott_rotor_turns_unstable_when_cross_coupling_equals_c_omega, Jeffcott) {
  for (const bool reversed : {false, true}) {
    Rotor whirling = rotor(0.05);
    whirling.reversed = reversed;
    Bearing& seal = whirling.bearings.back();
    const double damping = seal.table[0].damping[0];
    const double cross = (reversed ? -1 : 1) * damping * 1000 / 2;  // a fluid that swirls at half the speed
    seal.speeds = {0, 1000};
    seal.table.push_back({{0, cross, -cross, 0}, seal.table[0].damping});
    const auto onset = instability_onset(assemble(whirling), {{0, 1000}}, 1).first_unstable.value();
    BOOST_TEST(onset.speed == 2 * natural, tolerance(1e-6));
    BOOST_TEST(onset.mode.frequency() == natural, tolerance(1e-6));
    BOOST_CHECK(onset.mode.whirl == Whirl::forward);
    BOOST_CHECK(!instability_onset(assemble(whirling), {{0, 1.99 * natural}}, 1).first_unstable);
  }
}

BOOST_FIXTURE_TEST_CASE(critical_speeds_a_hundredth_of_a_percent_apart, Jeffcott) {
  Rotor uneven = rotor(0);
  uneven.bearings.back().table[0].stiffness[3] = stiffness * (1.0001 * 1.0001 - 1);
  const auto criticals = critical_speeds(assemble(uneven), {{0, 50 * natural}}, 1);
  BOOST_REQUIRE_EQUAL(criticals.size(), 2);
  BOOST_TEST(criticals[0].speed == natural, tolerance(1e-9));
  BOOST_TEST(criticals[1].speed == 1.0001 * natural, tolerance(1e-9));
}

BOOST_FIXTURE_TEST_CASE(a_branch_that_grazes_the_spin_speed_crosses_it_twice, Jeffcott) {
  // In x, m w^2 = m (a + b) W - m a b between the table's two rows, which equals m W^2 at a and b.
  const double a = 3.3 * natural;
  const double b = 1.001 * a;
  Rotor grazing = rotor(0);
  Bearing& seal = grazing.bearings.back();
  seal.speeds = {2 * natural, 9 * natural};
  seal.table.clear();
  for (const double speed : seal.speeds)
    seal.table.push_back({{mass * ((a + b) * speed - a * b) - stiffness, 0, 0, 0}});
  const auto criticals = critical_speeds(assemble(grazing), {{2 * natural, 9 * natural}}, 1);
  BOOST_REQUIRE_EQUAL(criticals.size(), 2);
  BOOST_TEST(criticals[0].speed == a, tolerance(1e-7));
  BOOST_TEST(criticals[1].speed == b, tolerance(1e-7));
}

BOOST_FIXTURE_TEST_CASE(pedestals_add_a_second_mass, Jeffcott) {
  const double pedestal = 4;
  const double mount = 3e5;
  Rotor mounted = rotor(0);
  for (const int end : {0, 1}) mounted.bearings[end].pedestal = Pedestal{pedestal, {{mount, 0, 0, mount}}};
  const double sum = stiffness / mass + (stiffness + 2 * mount) / (2 * pedestal);
  const double first = std::sqrt(sum / 2 - std::sqrt(sum * sum / 4 - stiffness * mount / (mass * pedestal)));
  BOOST_TEST(lowest(mounted, 0, 2)[0].frequency() == first, tolerance(1e-9));

  const System system = assemble(mounted);
  BOOST_TEST(critical_speeds(system, {{0, 1.1 * first}}, 1).at(0).speed == first, tolerance(1e-9));
  const Sag sag = static_sag(system, {}, {10, 0});
  const double settles = -10 * (mass / 2 + pedestal) / mount;
  BOOST_TEST(sag.reactions[0].pedestal[1] == settles, tolerance(1e-10));
  BOOST_TEST(sag.reactions[0].force[1] == 10 * mass / 2, tolerance(1e-10));
  BOOST_TEST(sag.nodes[1].y == settles - 10 * mass / stiffness, tolerance(1e-10));

  mounted.bearings.back().seal = true;
  BOOST_TEST(critical_speed_map(assemble(mounted), {{1e20, 1e21}, 2, 1}, 1).points[0].forward.at(0) == first,
             tolerance(1e-9));
}

// In z = x + i y the equation is (M + m - i n) z'' + c z' + k z = f, where mxy = n and myx = -n.
BOOST_FIXTURE_TEST_CASE(fluid_mass_adds_inertia_and_no_weight, Jeffcott) {
  Rotor wet = rotor(0.05);
  Bearing& seal = wet.bearings.back();
  const double damping = seal.table[0].damping[0];
  seal.speeds = {0, 200};
  seal.table.push_back(seal.table[0]);
  seal.table[1].mass = {8, 2, -2, 8};
  const Complex inertia(mass + 4, -1);  // at 100 rad/s
  const Complex root = std::sqrt(damping * damping - 4.0 * inertia * stiffness);
  for (const DampedMode& mode : lowest(wet, 100, 2)) {
    const Complex s = mode.whirl == Whirl::forward ? mode.eigenvalue : std::conj(mode.eigenvalue);
    BOOST_TEST(std::min(std::abs(2.0 * inertia * s + damping - root),
                        std::abs(2.0 * inertia * s + damping + root)) < 1e-9 * std::abs(root));
  }
  const Complex radius = std::polar(mass, pi / 6) / (stiffness - 1e4 * inertia + Complex(0, 100 * damping));
  BOOST_TEST(std::abs(sweep(wet, 1, {100}).at_speeds[0].nodes[0].x / radius - 1.0) < 1e-10);
  BOOST_TEST(static_sag(assemble(wet), {}, {10, 200}).nodes[1].y == -10 * mass / stiffness, tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(proportional_damping_gives_rayleighs_ratio_at_any_spin) {
  const double alpha = 8;
  const double beta = 2e-5;
  Rotor rotor = samples::pinned(samples::shaft(100, 1, 0.02, false));
  for (Element& element : rotor.elements) {
    element.mass_damping = alpha;
    element.stiffness_damping = beta;
  }
  const std::vector<DampedMode> modes = lowest(rotor, 5000, 6);
  for (int i = 0; i < 6; ++i) {
    const int half_waves = i / 2 + 1;
    const double natural = std::pow(half_waves * pi, 2) * 0.005 * std::sqrt(modulus / density);
    const double zeta = alpha / (2 * natural) + beta * natural / 2;
    BOOST_TEST(modes[i].frequency() == natural * std::sqrt(1 - zeta * zeta), tolerance(1e-6));
    BOOST_TEST(modes[i].log_dec() == 2 * pi * zeta / std::sqrt(1 - zeta * zeta), tolerance(1e-6));
  }
}

// The frequency equation of a pinned Timoshenko shaft, for `whirl` positive forward and negative backward.
double timoshenko_equation(double whirl, double spin, int half_waves, double diameter) {
  const double poisson = modulus / (2 * 81.2e9) - 1;
  const double shear = 6 * (1 + poisson) / (7 + 6 * poisson) * 81.2e9 * area(diameter);
  const double wave = half_waves * pi;
  const double tilting =
      second_moment(diameter) * (modulus * wave * wave - density * whirl * (whirl - 2 * spin));
  return (shear * wave * wave - density * area(diameter) * whirl * whirl) * (shear + tilting) -
         std::pow(shear * wave, 2);
}

BOOST_AUTO_TEST_CASE(spinning_timoshenko_shaft) {
  const double diameter = 0.15;
  const double spin = 5000;
  const Rotor rotor = samples::pinned(samples::shaft(300, 1, diameter));
  const std::vector<DampedMode> modes = lowest(rotor, spin, 6);
  for (int i = 0; i < 6; ++i) {
    const double sign = i % 2 == 0 ? -1 : 1;
    const double exact = numerics::find_root(
        [&](double whirl) { return timoshenko_equation(sign * whirl, spin, i / 2 + 1, diameter); }, 0, 2e4);
    BOOST_TEST(modes[i].frequency() == exact, tolerance(2e-5));
    BOOST_CHECK(modes[i].whirl == (sign > 0 ? Whirl::forward : Whirl::backward));
  }
  const System system = assemble(rotor);
  const auto criticals = critical_speeds(system, {{0, 3000}}, 1);
  const SpeedMap::Point rigid = critical_speed_map(system, {{1e20, 1e21}, 2, 1}, 1).points[0];
  BOOST_REQUIRE_EQUAL(criticals.size(), 2);
  for (const int sign : {-1, 1}) {
    const double exact = numerics::find_root(
        [&](double speed) { return timoshenko_equation(sign * speed, speed, 1, diameter); }, 0, 3000);
    BOOST_TEST(criticals[sign > 0].speed == exact, tolerance(1e-6));
    BOOST_TEST((sign > 0 ? rigid.forward : rigid.backward).at(0) == exact, tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(axial_load_stiffens_softens_and_buckles) {
  const double buckling = pi * pi * modulus * second_moment(0.02);
  for (const double load : {5.0, -0.9, -1.1}) {
    Rotor rotor = samples::pinned(samples::shaft(100, 1, 0.02, false));
    for (Element& element : rotor.elements) element.axial_force = load * buckling;
    const Spectrum spectrum = lowest_modes(assemble(rotor), 0, 4, 10);
    BOOST_TEST(spectrum.diverges == (load < -1));
    BOOST_TEST(buckles(assemble(rotor), std::array{0.0}) == (load < -1));
    const int waves = spectrum.diverges ? 3 : 2;
    const double exact = waves * pi * std::sqrt(buckling * (waves * waves + load) / (density * area(0.02)));
    BOOST_TEST(spectrum.modes.at(2).frequency() == exact, tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(free_shaft_keeps_its_digits_on_a_fine_mesh) {
  const std::vector<DampedMode> modes = lowest(samples::shaft(2000, 1, 0.02, false), 0, 4);
  const double unit = 0.005 * std::sqrt(modulus / density);
  BOOST_TEST(modes[1].frequency() == std::pow(4.730040744862704, 2) * unit, tolerance(1e-9));
  BOOST_TEST(modes[2].frequency() == std::pow(7.853204624095838, 2) * unit, tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(free_rotor_nutates_at_the_ratio_of_its_inertias) {
  const Rotor rotor = samples::shaft(20, 1, 0.05);
  const MassProperties body = mass_properties(rotor);
  BOOST_TEST(body.diametral_inertia == body.mass * (1.0 / 12 + 0.05 * 0.05 / 16), tolerance(1e-12));
  const DampedMode nutation = lowest(rotor, 100, 3)[0];
  BOOST_TEST(nutation.frequency() == 100 * body.polar_inertia / body.diametral_inertia, tolerance(1e-5));
  BOOST_CHECK(nutation.whirl == Whirl::forward);
  BOOST_TEST(critical_speeds(assemble(rotor), {{0, 2000}}, 1).size() == 2);
  BOOST_CHECK(!instability_onset(assemble(rotor), {{0, 2000}}, 1).first_unstable);
}

BOOST_AUTO_TEST_CASE(branches_of_a_rigid_rotor_cross_on_any_grid) {
  Rotor rotor = samples::shaft(2, 1, 0.1, false);
  for (Element& element : rotor.elements) element.material = {"rigid", 1e22, 1e22, 0};
  rotor.disks = {{1, 100, 10, 8}};
  rotor.bearings = {samples::bearing(0, 1e6), samples::bearing(2, 1e6)};
  for (const int points : {2, 3, 41}) {
    const Campbell diagram = campbell_diagram(assemble(rotor), {{0, 1000}, points, 4}, 1);
    BOOST_REQUIRE_EQUAL(diagram.branches.size(), 4);
    for (int i = 0; i < points; ++i) {
      const double half = diagram.speeds[i] * 10 / (2 * 8);
      const double root = std::sqrt(half * half + 1e6 / 2 / 8);
      const std::array exact{std::sqrt(2e6 / 100), std::sqrt(2e6 / 100), root - half, root + half};
      for (int k = 0; k < 4; ++k)
        BOOST_TEST(diagram.branches[k][i].value().frequency() == exact[k], tolerance(1e-8));
    }
  }
}

BOOST_AUTO_TEST_CASE(no_branch_is_lost_where_soft_supports_veer) {
  Rotor rotor = samples::two_disks(12);
  rotor.disks.pop_back();
  rotor.bearings = {samples::bearing(0, 1), samples::bearing(12, 1)};
  const System system = assemble(rotor);
  std::vector<double> last;
  for (const auto& branch : campbell_diagram(system, {{0, 2000}, 3, 4}, 1).branches)
    last.push_back(branch.back().value().frequency());
  std::sort(last.begin(), last.end());
  const std::vector<DampedMode> modes = lowest(rotor, 2000, 4);
  for (int k = 0; k < 4; ++k) BOOST_TEST(last[k] == modes[k].frequency(), tolerance(1e-8));
}

BOOST_AUTO_TEST_CASE(rounding_does_not_make_slow_nutation_unstable) {
  Rotor rotor = samples::two_disks(12);
  rotor.bearings = {samples::bearing(0, 1e7, 1e3)};
  BOOST_CHECK(!instability_onset(assemble(rotor), {{0, 2000}}, 1).first_unstable);
}

BOOST_AUTO_TEST_CASE(every_copy_of_a_mode_of_equal_clamped_bays_is_found) {
  Rotor rotor = samples::shaft(30, 3, 0.02, false);
  for (int node = 0; node <= 30; node += 10) {
    rotor.bearings.push_back(samples::bearing(node, 1e25));
    rotor.bearings.back().tilt_stiffness = 1e25;
  }
  const double exact = std::pow(4.730040744862704, 2) * 0.005 * std::sqrt(modulus / density);
  const auto criticals = critical_speeds(assemble(rotor), {{0, 1.5 * exact}}, 1);
  BOOST_REQUIRE_EQUAL(criticals.size(), 6);
  for (const ModeAtSpeed& critical : criticals) BOOST_TEST(critical.speed == exact, tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(sag_and_reactions_of_two_equal_bays) {
  Rotor rotor = samples::pinned(samples::shaft(8, 2, 0.05, false));
  rotor.bearings.push_back(samples::bearing(4, 1e25));
  const double weight = 9.81 * density * area(0.05);
  const Sag sag = static_sag(assemble(rotor), {{2, 320, 0}}, {9.81, 0});
  BOOST_TEST(sag.reactions[0].force[1] == 3 * weight / 8, tolerance(1e-10));
  BOOST_TEST(sag.reactions[2].force[1] == 10 * weight / 8, tolerance(1e-10));
  BOOST_TEST(sag.reactions[1].force[0] == 30.0, tolerance(1e-10));  // 3 P / 32 holds the far end
  BOOST_TEST(sag.nodes[2].y == -weight / (192 * modulus * second_moment(0.05)), tolerance(1e-10));
}

BOOST_AUTO_TEST_CASE(separation_follows_the_quoted_rule) {
  const auto judged = [](double speed, double amplification) {
    ResponsePeak peak{.speed = speed};
    peak.half_power_above = speed * (1 + 0.5 / amplification);
    return separation(peak, {.operating = {100, 200}});
  };
  BOOST_TEST(judged(90, 3.5).required.value() == 8.5, tolerance(1e-12));
  BOOST_TEST(judged(90, 3.5).met.value());
  BOOST_TEST(judged(90, 50).required.value() == 16);
  BOOST_TEST(judged(230, 3.5).required.value() == 18.5, tolerance(1e-12));
  BOOST_TEST(judged(230, 3.5).actual == 15.0, tolerance(1e-12));
  BOOST_TEST(!judged(230, 3.5).met.value());
  BOOST_TEST(judged(300, 50).required.value() == 26);
  BOOST_TEST(judged(150, 2.4).met.value());
  BOOST_TEST(!judged(150, 2.6).met.value());
  BOOST_CHECK(!separation({.speed = 150}, {.operating = {100, 200}}).met.has_value());
  BOOST_TEST(separation({.speed = 260}, {.operating = {100, 200}}).met.value());
}

}  // namespace
}  // namespace rotordeck::rotor
