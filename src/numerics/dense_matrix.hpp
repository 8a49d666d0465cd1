// A small dense matrix as a plain value, so that its users need not compile Eigen.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace rotordeck::numerics {

class DenseMatrix {
 public:
  DenseMatrix() = default;
  DenseMatrix(int rows, int columns) : rows_(rows), columns_(columns), entries_(rows * columns) {}

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  double& operator()(int row, int column) { return entries_[column * rows_ + row]; }
  double operator()(int row, int column) const { return entries_[column * rows_ + row]; }

  // The entries, column after column.
  double* data() { return entries_.data(); }
  const double* data() const { return entries_.data(); }

  std::vector<double> row(int index) const;
  std::vector<double> diagonal() const;
  DenseMatrix select(std::span<const int> rows, std::span<const int> columns) const;

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::vector<double> entries_;
};

// M y'' + C y' + K y = f. All three are symmetric; M and K are positive definite, C at least semidefinite.
struct VibratingSystem {
  DenseMatrix mass, damping, stiffness;
};

// The lower triangular L of A = L L^T. Throws NumericalError unless A is positive definite by a margin
// that leaves digits to trust; so do the solvers below.
DenseMatrix cholesky_factor(const DenseMatrix& matrix);

DenseMatrix solve_positive_definite(const DenseMatrix& matrix, DenseMatrix right_sides);
std::vector<double> solve_positive_definite(const DenseMatrix& matrix, std::span<const double> right_side);

// T^T A T.
DenseMatrix congruence(const DenseMatrix& matrix, const DenseMatrix& transformation);

}  // namespace rotordeck::numerics
