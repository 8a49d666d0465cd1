// All eigenvalues and eigenvectors of a small real matrix that need not be symmetric (Eigen's QR iteration).
// Eigen::EigenSolver takes longer to compile than any file of ours, so it is instantiated only here.
#pragma once

#include <Eigen/Core>
#include <complex>
#include <vector>

namespace rotordeck::numerics {

struct Eigenpair {
  std::complex<double> value;
  std::vector<std::complex<double>> vector;  // of length 1
};

// In no particular order. Empty if the iteration does not converge.
std::vector<Eigenpair> eigenpairs(const Eigen::MatrixXd& matrix);

}  // namespace rotordeck::numerics
