#include "rotor/solvers/link_forces.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace rotordeck::rotor {
namespace {

// Links mix forces with moments. In these units each has a flexibility of about 1.
struct ScaledLinks {
  Eigen::VectorXd units;
  Eigen::MatrixXcd stiffness, flexibility;
  Eigen::VectorXd yields;  // 0 for a rigid link, and otherwise 1

  explicit ScaledLinks(const LinkEquations& equations) {
    const Eigen::Index size = std::ssize(equations.links);
    units.resize(size);
    yields.resize(size);
    stiffness.resize(size, size);
    flexibility.resize(size, size);
    for (Eigen::Index i = 0; i < size; ++i) {
      const double own = std::abs(equations.flexibility[i * size + i]);
      units[i] = own > 0 ? std::sqrt(own) : 1;
      yields[i] = equations.links[i].kind == Link::Kind::rigid ? 0 : 1;
    }
    for (Eigen::Index j = 0; j < size; ++j) {
      for (Eigen::Index i = 0; i < size; ++i) {
        stiffness(i, j) = equations.stiffness[j * size + i] * (units[i] * units[j]);
        flexibility(i, j) = equations.flexibility[j * size + i] / (units[i] * units[j]);
      }
    }
  }
};

int positive_eigenvalues(Eigen::MatrixXd matrix) {
  const Eigen::VectorXd scales =
      matrix.cwiseAbs().rowwise().maxCoeff().unaryExpr([](double x) { return x > 0 ? 1 / std::sqrt(x) : 1; });
  matrix = scales.asDiagonal() * matrix * scales.asDiagonal();
  constexpr double rounding = 1e-14;
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix, Eigen::EigenvaluesOnly);
  return static_cast<int>((solver.eigenvalues().array() > rounding).count());
}

}  // namespace

double LinkEquations::solve(std::span<std::complex<double>> forces_per_stretch) const {
  ScaledLinks scaled(*this);
  const Eigen::Index size = scaled.units.size();
  Eigen::MatrixXcd matrix = scaled.stiffness.lazyProduct(scaled.flexibility);
  double log_determinant = 0;
  for (Eigen::Index i = 0; i < size; ++i) {
    matrix(i, i) += scaled.yields[i];
    const double largest = std::sqrt(matrix.row(i).cwiseAbs2().maxCoeff());
    matrix.row(i) *= 1 / largest;
    scaled.stiffness.row(i) *= 1 / largest;
    log_determinant += std::log(largest);
  }
  const Eigen::PartialPivLU<Eigen::MatrixXcd> factors(matrix);
  const Eigen::MatrixXcd solution = factors.solve(scaled.stiffness);
  for (Eigen::Index j = 0; j < size; ++j) {
    log_determinant += std::log(std::norm(factors.matrixLU()(j, j))) / 2;
    for (Eigen::Index i = 0; i < size; ++i)
      forces_per_stretch[j * size + i] = solution(i, j) / (scaled.units[i] * scaled.units[j]);
  }
  return log_determinant;
}

// By the inertia formula of Haynsworth (1968), applied both ways to Z bordered with the links' forces.
int LinkEquations::added_negative_eigenvalues() const {
  const ScaledLinks scaled(*this);
  const Eigen::MatrixXd springs = scaled.stiffness.real();
  const Eigen::MatrixXd shafts = scaled.flexibility.real();
  const Eigen::MatrixXd strained = springs.lazyProduct(shafts);
  return positive_eigenvalues(scaled.yields.asDiagonal() * springs + strained.lazyProduct(springs)) -
         positive_eigenvalues(springs);
}

}  // namespace rotordeck::rotor
