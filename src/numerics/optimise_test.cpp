#include "numerics/optimise.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "numerics/optimise_sparse.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::numerics {
namespace {

using Point = std::span<const double>;

double rosenbrock(Point x) {
  return 100 * std::pow(x[1] - x[0] * x[0], 2) + std::pow(1 - x[0], 2);
}

BOOST_AUTO_TEST_SUITE(optimise)

BOOST_AUTO_TEST_CASE(root_is_found_to_the_last_digits_in_either_order) {
  const auto cosine = [](double x) { return std::cos(x); };
  BOOST_CHECK_SMALL(find_root(cosine, 1.0, 2.0) - std::numbers::pi / 2, 1e-15);
  BOOST_CHECK_SMALL(find_root(cosine, 2.0, 1.0) - std::numbers::pi / 2, 1e-15);
  BOOST_CHECK_THROW(find_root(cosine, 0.0, 1.0), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(minimum_is_found_on_a_tiny_interval) {
  const Sample least = find_minimum([](double x) { return std::pow(x - 3e-12, 2); }, 0, 1e-11);
  BOOST_CHECK_CLOSE_FRACTION(least.x, 3e-12, 1e-6);
}

BOOST_AUTO_TEST_CASE(the_local_search_reaches_the_floor_of_rosenbrocks_valley) {
  const Minimum least = minimise_local(rosenbrock, {{-2, -2}, {2, 2}}, std::vector{-1.2, 1.0});
  BOOST_CHECK(least.converged);
  BOOST_CHECK_SMALL(least.x[0] - 1, 1e-4);
}

BOOST_AUTO_TEST_CASE(variable_with_equal_bounds_is_held) {
  const Minimum least = minimise_local(rosenbrock, {{0.5, -2}, {0.5, 2}}, std::vector{0.5, 1.0});
  BOOST_CHECK_EQUAL(least.x[0], 0.5);
  BOOST_CHECK_SMALL(least.x[1] - 0.25, 1e-7);
  BOOST_CHECK_EQUAL(minimise_local(rosenbrock, {{0, 0}, {0, 0}}, std::vector{0.0, 0.0}).value, 1);
}

BOOST_AUTO_TEST_CASE(constrained_minimum_is_reached_from_an_infeasible_start) {
  const auto on_disc = [](Point x, std::span<double> margins) {
    margins[0] = 1 - x[0] * x[0] - x[1] * x[1];
    return x[0] + x[1];
  };
  const Minimum least = minimise_constrained({on_disc, 1, {{-3, -3}, {3, 3}}}, std::vector{2.5, 1.0});
  BOOST_CHECK_SMALL(least.value + std::sqrt(2.0), 1e-8);
  BOOST_CHECK_LE(least.violation, 1e-9);
  BOOST_CHECK_GE(minimise_constrained({on_disc, 1, {{2, 0}, {3, 3}}}, std::vector{2.5, 1.0}).violation, 3);
}

BOOST_AUTO_TEST_CASE(sparse_search_agrees_with_slsqp) {
  // The least Σ eˣ with Σ (i + 1) e⁻ˣ held to 20, and each x at most 0.15 above the one before.
  constexpr std::size_t count = 12;
  std::vector<double> at;
  const auto evaluate = [&](Point x, std::span<double> margins) {
    at.assign(x.begin(), x.end());
    double sum = 0;
    margins[0] = 1;
    for (std::size_t i = 0; i < count; ++i) {
      sum += std::exp(x[i]) / 50;
      margins[0] -= static_cast<double>(i + 1) * std::exp(-x[i]) / 20;
      if (i > 0) margins[i] = 0.15 + x[i - 1] - x[i];
    }
    return sum;
  };
  const auto differentiate = [&] {
    Derivatives found{.margins = std::vector<SparseRow>(count)};
    for (std::size_t i = 0; i < count; ++i) {
      found.gradient.push_back(std::exp(at[i]) / 50);
      found.curvature.push_back(2 * found.gradient.back());
      found.margins[0].push_back({i, static_cast<double>(i + 1) * std::exp(-at[i]) / 20});
      if (i > 0) found.margins[i] = {{i - 1, 1}, {i, -1}};
    }
    return found;
  };
  const ConstrainedProblem problem{
      evaluate, count, {std::vector(count, -5.0), std::vector(count, 1.6)}, 1e-7};
  const std::vector<double> start(count, 0.0);
  const Minimum sparse = minimise_sparse(problem, differentiate, start, {1e-8, 100});
  BOOST_CHECK(sparse.converged);
  BOOST_CHECK_LE(sparse.violation, 1e-7);
  BOOST_CHECK_CLOSE_FRACTION(sparse.value, minimise_constrained(problem, start).value, 1e-6);
}

BOOST_AUTO_TEST_CASE(exception_from_the_objective_is_passed_on) {
  const auto fails = [](Point) -> double { throw std::domain_error("no value"); };
  BOOST_CHECK_THROW(minimise_local(fails, {{0}, {1}}, std::vector{0.5}), std::domain_error);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::numerics
