// With M = L L^T and K = R R^T, the state z = (R^T y, L^T y') has twice the energy as its squared length, and
//
//     z' = |  0    B | z,    B = R^T L^-T,    D = L^-1 C L^-T.
//          | -B^T -D |
//
// This matrix is skew but for the damping, so it needs no balancing and its eigenvectors are close to
// orthogonal. Everything stays in real arithmetic.
#include "numerics/modal_response.hpp"

#include <Eigen/LU>
#include <algorithm>

#include "formats/errors.hpp"
#include "numerics/eigenpairs.hpp"
#include "numerics/vibrating_system.hpp"

namespace rotordeck::numerics {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// At critical damping two modes coincide, and their participations grow without bound and cancel.
// Beyond this growth the damping is raised by a billionth, which separates them.
constexpr double most_cancellation = 1e5;
constexpr double damping_perturbation = 1e-9;

// Eigenvalues closer than this, relative to their size, are one repeated eigenvalue.
constexpr double repeated_eigenvalue_gap = 1e-12;

MatrixXd to_column(std::vector<double> values, int size) {
  values.resize(size);
  return Eigen::Map<const MatrixXd>(values.data(), size, 1);
}

MatrixXd solve_lower(const MatrixXd& lower, MatrixXd right_sides) {
  lower.triangularView<Eigen::Lower>().solveInPlace(right_sides);
  return right_sides;
}

struct Expansion {
  std::vector<std::complex<double>> eigenvalues;  // one for each column
  MatrixXd vectors;      // of unit length; a complex one takes two columns, real part then imaginary
  VectorXd coordinates;  // of the initial state in those columns
};

int columns_of(std::complex<double> eigenvalue) {
  return eigenvalue.imag() == 0 ? 1 : 2;
}

Expansion expand(const MatrixXd& coupling, const MatrixXd& damping, const VectorXd& state) {
  const int size = coupling.rows();
  MatrixXd blocks(2 * size, 2 * size);
  blocks << MatrixXd::Zero(size, size), coupling, -coupling.transpose(), -damping;
  if (!blocks.allFinite()) throw NumericalError("the equations of motion overflow");
  const std::vector<Eigenpair> pairs = eigenpairs(blocks);
  if (pairs.empty()) throw NumericalError("the eigenvalues did not converge");

  Expansion result{{}, MatrixXd(2 * size, 2 * size), {}};
  for (const auto& [eigenvalue, vector] : pairs) {
    if (eigenvalue.imag() < 0) continue;
    const Eigen::Map<const Eigen::VectorXcd> column(vector.data(), 2 * size);
    const Eigen::Index first = std::ssize(result.eigenvalues);
    result.vectors.col(first) = column.real();
    if (columns_of(eigenvalue) == 2) result.vectors.col(first + 1) = column.imag();
    result.eigenvalues.resize(first + columns_of(eigenvalue), eigenvalue);
  }
  // A solve, not the modes' orthogonality: the vectors of a repeated eigenvalue need not be orthogonal.
  result.coordinates = result.vectors.partialPivLu().solve(state);
  return result;
}

}  // namespace

std::vector<DampedMode> modal_response(const VibratingSystem& system, const InitialState& start) {
  const int size = system.mass.rows();
  const MatrixXd mass_factor = checked_cholesky(system.mass).matrixL();
  const MatrixXd stiffness_factor = checked_cholesky(system.stiffness).matrixL();
  const MatrixXd coupling = solve_lower(mass_factor, stiffness_factor).transpose();
  MatrixXd damping = solve_lower(mass_factor, solve_lower(mass_factor, system.damping).transpose());
  VectorXd state(2 * size);
  state << stiffness_factor.transpose().lazyProduct(to_column(start.displacement, size)),
      solve_lower(mass_factor, to_column(start.momentum, size));

  Expansion expansion = expand(coupling, damping, state);
  if (!(expansion.coordinates.norm() <= most_cancellation * state.norm())) {
    damping *= 1 + damping_perturbation;
    expansion = expand(coupling, damping, state);
  }
  if (!expansion.coordinates.allFinite()) throw NumericalError("the response overflows");

  MatrixXd shapes = expansion.vectors.topRows(size);
  stiffness_factor.transpose().triangularView<Eigen::Upper>().solveInPlace(shapes);
  // The decay rate is the power lost over twice the energy. Unlike the solver's real part, this keeps its
  // digits when damping is light, and is exactly zero when there is none.
  const MatrixXd velocities = expansion.vectors.bottomRows(size);
  const VectorXd losses = damping.lazyProduct(velocities).cwiseProduct(velocities).colwise().sum();

  std::vector<DampedMode> modes;
  for (int j = 0; j < 2 * size; j += columns_of(expansion.eigenvalues[j])) {
    const int columns = columns_of(expansion.eigenvalues[j]);
    const bool pair = columns == 2;
    DampedMode& mode = modes.emplace_back();
    mode.eigenvalue = {-std::max(0.0, losses.segment(j, columns).sum()), expansion.eigenvalues[j].imag()};
    mode.participation = {expansion.coordinates[j], pair ? -expansion.coordinates[j + 1] : 0};
    mode.shape.resize(size);
    for (int i = 0; i < size; ++i) mode.shape[i] = {shapes(i, j), pair ? shapes(i, j + 1) : 0};
  }
  std::sort(modes.begin(), modes.end(), [](const DampedMode& a, const DampedMode& b) {
    return std::pair(a.eigenvalue.imag(), -a.eigenvalue.real()) <
           std::pair(b.eigenvalue.imag(), -b.eigenvalue.real());
  });
  return modes;
}

Transient observe(std::span<const DampedMode> modes, std::span<const double> weights) {
  Transient history;
  history.reserve(modes.size());
  for (const DampedMode& mode : modes) {
    std::complex<double> amplitude;
    for (std::size_t i = 0; i < weights.size(); ++i) amplitude += weights[i] * mode.shape[i];
    amplitude *= mode.participation;
    const double tolerance = repeated_eigenvalue_gap * std::abs(mode.eigenvalue);
    const auto repeated = std::find_if(history.begin(), history.end(), [&](const Exponential& term) {
      return std::norm(term.exponent - mode.eigenvalue) <= tolerance * tolerance;
    });
    if (repeated == history.end()) {
      history.push_back({amplitude, mode.eigenvalue});
    } else {
      repeated->amplitude += amplitude;
    }
  }
  return history;
}

}  // namespace rotordeck::numerics
