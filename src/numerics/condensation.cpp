#include "numerics/condensation.hpp"

#include <algorithm>

namespace rotordeck::numerics {

Condensation condense(const VibratingSystem& system, const std::vector<int>& masters) {
  const Eigen::MatrixXd& stiffness = system.stiffness;
  std::vector<int> slaves;
  for (int freedom = 0; freedom < stiffness.rows(); ++freedom) {
    if (std::find(masters.begin(), masters.end(), freedom) == masters.end()) slaves.push_back(freedom);
  }
  Eigen::MatrixXd transformation = Eigen::MatrixXd::Zero(stiffness.rows(), std::ssize(masters));
  for (int i = 0; i < std::ssize(masters); ++i) transformation(masters[i], i) = 1;
  if (!slaves.empty()) {
    Eigen::MatrixXd influence = stiffness(slaves, masters);
    checked_cholesky(stiffness(slaves, slaves)).solveInPlace(influence);
    transformation(slaves, Eigen::seqN(0, transformation.cols())) = -influence;
  }
  const auto reduce = [&](const Eigen::MatrixXd& matrix) -> Eigen::MatrixXd {
    const Eigen::MatrixXd half = matrix.lazyProduct(transformation);
    return transformation.transpose().lazyProduct(half);
  };
  return {transformation,
          {.mass = reduce(system.mass), .damping = reduce(system.damping), .stiffness = reduce(stiffness)}};
}

}  // namespace rotordeck::numerics
