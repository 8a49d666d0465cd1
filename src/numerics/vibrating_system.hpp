// The matrices of a small, viscously damped system.
#pragma once

#include <Eigen/Cholesky>

namespace rotordeck::numerics {

// M y'' + C y' + K y = f. All three are symmetric; M and K are positive definite, C at least semidefinite.
struct VibratingSystem {
  Eigen::MatrixXd mass, damping, stiffness;
};

// Throws NumericalError unless the matrix is positive definite by a margin that leaves digits to trust.
Eigen::LLT<Eigen::MatrixXd> checked_cholesky(const Eigen::MatrixXd& matrix);

}  // namespace rotordeck::numerics
