#include "numerics/eigenpairs.hpp"

#include <Eigen/Eigenvalues>

namespace rotordeck::numerics {

std::vector<Eigenpair> eigenpairs(const Eigen::MatrixXd& matrix) {
  const int size = matrix.rows();
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix);
  if (solver.info() != Eigen::Success) return {};

  // A conjugate pair shares two columns: the real and imaginary parts of its first vector.
  const Eigen::MatrixXd& columns = solver.pseudoEigenvectors();
  std::vector<Eigenpair> pairs;
  for (int first = 0; first < size;) {
    const int width = solver.eigenvalues()[first].imag() == 0 ? 1 : 2;
    const double scale = 1 / columns.middleCols(first, width).norm();
    for (int k = 0; k < width; ++k) {
      Eigenpair pair{solver.eigenvalues()[first + k], std::vector<std::complex<double>>(size)};
      const double sign = width == 1 ? 0 : 1 - 2 * k;
      for (int i = 0; i < size; ++i) {
        pair.vector[i] = {scale * columns(i, first), sign * scale * columns(i, first + width - 1)};
      }
      pairs.push_back(std::move(pair));
    }
    first += width;
  }
  return pairs;
}

}  // namespace rotordeck::numerics
