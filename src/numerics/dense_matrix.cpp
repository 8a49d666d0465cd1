#include "numerics/dense_matrix.hpp"

#include <Eigen/Cholesky>
#include <algorithm>

#include "formats/errors.hpp"

namespace rotordeck::numerics {
namespace {

// A pivot this far below its diagonal entry has lost all but four of its digits to cancellation.
constexpr double least_pivot = 1e-12;

Eigen::Map<const Eigen::MatrixXd> view(const DenseMatrix& matrix) {
  return {matrix.data(), matrix.rows(), matrix.columns()};
}

Eigen::Map<Eigen::MatrixXd> view(DenseMatrix& matrix) {
  return {matrix.data(), matrix.rows(), matrix.columns()};
}

Eigen::LLT<Eigen::MatrixXd> factorise(const DenseMatrix& matrix) {
  Eigen::LLT<Eigen::MatrixXd> factors(view(matrix));
  const auto pivots = factors.matrixLLT().diagonal().array().square();
  if (factors.info() != Eigen::Success || !(pivots > least_pivot * view(matrix).diagonal().array()).all()) {
    throw NumericalError("a stiffness or mass matrix is singular to working precision");
  }
  return factors;
}

}  // namespace

std::vector<double> DenseMatrix::row(int index) const {
  std::vector<double> values(columns_);
  for (int column = 0; column < columns_; ++column) values[column] = (*this)(index, column);
  return values;
}

std::vector<double> DenseMatrix::diagonal() const {
  std::vector<double> values(std::min(rows_, columns_));
  for (int i = 0; i < std::ssize(values); ++i) values[i] = (*this)(i, i);
  return values;
}

DenseMatrix DenseMatrix::select(std::span<const int> rows, std::span<const int> columns) const {
  DenseMatrix part(std::ssize(rows), std::ssize(columns));
  for (int j = 0; j < part.columns(); ++j) {
    for (int i = 0; i < part.rows(); ++i) part(i, j) = (*this)(rows[i], columns[j]);
  }
  return part;
}

DenseMatrix cholesky_factor(const DenseMatrix& matrix) {
  DenseMatrix lower(matrix.rows(), matrix.columns());
  view(lower) = factorise(matrix).matrixL();
  return lower;
}

DenseMatrix solve_positive_definite(const DenseMatrix& matrix, DenseMatrix right_sides) {
  if (matrix.rows() > 0) factorise(matrix).solveInPlace(view(right_sides));
  return right_sides;
}

std::vector<double> solve_positive_definite(const DenseMatrix& matrix, std::span<const double> right_side) {
  DenseMatrix column(matrix.rows(), 1);
  std::copy(right_side.begin(), right_side.end(), column.data());
  column = solve_positive_definite(matrix, std::move(column));
  return {column.data(), column.data() + column.rows()};
}

DenseMatrix congruence(const DenseMatrix& matrix, const DenseMatrix& transformation) {
  DenseMatrix result(transformation.columns(), transformation.columns());
  const Eigen::MatrixXd half = view(matrix).lazyProduct(view(transformation));
  view(result) = view(transformation).transpose().lazyProduct(half);
  return result;
}

}  // namespace rotordeck::numerics
