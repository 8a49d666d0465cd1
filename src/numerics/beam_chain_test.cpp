#include "numerics/beam_chain.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "formats/errors.hpp"

namespace rotordeck::numerics {
namespace {

// A massless beam of unit length and rigidity, in equal links.
std::vector<Link<double>> unit_beam(int links) {
  const double h = 1.0 / links;
  return std::vector<Link<double>>(links, {{}, {{{1, h}, {0, 1}}}, {h * h * h / 3, h * h / 2, h}});
}

std::function<Probe(double)> with_roots(const std::vector<double>& roots) {
  return [roots](double x) {
    Probe probe{0, 1, 0};
    for (const double root : roots) {
      probe.modes_below += root < x ? 1 : 0;
      probe.determinant *= root - x;
    }
    return probe;
  };
}

}  // namespace

BOOST_AUTO_TEST_SUITE(beam_chain)

BOOST_AUTO_TEST_CASE(a_load_at_midspan_gives_the_handbook_deflection_however_fine_the_links) {
  struct Case {
    ChainEnd left, right;
    double deflection;
  };
  for (const Case& c : {Case{ChainEnd::pinned, ChainEnd::pinned, 1 / 48.0},
                        Case{ChainEnd::clamped, ChainEnd::pinned, 7 / 768.0},
                        Case{ChainEnd::clamped, ChainEnd::clamped, 1 / 192.0},
                        Case{ChainEnd::free, ChainEnd::clamped, 1 / 24.0}}) {
    for (const int count : {2, 20000}) {
      auto links = unit_beam(count);
      std::vector<ChainSolver<double>::Load> loads(count + 1);
      loads[count / 2].force = {1, 0};
      const auto states = ChainSolver<double>(links, {}, c.left, c.right, {}).solve(loads);
      BOOST_CHECK_CLOSE_FRACTION(states[count / 2].motion[0], c.deflection, 1e-10);

      const auto with_unit_mass = [&](double omega) {
        links[count / 2].stiffness.yy = -omega * omega;
        ModeCounter counter(c.right);
        for (auto link = links.rbegin(); link != links.rend(); ++link) counter.cross(*link);
        return counter.finish(c.left);
      };
      BOOST_CHECK_CLOSE_FRACTION(counted_roots(with_unit_mass, 0, 1, 1).at(0), 1 / std::sqrt(c.deflection),
                                 1e-10);
    }
  }
}

BOOST_AUTO_TEST_CASE(close_repeated_and_distant_roots_are_all_found) {
  const std::vector<double> roots{1e-9, 3, 3, 3 + 1e-9, 7, 1e12};
  const auto found = counted_roots(with_roots(roots), 1, 5, 100);
  BOOST_REQUIRE_EQUAL(found.size(), 5);
  for (std::size_t i = 0; i < found.size(); ++i) BOOST_CHECK_CLOSE_FRACTION(found[i], roots[i + 1], 1e-12);
}

BOOST_AUTO_TEST_CASE(a_root_that_does_not_exist_ends_the_search) {
  BOOST_CHECK_THROW(counted_roots(with_roots({1}), 0, 2, 1), NumericalError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::numerics
