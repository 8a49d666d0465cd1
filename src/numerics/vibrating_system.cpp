#include "numerics/vibrating_system.hpp"

#include "formats/errors.hpp"

namespace rotordeck::numerics {

Eigen::LLT<Eigen::MatrixXd> checked_cholesky(const Eigen::MatrixXd& matrix) {
  // A pivot this far below its diagonal entry has lost all but four of its digits to cancellation.
  constexpr double least_pivot_ratio = 1e-12;
  Eigen::LLT<Eigen::MatrixXd> factors(matrix);
  const auto pivots = factors.matrixLLT().diagonal().array().square();
  if (factors.info() != Eigen::Success || !(pivots > least_pivot_ratio * matrix.diagonal().array()).all()) {
    throw NumericalError("a stiffness or mass matrix is singular to working precision");
  }
  return factors;
}

}  // namespace rotordeck::numerics
