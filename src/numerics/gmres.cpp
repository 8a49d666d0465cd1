#include "numerics/gmres.hpp"

#include <Eigen/Core>
#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>

namespace rotordeck::numerics {
namespace {

Eigen::Map<Eigen::VectorXd> view(std::vector<double>& vector) {
  return {vector.data(), static_cast<Eigen::Index>(vector.size())};
}

}  // namespace

std::vector<double> solve_by_gmres(const LinearMap& product, const std::vector<double>& b, double tolerance,
                                   std::size_t most_steps) {
  std::vector<double> x(b.size());
  std::vector<std::vector<double>> basis = {b};
  const double b_norm = view(basis[0]).stableNorm();
  if (!std::isnormal(b_norm)) return b;
  view(basis[0]) /= b_norm;

  // Rotations keep the Hessenberg matrix triangular; the last entry of `rotated` is then the residual.
  std::vector<std::vector<double>> triangle;
  std::vector<Eigen::JacobiRotation<double>> rotations;
  std::vector<double> rotated = {1};
  const auto rotate = [&](std::vector<double>& column, std::size_t i) {
    const double first = rotations[i].c() * column[i] - rotations[i].s() * column[i + 1];
    column[i + 1] = rotations[i].s() * column[i] + rotations[i].c() * column[i + 1];
    column[i] = first;
  };
  for (std::size_t k = 0; k < std::min(most_steps, b.size()) && std::abs(rotated[k]) > tolerance; ++k) {
    std::vector<double> next = product(basis[k]);
    std::vector<double> column(k + 2);
    for (std::size_t i = 0; i <= k; ++i) {
      column[i] = view(next).dot(view(basis[i]));
      view(next) -= column[i] * view(basis[i]);
    }
    column[k + 1] = view(next).norm();
    if (column[k + 1] > 0) view(next) /= column[k + 1];
    basis.push_back(std::move(next));
    for (std::size_t i = 0; i < k; ++i) rotate(column, i);
    rotations.emplace_back().makeGivens(column[k], column[k + 1]);
    rotate(column, k);
    rotated.push_back(0);
    rotate(rotated, k);
    triangle.push_back(std::move(column));
  }
  for (std::size_t k = triangle.size(); k-- > 0;) {
    const double weight = rotated[k] / triangle[k][k];
    for (std::size_t i = 0; i < k; ++i) rotated[i] -= weight * triangle[k][i];
    view(x) += weight * b_norm * view(basis[k]);
  }
  return x;
}

}  // namespace rotordeck::numerics
