// Drive trains against closed forms, against a dense solution, and against one shaft in bending.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "rotor/analyses/critical_speeds.hpp"
#include "rotor/analyses/harmonic_response.hpp"
#include "rotor/analyses/statics.hpp"
#include "rotor/elements/cone.hpp"
#include "rotor/solvers/response.hpp"
#include "tests/support/dense_train.hpp"
#include "tests/support/random_rotor.hpp"
#include "tests/support/sample_drive_trains.hpp"

namespace rotordeck::rotor {
namespace {

using boost::test_tools::tolerance;
using samples::all_motions, samples::RandomRotor, samples::torque, samples::torsion_alone;
using std::numbers::pi;

std::vector<DampedMode> modes_at_rest(const Rotor& rotor, int count) {
  std::vector<DampedMode> modes = lowest_modes(assemble(rotor), 0, count, 10).modes;
  BOOST_REQUIRE_EQUAL(modes.size(), count);
  return modes;
}

HarmonicResponse response_at_all_nodes(const Rotor& rotor, double speed, double loss_factor = 0,
                                       std::vector<int> sections = {}) {
  HarmonicRequest request{.speeds = {speed},
                          .nodes = std::vector<int>(rotor.node_count()),
                          .sections = std::move(sections),
                          .loss_factor = loss_factor};
  std::iota(request.nodes.begin(), request.nodes.end(), 0);
  return harmonic_response(assemble(rotor), rotor, {}, request, 1);
}

// Two wheels of 3 and 0.5 kg m^2, each a shaft of its own.
Rotor geared_pair(std::optional<double> stiffness) {
  return {.disks = {{.node = 0, .polar_inertia = 3}, {.node = 1, .polar_inertia = 0.5}},
          .motions = torsion_alone,
          .shafts = {{.node = 0}, {.node = 1, .speed_ratio = -2}},
          .meshes = {{.driver = 0,
                      .driven = 1,
                      .driver_teeth = 40,
                      .driven_teeth = 20,
                      .pitch_diameter = 0.4,
                      .stiffness = stiffness}}};
}

// Two or three random rotors. Some are joined by gears and some by bearings, and some have none of their own.
Rotor random_train(int seed) {
  RandomRotor random(seed, 4);
  const auto chance = [&](double probability) { return random.between(0, 1) < probability; };
  const auto one_of = [&](int first, int end) { return static_cast<int>(random.between(first, end)); };
  const auto spring = [&](double stiffness) {
    return Spring{.stiffness = stiffness * random.between(0.2, 2),
                  .damping = chance(0.5) ? 1e-4 * stiffness : 0};
  };
  if (chance(0.3)) random.add_fluid_mass_and_shaft_damping();
  Rotor train = random.rotor;
  const Motions choices[] = {all_motions,         all_motions,
                             {.torsional = true}, {},
                             torsion_alone,       {.lateral = false, .torsional = true, .axial = true}};
  train.motions = choices[seed % std::size(choices)];
  for (int shaft = 1; shaft < 2 + seed % 2; ++shaft) {
    Rotor other = RandomRotor(1000 * shaft + seed, 4).rotor;
    const int from = one_of(0, train.node_count());
    const bool geared = chance(0.7);
    const double teeth = one_of(20, 90);
    const int first = samples::add_shaft(
        train, other,
        geared ? -train.ratio_at(from) * 47 / teeth : random.between(1, 2) * (chance(0.5) ? 1 : -1));
    const int to = one_of(first, train.node_count());
    if (geared) {
      GearMesh mesh{.driver = from,
                    .driven = to,
                    .driver_teeth = 47,
                    .driven_teeth = teeth,
                    .pitch_diameter = random.between(0.1, 0.4),
                    .helix_angle_deg = chance(0.6) ? random.between(-30, 30) : 0,
                    .orientation_deg = random.between(0, 360)};
      if (chance(0.6)) {
        mesh.stiffness = 3e8;
        mesh.damping = random.between(0, 3e3);
      }
      train.excitations.push_back({.node = from,
                                   .mesh = std::ssize(train.meshes),
                                   .order = 0.05,
                                   .table = {{.amplitude = 1e-5, .phase_deg = 40}}});
      train.meshes.push_back(mesh);
    } else {
      train.bearings.push_back({.node = to,
                                .table = {{.stiffness = {2e7, 1e5, -2e5, 3e7},
                                           .damping = {900, 50, 20, 700},
                                           .mass = {1, 0, 0, 2}}},
                                .tilt_stiffness = 2e5,
                                .tilt_damping = 5,
                                .axial = spring(1e7),
                                .torsion = spring(1e4),
                                .to_node = from});
    }
  }
  for (Element& element : train.elements) {
    if (chance(0.3)) element.outer_right = element.outer_diameter * random.between(0.95, 1.4);
  }
  train.couplings = {{.node = 0,
                      .length = train.elements[0].length,
                      .torsion = spring(1e5),
                      .axial = spring(1e7),
                      .tilt_stiffness = 1e4,
                      .radial_stiffness = 1e7}};
  if (chance(0.5))
    train.bearings.push_back({.node = 1,
                              .table = {Coefficients{}},
                              .tilt_damping = 2,
                              .axial = spring(1e8),
                              .torsion = spring(1e5)});
  train.excitations.push_back(torque(1, 1, 50));
  train.excitations.push_back(
      {.node = 0, .on = Direction::z, .order = 2.5, .table = {{.amplitude = 300, .phase_deg = -70}}});
  return train;
}

BOOST_AUTO_TEST_SUITE(trains)

// With linear elements, a wave of k radians per element has the frequency c / h sqrt(6 (1 - cos k) / (2 + cos
// k)).
BOOST_AUTO_TEST_CASE(a_free_bar_twists_and_stretches_as_its_elements_must_on_any_mesh) {
  const Material steel = samples::steel();
  for (const int elements : {4, 31, 2000}) {
    for (const bool twists : {true, false}) {
      Rotor bar = samples::shaft(elements, 3, 0.1);
      bar.motions = {.lateral = false, .torsional = twists, .axial = !twists};
      const double wave_speed =
          std::sqrt((twists ? steel.shear_modulus : steel.youngs_modulus) / steel.density);
      const std::vector<DampedMode> modes = modes_at_rest(bar, 3);
      for (int i = 0; i < 3; ++i) {
        const double k = (i + 1) * pi / elements;
        BOOST_TEST(modes[i].frequency() ==
                       wave_speed * elements / 3 * std::sin(k / 2) * std::sqrt(12 / (2 + std::cos(k))),
                   tolerance(1e-9));
        BOOST_TEST((modes[i].kind() == (twists ? Motion::torsional : Motion::axial)));
      }
      if (elements > 1000) BOOST_TEST(modes[0].frequency() == pi * wave_speed / 3, tolerance(1e-6));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_cone_converges_to_its_differential_equations) {
  // From 0.1 m at the clamp to 0.05 m, over 1 m. Its apex is 2 m from the clamp.
  Rotor cone = samples::shaft(1, 1, 0.1, false);
  cone.elements[0].outer_right = 0.05;
  cone.bearings = {samples::bearing(0, 1e25)};
  cone.bearings[0].tilt_stiffness = cone.bearings[0].axial.stiffness = cone.bearings[0].torsion.stiffness =
      1e25;
  const Material steel = samples::steel();
  BOOST_TEST(mass_properties(cone).mass == steel.density * pi / 12 * (0.01 + 0.005 + 0.0025),
             tolerance(1e-13));
  BOOST_TEST(mass_properties(cone).centre_of_gravity == 11.0 / 28, tolerance(1e-13));

  const System bent = assemble_divided(cone, {200});
  const double sag = static_sag(bent, {{.node = 1, .y = 1}}, {}).nodes.back().y;
  BOOST_TEST(sag == 64 / (3 * pi * steel.youngs_modulus * 1e-3 * 0.05), tolerance(1e-8));

  // In stretch u = sin k (2 - r) / r, and the free end at r = 1 needs tan k = -k.
  cone.motions = {.lateral = false, .axial = true};
  BOOST_TEST(modes_at_rest(divided(cone, {1000}), 1)[0].frequency() ==
                 2.028757838110434 * std::sqrt(steel.youngs_modulus / steel.density),
             tolerance(1e-6));

  cone.motions = torsion_alone;
  cone.excitations = {torque(1, 1, 1)};
  const LineResponse twisted = response_at_all_nodes(divided(cone, {1000}), 1e-3, 0, {999}).at_speeds[0][0];
  BOOST_TEST(twisted.nodes.back().theta.real() == 32 / (3 * pi * steel.shear_modulus * 0.05) * (8000 - 1000),
             tolerance(1e-6));
  BOOST_TEST(twisted.sections[0].shear_stress.value_or(0) == 16 / (pi * std::pow(0.05, 3)), tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_cone_without_taper_is_the_uniform_element) {
  Element element = samples::shaft(1, 0.2, 0.1).elements[0];
  element.inner_diameter = 0.04;
  const ShaftMatrices uniform = matrices_of(element), cone = cone_matrices(element);
  for (const auto part : {&ShaftMatrices::elastic, &ShaftMatrices::mass, &ShaftMatrices::rotary_inertia}) {
    for (int i = 0; i < 16; ++i)
      BOOST_TEST((cone.*part)[i / 4][i % 4] == (uniform.*part)[i / 4][i % 4], tolerance(1e-12));
  }
}

BOOST_AUTO_TEST_CASE(a_geared_pair_vibrates_on_its_teeth) {
  const double base = 0.2 * std::cos(20 * pi / 180);
  const double mass = 1 / (base * base / 3 + base * base / 4 / 0.5);  // along the line of action
  BOOST_TEST(modes_at_rest(geared_pair(1e8), 1)[0].frequency() == std::sqrt(1e8 / mass), tolerance(1e-10));

  Rotor rigid = geared_pair(std::nullopt);
  rigid.excitations = {{.mesh = 0, .table = {{.amplitude = 1e-6}}}};
  BOOST_TEST(
      response_at_all_nodes(rigid, 10).at_speeds[0][0].mesh_forces[0].real() == -mass * 400 * 400 * 1e-6,
      tolerance(1e-10));
  rigid.bearings = {{.node = 0, .table = {Coefficients{}}, .torsion = {.stiffness = 2e5}}};
  BOOST_TEST(modes_at_rest(rigid, 1)[0].frequency() == std::sqrt(2e5 / (3 + 4 * 0.5)), tolerance(1e-10));
  const auto criticals =
      critical_speeds(assemble(rigid), {.range = {.low = 0, .high = 250}, .orders = {1, 2, 40}}, 1);
  BOOST_REQUIRE_EQUAL(criticals.size(), 3);
  for (const ModeAtSpeed& critical : criticals)
    BOOST_TEST(critical.speed * critical.order == 200, tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(an_idler_without_inertia_passes_the_force_on) {
  Rotor train = geared_pair(1e8);
  train.shafts = {{.node = 0}, {.node = 1, .speed_ratio = 2}, {.node = 2, .speed_ratio = -1}};
  train.meshes = {{.driver = 0, .driven = 2, .pitch_diameter = 0.4, .stiffness = 2e8},
                  {.driver = 2, .driven = 1, .driver_teeth = 2, .pitch_diameter = 0.4, .stiffness = 2e8}};
  BOOST_TEST(modes_at_rest(train, 1)[0].frequency() == modes_at_rest(geared_pair(1e8), 1)[0].frequency(),
             tolerance(1e-9));
}

BOOST_AUTO_TEST_CASE(a_helical_mesh_thrusts_by_the_tangent_of_its_helix) {
  Rotor train = samples::geared_compressor(16);
  train.bearings[0].torsion.stiffness = 1e9;
  train.excitations = {torque(train.node_count() - 1, 1, 100)};
  const LineResponse line = response_at_all_nodes(train, 1e-5).at_speeds[0][0];
  const double tangential = 100 / (0.36 * 29 / 137);
  BOOST_TEST(std::abs(line.loads[2].z) == tangential * std::tan(18 * pi / 180), tolerance(1e-8));
}

// The first disk on its spring is in resonance by itself, exactly, at 100 rad/s.
BOOST_AUTO_TEST_CASE(a_tuned_absorber_holds_its_neighbour_still) {
  const Rotor chain{
      .disks = {{.node = 0, .polar_inertia = 1},
                {.node = 1, .polar_inertia = 5},
                {.node = 2, .polar_inertia = 2}},
      .motions = torsion_alone,
      .couplings = {{.node = 0, .torsion = {.stiffness = 1e4}}, {.node = 1, .torsion = {.stiffness = 3e4}}},
      .excitations = {torque(1, 1, 70)}};
  const LineResponse line = response_at_all_nodes(chain, 100).at_speeds[0][0];
  BOOST_TEST(line.nodes[0].theta.real() == -70 / 1e4, tolerance(1e-13));
  BOOST_TEST(std::abs(line.nodes[1].theta) < 1e-16);
}

BOOST_AUTO_TEST_CASE(a_bowed_jeffcott_rotor_is_magnified_like_an_oscillator) {
  for (const int elements : {2, 2000}) {
    Rotor rotor = samples::pinned(samples::shaft(elements, 1, 0.03, false));
    for (Element& element : rotor.elements) element.material.density = 0;
    rotor.disks = {{.node = elements / 2, .mass = 10}};
    rotor.bows = {{.node = 0}, {.node = elements / 2, .amount = 1e-4, .phase_deg = 30}, {.node = elements}};
    const double stiffness = 48 * samples::steel().youngs_modulus * pi * std::pow(0.03, 4) / 64;
    const Complex exact = phasor(1e-4, 30) / (1 - 10 * 150 * 150 / stiffness);
    const LineResponse line = response_at_all_nodes(rotor, 150, 0, {elements / 2}).at_speeds[0][0];
    BOOST_TEST(std::abs(line.nodes[elements / 2].x / exact - 1.0) < 1e-7);
    BOOST_TEST(line.sections[0].moment == 10 * 150 * 150 * std::abs(exact) / 4, tolerance(1e-6));
  }
}

BOOST_AUTO_TEST_CASE(random_trains_have_the_dense_modes) {
  constexpr double slowest = 2;  // below this the dense solution cannot tell a mode from rigid-body motion
  constexpr double fastest = 6000;
  std::size_t compared = 0;
  for (int seed = 0; seed < samples::rotors(60); ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const Rotor train = random_train(seed);
      const double speed = 150.0 * (seed % 5);
      std::vector<Complex> dense = dense_train_eigenvalues(train, speed);
      std::erase_if(dense, [&](Complex s) {
        return s.imag() < slowest || s.imag() > fastest || DampedMode{s}.log_dec() >= 10;
      });
      Spectrum spectrum = modes_up_to(assemble(train), speed, fastest, 10);
      BOOST_TEST(!spectrum.diverges);  // free turning is no divergence
      std::vector<DampedMode>& modes = spectrum.modes;
      std::erase_if(modes, [&](const DampedMode& mode) { return mode.frequency() < slowest; });
      BOOST_TEST(modes.size() == dense.size());
      for (std::size_t i = 0; i < modes.size() && !dense.empty(); ++i, ++compared) {
        const Complex s = modes[i].eigenvalue;
        const auto nearest =
            std::ranges::min_element(dense, {}, [&](Complex other) { return std::abs(other - s); });
        BOOST_TEST(std::abs(*nearest - s) < 1e-6 * std::max(std::abs(s), 100.0));
        dense.erase(nearest);
      }
    }
  }
  BOOST_TEST(compared > 500);
}

BOOST_AUTO_TEST_CASE(random_trains_have_the_dense_response) {
  for (int seed = 0; seed < samples::rotors(60); ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const Rotor train = random_train(seed);
      const double speed = 90.0 * (1 + seed % 7);
      const HarmonicResponse found = response_at_all_nodes(train, speed, 0.02);
      for (std::size_t k = 0; k < found.lines.size(); ++k) {
        const LineResponse& line = found.at_speeds[0][k];
        const DenseTrainResponse dense =
            dense_train_response(train, speed, found.lines[k].order.value_or(0), 0.02);
        double largest = 0, worst = 0;
        for (std::size_t node = 0; node < dense.nodes.size(); ++node) {
          for (const auto part : {&Orbit::x, &Orbit::y, &Orbit::z, &Orbit::theta}) {
            largest = std::max(largest, std::abs(dense.nodes[node].*part));
            worst = std::max(worst, std::abs(dense.nodes[node].*part - line.nodes[node].*part));
          }
        }
        BOOST_TEST(worst <= 1e-8 * largest);
        for (std::size_t i = 0; i < dense.mesh_forces.size(); ++i)
          BOOST_TEST(std::abs(line.mesh_forces[i] - dense.mesh_forces[i]) <=
                     1e-7 * std::abs(dense.mesh_forces[i]) + 1e-9);
      }
    }
  }
}

// The same machine twice: on its bearings, and with those as links to a second shaft that is held fast.
// The first is solved along the chain alone, and the second for the forces of its links.
BOOST_AUTO_TEST_CASE(bearings_as_links_agree_with_the_chain_even_on_a_fine_mesh) {
  for (const int elements : {6, 1998}) {
    Rotor plain = samples::two_disks(elements);
    for (Element& element : plain.elements) element.shear = false;
    Rotor linked = plain;
    linked.motions = all_motions;
    const int ground = samples::add_shaft(linked, {.bearings = {samples::bearing(0, 1e25)}}, 1);
    linked.bearings[2].tilt_stiffness = linked.bearings[2].axial.stiffness =
        linked.bearings[2].torsion.stiffness = 1e25;
    linked.bearings[0].to_node = linked.bearings[1].to_node = ground;
    const System chain = assemble(plain);
    const std::vector<int> nodes{elements / 3};
    const Response expected = unbalance_response(
        {.system = chain, .unbalances = plain.unbalances, .nodes = nodes}, std::array{300.0}, 1)[0];
    const LineResponse line = response_at_all_nodes(linked, 300).at_speeds[0][0];
    BOOST_TEST(std::abs(line.nodes[nodes[0]].x / expected.nodes[0].x - 1.0) < 1e-8);
    BOOST_TEST(std::abs(line.loads[1].y / expected.loads[1].y - 1.0) < 1e-8);
    std::vector<DampedMode> modes = modes_up_to(assemble(linked), 300, 1200, 10).modes;
    std::erase_if(modes, [](const DampedMode& mode) { return mode.kind() != Motion::lateral; });
    const std::vector<DampedMode> alone = modes_up_to(chain, 300, 1200, 10).modes;
    BOOST_REQUIRE_EQUAL(modes.size(), alone.size());
    for (std::size_t i = 0; i < modes.size(); ++i)
      BOOST_TEST(std::abs(modes[i].eigenvalue / alone[i].eigenvalue - 1.0) < 1e-8);
    BOOST_TEST(static_sag(assemble(bending_part(linked)), {}, {.gravity = 9.8}).nodes[1].y ==
                   static_sag(chain, {}, {.gravity = 9.8}).nodes[1].y,
               tolerance(1e-8));
  }
}

// A pinned column, with or without a stiff spring at its middle that is carried by another shaft.
BOOST_AUTO_TEST_CASE(a_bearing_between_shafts_counts_against_buckling) {
  const double euler = pi * pi * samples::steel().youngs_modulus * pi * std::pow(0.02, 4) / 64;
  const auto buckles_under = [&](double share_of_load, double stiffness) {
    Rotor train = samples::pinned(samples::shaft(10, 1, 0.02, false));
    for (Element& element : train.elements) element.axial_force = -share_of_load * euler;
    const int first = samples::add_shaft(train, samples::pinned(samples::shaft(2, 1, 0.3, false)), 2);
    train.bearings.push_back(samples::bearing(5, stiffness));
    train.bearings.back().to_node = first + 1;
    return buckles(assemble(train), std::array{0.0});
  };
  BOOST_TEST(!buckles_under(0.98, 1));
  BOOST_TEST(buckles_under(1.02, 1));
  BOOST_TEST(!buckles_under(3.9, 1e9));
  BOOST_TEST(buckles_under(4.1, 1e9));
  BOOST_TEST(buckles_under(0, -1e6));
}

BOOST_AUTO_TEST_CASE(the_estimated_error_of_a_mesh_bounds_that_in_torsion) {
  Rotor bar = samples::shaft(5, 3, 0.1);
  bar.motions = torsion_alone;
  const DampedMode mode = modes_at_rest(bar, 1)[0];
  MeshDemand demand;
  demand.add(0, mode.eigenvalue);
  const double exact = pi / 3 * std::sqrt(samples::steel().shear_modulus / samples::steel().density);
  const double error = mode.frequency() / exact - 1;
  BOOST_TEST(mesh_error(bar, {}, demand) > error);
  BOOST_TEST(mesh_error(bar, {}, demand) < 1.5 * error);
  BOOST_TEST(modes_at_rest(divided(bar, divisions_for(bar, {}, demand, 1e-4)), 1)[0].frequency() == exact,
             tolerance(1e-4));
}

BOOST_AUTO_TEST_CASE(a_repeated_constraint_and_an_idle_freedom_are_refused) {
  Rotor train = geared_pair(std::nullopt);
  BOOST_CHECK_NO_THROW(check_freedoms(assemble(train)));
  train.meshes.push_back(train.meshes[0]);
  BOOST_CHECK_THROW(check_freedoms(assemble(train)), FieldError);
  train.meshes.pop_back();
  train.motions.axial = true;
  BOOST_CHECK_THROW(check_freedoms(assemble(train)), FieldError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::rotor
