#include "tests/support/dense_rotor.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>

#include "rotor/elements/shaft.hpp"

namespace rotordeck::rotor {
namespace {

using Eigen::MatrixXd;

// A numbering of its own keeps this solution independent of the one that it checks.
enum Freedom { along_x, slope_x, along_y, slope_y, node_freedoms };

struct Matrices {
  MatrixXd mass, damping, stiffness;
};

void add_element(Matrices& all, const Element& element, double spin) {
  const numerics::BeamElement beam = beam_of(element);
  const auto elastic = stiffness_matrix(beam);
  const auto axial = axial_force_matrix(beam, element.axial_force);
  const auto translation = mass_matrix(beam);
  const auto rotation = rotary_inertia_matrix(beam);
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      const int row = node_freedoms * (element.node + i / 2) + i % 2;
      const int column = node_freedoms * (element.node + j / 2) + j % 2;
      const double lump = i == j && i % 2 == 0 ? beam.mass_per_length * beam.length / 2 : 0;
      const double stiffness = elastic[i][j] + axial[i][j];
      const double mass =
          (element.lumped_mass ? lump : translation[i][j]) + (element.rotary_inertia ? rotation[i][j] : 0);
      for (const int plane : {along_x, along_y}) {
        all.stiffness(row + plane, column + plane) += stiffness;
        all.mass(row + plane, column + plane) += mass;
        all.damping(row + plane, column + plane) +=
            element.mass_damping * mass + element.stiffness_damping * stiffness;
      }
      if (!element.gyroscopic) continue;
      all.damping(row + along_x, column + along_y) += 2 * spin * rotation[i][j];
      all.damping(row + along_y, column + along_x) -= 2 * spin * rotation[i][j];
    }
  }
}

void couple(Matrices& all, const Coefficients& row, std::array<int, 2> on, std::array<int, 2> by,
            double sign) {
  for (int i = 0; i < 4; ++i) {
    all.stiffness(on[i / 2], by[i % 2]) += sign * row.stiffness[i];
    all.damping(on[i / 2], by[i % 2]) += sign * row.damping[i];
    all.mass(on[i / 2], by[i % 2]) += sign * row.mass[i];
  }
}

Matrices full_matrices(const Rotor& rotor, double speed) {
  int next = node_freedoms * rotor.node_count();
  const auto pedestals = std::count_if(rotor.bearings.begin(), rotor.bearings.end(),
                                       [](const Bearing& bearing) { return bearing.pedestal.has_value(); });
  const MatrixXd zero = MatrixXd::Zero(next + 2 * pedestals, next + 2 * pedestals);
  Matrices all{zero, zero, zero};
  const double spin = rotor.reversed ? -speed : speed;
  for (const Element& element : rotor.elements) add_element(all, element, spin);
  for (const Disk& disk : rotor.disks) {
    const int first = node_freedoms * disk.node;
    for (int i = 0; i < node_freedoms; ++i)
      all.mass(first + i, first + i) += i % 2 == 0 ? disk.mass : disk.diametral_inertia;
    all.damping(first + slope_x, first + slope_y) += spin * disk.polar_inertia;
    all.damping(first + slope_y, first + slope_x) -= spin * disk.polar_inertia;
  }
  for (const Bearing& bearing : rotor.bearings) {
    const std::array shaft{node_freedoms * bearing.node + along_x, node_freedoms * bearing.node + along_y};
    const Coefficients film = bearing.at(speed);
    couple(all, film, shaft, shaft, 1);
    for (const int i : shaft) all.stiffness(i + 1, i + 1) += bearing.tilt_stiffness;
    if (!bearing.pedestal) continue;
    const std::array pedestal{next, next + 1};
    next += 2;
    couple(all, film, shaft, pedestal, -1);
    couple(all, film, pedestal, shaft, -1);
    couple(all, film, pedestal, pedestal, 1);
    couple(all, bearing.pedestal->mount, pedestal, pedestal, 1);
    for (const int i : pedestal) all.mass(i, i) += bearing.pedestal->mass;
  }
  return all;
}

}  // namespace

std::vector<numerics::Eigenpair> dense_modes(const Rotor& rotor, double speed, bool with_real) {
  const Matrices all = full_matrices(rotor, speed);
  const int size = all.mass.rows();
  // With M = L L^T, in the coordinates L^T q; velocities are scaled so that the blocks balance.
  // Cross-coupled fluid mass leaves M unsymmetric. L is then that of its symmetric part.
  const MatrixXd symmetric = (all.mass + all.mass.transpose()) / 2;
  const MatrixXd lower = symmetric.llt().matrixL();
  const auto reduced = [&](MatrixXd matrix) {
    for (int side = 0; side < 2; ++side) {
      lower.triangularView<Eigen::Lower>().solveInPlace(matrix);
      matrix.transposeInPlace();
    }
    return matrix;
  };
  MatrixXd stiffness = reduced(all.stiffness);
  MatrixXd damping = reduced(all.damping);
  if (symmetric != all.mass) {
    const MatrixXd inverse = reduced(all.mass).inverse();
    stiffness = inverse * stiffness;
    damping = inverse * damping;
  }
  const double scale = std::sqrt(stiffness.norm()) / 100;
  MatrixXd state = MatrixXd::Zero(2 * size, 2 * size);
  for (int j = 0; j < size; ++j) {
    state(j, size + j) = scale;
    for (int i = 0; i < size; ++i) {
      state(size + i, j) = -stiffness(i, j) / scale;
      state(size + i, size + j) = -damping(i, j);
    }
  }
  std::vector<numerics::Eigenpair> modes = numerics::eigenpairs(state);
  std::erase_if(modes,
                [&](const auto& mode) { return with_real ? mode.value.imag() < 0 : mode.value.imag() <= 0; });
  std::sort(modes.begin(), modes.end(),
            [](const auto& a, const auto& b) { return a.value.imag() < b.value.imag(); });
  for (auto& [value, shape] : modes) {
    shape.resize(size);
    for (int i = size - 1; i >= 0; --i) {
      for (int k = i + 1; k < size; ++k) shape[i] -= lower(k, i) * shape[k];
      shape[i] /= lower(i, i);
    }
  }
  return modes;
}

std::vector<Orbit> dense_response(const Rotor& rotor, double speed) {
  const Matrices all = full_matrices(rotor, speed);
  Eigen::MatrixXcd dynamic(all.mass.rows(), all.mass.rows());
  dynamic.real() = all.stiffness - speed * speed * all.mass;
  dynamic.imag() = speed * all.damping;
  Eigen::VectorXcd forces = Eigen::VectorXcd::Zero(dynamic.rows());
  for (const Unbalance& unbalance : rotor.unbalances) {
    const Complex force =
        std::polar(unbalance.amount * speed * speed, unbalance.phase_deg * std::numbers::pi / 180);
    forces[node_freedoms * unbalance.node + along_x] += force;
    forces[node_freedoms * unbalance.node + along_y] += force * Complex(0, rotor.reversed ? 1 : -1);
  }
  const Eigen::VectorXcd motion = dynamic.partialPivLu().solve(forces);
  std::vector<Orbit> orbits(rotor.node_count());
  for (int node = 0; node < std::ssize(orbits); ++node) {
    orbits[node] = {motion[node_freedoms * node + along_x], motion[node_freedoms * node + along_y]};
  }
  return orbits;
}

}  // namespace rotordeck::rotor
