// Seeded random rotors: what a run says of its own results, against the dense solution and finer meshes.
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/rotor/deck.hpp"
#include "rotor/analyses/campbell.hpp"
#include "rotor/family.hpp"
#include "tests/support/dense_rotor.hpp"
#include "tests/support/random_rotor.hpp"

namespace rotordeck::rotor {
namespace {

using samples::RandomRotor, samples::rotors, samples::top_speed;

// `keys` must state the defaults too.
bool is_dangerous(const Rotor& rotor, const char* analysis, const Json& keys) {
  Json tree;
  tree["analyses"][analysis] = keys;
  const formats::Document document{
      .deck = Deck{{.title = "", .rotor = rotor}, std::make_shared<const Json>(tree)}};
  return !family().programs.front().solve(document, {})->danger.empty();
}

template <class Condition>
bool has_dense_eigenvalue(const Rotor& rotor, double speed, const Condition& condition) {
  return std::ranges::any_of(dense_modes(rotor, speed, true),
                             [&](const auto& mode) { return condition(mode.value); });
}

BOOST_AUTO_TEST_CASE(whatever_is_unstable_in_the_dense_solution_is_a_danger) {
  int whirling = 0, buckled = 0, safe = 0;
  for (int seed = 0; seed < rotors(60); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomRotor random(seed, 5);
    if (seed % 3 == 0) random.add_axial_force();
    if (seed % 5 == 0) random.add_fluid_mass_and_shaft_damping();
    if (seed % 3 == 1 && !random.rotor.bearings.empty()) {
      const double cross = random.between(0, 2e6);
      random.rotor.bearings.push_back(
          {.node = 1, .table = {{.stiffness = {0, cross, -cross, 0}}}, .seal = true});
    }
    const Rotor& rotor = random.rotor;
    // Below 1 rad/s the dense solution cannot tell an eigenvalue from rigid-body motion.
    const bool diverges =
        has_dense_eigenvalue(rotor, 0, [](Complex s) { return s.real() > 1 && s.imag() < 0.01 * s.real(); });
    const bool whirls = has_dense_eigenvalue(rotor, top_speed, [](Complex s) {
      return s.imag() > 1 && s.imag() < top_speed && s.real() > 1e-3 && s.real() < s.imag();
    });
    const Json ends = Json::array({0, top_speed});
    const bool danger_in_modes = is_dangerous(
        rotor, "modes",
        {{"speeds", ends}, {"max_frequency", top_speed}, {"max_log_dec", 10}, {"shapes", false}});
    if (!diverges && !whirls) {
      const auto grows = [](Complex s) { return s.real() > 1e-6; };
      if (danger_in_modes)
        BOOST_TEST((has_dense_eigenvalue(rotor, 0, grows) || has_dense_eigenvalue(rotor, top_speed, grows)));
      safe += !danger_in_modes;
      continue;
    }
    ++(diverges ? buckled : whirling);
    BOOST_TEST(danger_in_modes);
    BOOST_TEST(is_dangerous(rotor, "campbell",
                            {{"range", ends}, {"points", 3}, {"modes", 12}, {"max_log_dec", 10}}));
    BOOST_TEST(is_dangerous(rotor, "critical_speeds", {{"range", ends}, {"max_log_dec", 10}}));
    BOOST_TEST(is_dangerous(rotor, "instability_onset", {{"range", ends}}));
    BOOST_TEST(is_dangerous(rotor, "unbalance_response", {{"nodes", Json::array({0})}, {"speeds", ends}}));
    if (diverges && assemble(rotor).restrained(0))
      BOOST_TEST(is_dangerous(rotor, "static", {{"gravity", 9.81}, {"speed", 0}}));
  }
  BOOST_TEST(std::min({whirling, buckled, safe}) >= 5);
}

BOOST_AUTO_TEST_CASE(the_diagram_holds_the_lowest_modes_at_every_speed) {
  constexpr int count = 5;
  int later = 0;
  for (int seed = 0; seed < rotors(40); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Rotor rotor = RandomRotor(seed, 5).rotor;
    for (Bearing& bearing : rotor.bearings) {
      if (bearing.table.size() > 1)
        bearing.table[0].damping = {3e5, 0, 0, 3e5};  // overdamps some modes at rest
    }
    const Campbell diagram = campbell_diagram(assemble(rotor), {{0, top_speed}, 11, count}, 1);
    later += std::ssize(diagram.branches) > count;
    for (int point = 0; point < 11; ++point) {
      int checked = 0;
      for (const auto& dense : dense_modes(rotor, diagram.speeds[point])) {
        const Complex s = dense.value;
        if (s.imag() < 1e-3 || DampedMode{s}.log_dec() >= 10) continue;
        if (s.imag() < 0.5) ++checked;  // nutation or rounding: the dense solution cannot tell
        if (s.imag() < 0.5 || ++checked > count) continue;
        const auto holds = [&](const Campbell::Branch& branch) {
          return branch[point] &&
                 std::abs(branch[point]->frequency() - s.imag()) < 1e-5 * std::max(s.imag(), 100.0);
        };
        BOOST_TEST(std::ranges::any_of(diagram.branches, holds), s << " at point " << point);
      }
    }
  }
  BOOST_TEST(later >= 5);
}

BOOST_AUTO_TEST_CASE(a_finer_mesh_moves_no_frequency_by_more_than_the_stated_error) {
  std::vector<double> shares;  // of the stated error, that each rotor's worst mode uses
  for (int seed = 0; seed < rotors(60); ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    RandomRotor random(seed, 8);
    if (seed % 4 == 0 && !random.rotor.bearings.empty()) random.add_axial_force();
    const Rotor& rotor = random.rotor;
    const double speed = random.between(100, top_speed);
    if (buckles(assemble(rotor), std::array{speed})) continue;
    const std::vector<DampedMode> modes = lowest_modes(assemble(rotor), speed, 6, 10).modes;
    MeshDemand demand;
    for (const DampedMode& mode : modes) demand.add(speed, mode.eigenvalue);
    const double stated = mesh_error(rotor, {}, demand);
    const System fine = assemble_divided(rotor, Divisions(rotor.node_count() - 1, 12));
    const std::vector<DampedMode> truth = modes_up_to(fine, speed, 1.2 * demand.highest, 20).modes;
    double worst = 0;
    for (const DampedMode& mode : modes) {
      const auto distance = [&](const DampedMode& other) {
        return std::abs(other.eigenvalue - mode.eigenvalue);
      };
      worst =
          std::max(worst, std::abs(mode.frequency() / std::ranges::min(truth, {}, distance).frequency() - 1));
    }
    BOOST_TEST(worst <= stated);
    shares.push_back(worst / stated);
    BOOST_TEST(mesh_error(rotor, divisions_for(rotor, {}, demand, 1e-3), demand) <= 1e-3);
  }
  // An estimate far above the truth would draw notices that nobody heeds.
  std::ranges::sort(shares);
  BOOST_TEST_MESSAGE("true over stated error: median " << shares[shares.size() / 2] << ", largest "
                                                       << shares.back());
  BOOST_TEST(shares[shares.size() / 2] > 0.05);
}

}  // namespace
}  // namespace rotordeck::rotor
