#include "myklestad/modes.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "myklestad/newton_search.hpp"
#include "tests/support/sample_beams.hpp"

namespace rotordeck::myklestad {
namespace {

using namespace samples;

double cosine(const Model& model, const CriticalSpeed& a, const CriticalSpeed& b) {
  const auto product = [&](const auto& x, const auto& y) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += model.stations[i].mass * x[i] * y[i];
    return sum;
  };
  return product(a.shape, b.shape) / std::sqrt(product(a.shape, a.shape) * product(b.shape, b.shape));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(modes)

BOOST_AUTO_TEST_CASE(uniform_beams_converge_to_their_known_frequencies_on_every_support) {
  struct Case {
    Support left, right;
    int rigid_modes;
    std::array<double, 3> beta;
  };
  constexpr std::array cantilever{1.8751040687, 4.6940911330, 7.8547574382};
  constexpr std::array propped{3.9266023120, 7.0685827456, 10.2101761228};
  constexpr std::array built_in{4.7300407449, 7.8532046241, 10.9956078380};
  constexpr std::array guided{2.3650203724, 5.4978039190, 8.6393798287};
  for (const Case& c :
       {Case{pinned, pinned, 0, {pi, 2 * pi, 3 * pi}}, Case{sliding, sliding, 1, {pi, 2 * pi, 3 * pi}},
        Case{pinned, sliding, 0, {pi / 2, 1.5 * pi, 2.5 * pi}}, Case{clamped, unsupported, 0, cantilever},
        Case{clamped, pinned, 0, propped}, Case{unsupported, pinned, 1, propped},
        Case{clamped, clamped, 0, built_in}, Case{unsupported, unsupported, 2, built_in},
        Case{sliding, clamped, 0, guided}, Case{sliding, unsupported, 1, guided}}) {
    BOOST_CHECK_EQUAL(rigid_body_modes(uniform_beam(4, c.left, c.right)), c.rigid_modes);
    for (const int sections : {50, 500, 5000}) {
      const auto speeds = exact_speeds(uniform_beam(sections, c.left, c.right), 3);
      for (int i = 0; i < 3; ++i) {
        BOOST_CHECK_CLOSE_FRACTION(speeds.at(i), c.beta[i] * c.beta[i], 12.0 / sections / sections);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_lumped_pinned_beam_has_its_closed_form_modes_at_any_size) {
  for (const int sections : {24, 20000}) {
    const auto modes = exact_modes(uniform_beam(sections, pinned, pinned), 20);
    for (int n = 1; n <= 20; ++n) {
      // The three-moment equation with y = sin(n pi x).
      const double phase = n * pi / sections;
      const double omega =
          std::pow(2 * sections * std::sin(phase / 2), 2) * std::sqrt(3 / (2 + std::cos(phase)));
      BOOST_CHECK_CLOSE_FRACTION(modes.at(n - 1).omega, omega, 1e-10);
      std::vector<double> sine;
      for (int i = 0; i <= sections; ++i) sine.push_back(std::sin(phase * i));
      normalise(sine, 1e-6);
      double error = 0;
      for (int i = 0; i <= sections; ++i) error = std::max(error, std::abs(modes[n - 1].shape[i] - sine[i]));
      BOOST_CHECK_SMALL(error, 1e-8);
    }
  }
}

BOOST_AUTO_TEST_CASE(equal_spans_between_clamps_repeat_each_frequency_with_independent_shapes) {
  Model model = uniform_beam(30, clamped, clamped);
  hold(model.stations[10], clamped);
  hold(model.stations[20], clamped);
  const auto span = exact_speeds(uniform_beam(10, clamped, clamped), 2);
  const auto modes = exact_modes(model, 6);
  for (int i = 0; i < 6; ++i) {
    BOOST_CHECK_CLOSE_FRACTION(modes.at(i).omega, 9 * span[i / 3], 1e-10);
    for (int j = 0; j < i; ++j) BOOST_CHECK_SMALL(cosine(model, modes[i], modes[j]), 1e-8);
  }
}

BOOST_AUTO_TEST_CASE(very_soft_springs_give_the_bounce_and_rocking_of_a_rigid_bar) {
  Model model = uniform_beam(1000);
  model.stations.front().stiffness = model.stations.back().stiffness = 1e-12;
  const auto speeds = exact_speeds(model, 2);
  BOOST_CHECK_CLOSE_FRACTION(speeds.at(0), std::sqrt(2e-12), 1e-9);
  BOOST_CHECK_CLOSE_FRACTION(speeds.at(1), std::sqrt(6e-12 / (1 + 2e-6)), 1e-9);
}

BOOST_AUTO_TEST_CASE(a_lone_mass_on_its_spring_has_one_mode_though_the_shaft_can_turn) {
  Model model = uniform_beam(4);
  model.density = 0;
  model.stations[1] = {.disc_mass = 4, .stiffness = 100};
  model = lumped(model);
  const auto modes = exact_modes(model, 3);
  BOOST_REQUIRE_EQUAL(modes.size(), 1);
  BOOST_CHECK_CLOSE_FRACTION(modes[0].omega, 5, 1e-12);
  BOOST_CHECK(newton_search(model, 1).end == SearchEnd::zero_divisor);
}

// As many modes as masses, orthogonal in the mass: that is the whole spectrum, so none is missed.
BOOST_AUTO_TEST_CASE(random_shafts_yield_a_complete_orthogonal_set_that_the_count_confirms) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Model model = random_shaft(random);
    const auto modes = exact_modes(model, 100);
    BOOST_REQUIRE_EQUAL(modes.size(), elastic_modes(model));
    for (std::size_t i = 0; i < modes.size(); ++i) {
      if (!turns_freely_without_inertia(model)) {
        BOOST_CHECK_EQUAL(modes_below(model, modes[i].omega * (1 - 1e-9)), i + rigid_body_modes(model));
        BOOST_CHECK_EQUAL(modes_below(model, modes[i].omega * (1 + 1e-9)), i + rigid_body_modes(model) + 1);
      }
      for (std::size_t j = 0; j < i; ++j) BOOST_CHECK_SMALL(cosine(model, modes[i], modes[j]), 1e-7);
    }
  }
}

BOOST_AUTO_TEST_CASE(whatever_the_original_search_accepts_is_a_natural_frequency) {
  std::mt19937 random(2);
  int accepted = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const Model model = random_shaft(random);
    for (const double root : newton_search(model, 4).roots) {
      BOOST_CHECK_GT(modes_below(model, std::abs(root) * 1.00001),
                     modes_below(model, std::abs(root) * 0.99999));
      ++accepted;
    }
  }
  BOOST_CHECK_GT(accepted, 100);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::myklestad
