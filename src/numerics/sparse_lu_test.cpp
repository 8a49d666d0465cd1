#include "numerics/sparse_lu.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "numerics/gmres.hpp"

namespace rotordeck::numerics {
namespace {

using Complex = std::complex<double>;

BOOST_AUTO_TEST_SUITE(sparse_systems)

BOOST_AUTO_TEST_CASE(lu_recovers_a_known_solution_from_shuffled_and_badly_scaled_rows) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const int size : {1, 2, 17, 300}) {
    std::vector<Complex> known(size);
    for (Complex& x : known) x = {unit(random), unit(random)};
    std::vector<SparsePattern::Place> places;
    std::vector<Complex> values;
    std::vector<Complex> vector(size);
    for (int i = 0; i < size; ++i) {
      const int row = (7 * i + 3) % size;
      const double scale = std::pow(10, 6 * unit(random));
      for (int k = 0; k < 4; ++k) {
        const int column = k == 0 ? i : static_cast<int>(random() % size);
        places.push_back({row, column});
        values.push_back(scale * Complex(k == 0 ? 6 : unit(random), unit(random)));
        vector[row] += values.back() * known[column];
      }
    }
    const SparsePattern pattern(size, places);
    const SparseLu factors(pattern, values);
    BOOST_REQUIRE(!factors.singular());
    factors.solve(vector);
    for (int i = 0; i < size; ++i) BOOST_TEST(std::abs(vector[i] - known[i]) < 1e-11);
  }
}

BOOST_AUTO_TEST_CASE(lu_reports_a_singular_matrix) {
  const std::vector<SparsePattern::Place> places = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
  const SparsePattern pattern(2, places);
  BOOST_TEST(SparseLu(pattern, std::vector<Complex>{1, 2, 2, 4}).singular());
  BOOST_TEST(SparseLu(pattern, std::vector<Complex>{1, 2, NAN, 4}).singular());
  BOOST_TEST(!SparseLu(pattern, std::vector<Complex>{0, 2, 2, 0}).singular());
}

BOOST_AUTO_TEST_CASE(lu_takes_new_values_whether_or_not_the_old_pivots_suit) {
  const std::vector<SparsePattern::Place> places = {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
  const SparsePattern pattern(2, places);
  SparseLu factors(pattern, std::vector<Complex>{1, 0, 0, 1});
  for (const std::vector<Complex>& a : {std::vector<Complex>{3, {1, 1}, 2, 4}, {1e-20, 1, 1, 1e-20}}) {
    factors.update(a);
    std::vector<Complex> vector = {a[0] + 2.0 * a[1], a[2] + 2.0 * a[3]};
    factors.solve(vector);
    BOOST_TEST(std::abs(vector[0] - 1.0) + std::abs(vector[1] - 2.0) < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(gmres_solves_a_cyclic_shift_which_gains_nothing_until_its_last_step) {
  const LinearMap shift = [](const std::vector<double>& x) {
    return std::vector{x[3], x[0], x[1], 2 * x[2]};
  };
  const std::vector<double> x = solve_by_gmres(shift, {0, 0, 0, 6}, 1e-14, 10);
  const std::vector<double> expected = {0, 0, 3, 0};
  for (std::size_t i = 0; i < x.size(); ++i) BOOST_TEST(std::abs(x[i] - expected[i]) < 1e-14);
  BOOST_TEST(solve_by_gmres(shift, {0, 0, 0, 0}, 1e-14, 10) == std::vector<double>(4));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace rotordeck::numerics
