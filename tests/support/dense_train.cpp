#include "tests/support/dense_train.hpp"

#include <Eigen/Geometry>
#include <Eigen/LU>

#include "numerics/eigenpairs.hpp"
#include "rotor/elements/cone.hpp"

namespace rotordeck::rotor {
namespace {

class DenseTrain {
 public:
  using Matrix = Eigen::MatrixXd;
  using Weights = std::vector<std::pair<int, double>>;

  DenseTrain(const Rotor& rotor, double speed) : rotor_(rotor), speed_(speed) {
    const Motions& motions = rotor.motions;
    int size = 0;
    for (int i = 0; i < direction_count * rotor.node_count(); ++i) {
      const int direction = i % direction_count;
      numbers_.push_back((direction < 4    ? motions.lateral
                          : direction == 4 ? motions.axial
                                           : motions.torsional)
                             ? size++
                             : -1);
    }
    next_pedestal_ = size;
    for (const Bearing& bearing : rotor.bearings) size += bearing.pedestal && motions.lateral ? 2 : 0;
    mass = damping = stiffness = lossy = Matrix::Zero(size, size);
    for (const Element& element : rotor.elements) add(element);
    for (const Disk& disk : rotor.disks) add(disk);
    for (const Coupling& coupling : rotor.couplings) add(coupling);
    for (const Bearing& bearing : rotor.bearings) add(bearing);
    for (const GearMesh& mesh : rotor.meshes) teeth.push_back(compression(mesh));
  }

  // -1 if it is held.
  int at(int node, Direction direction) const {
    return numbers_[direction_count * node + static_cast<int>(direction)];
  }
  double spin_at(int node) const { return (rotor_.reversed ? -1 : 1) * rotor_.ratio_at(node); }

  static void add(Matrix& matrix, const Weights& rows, const Weights& columns, double value) {
    for (const auto& [row, row_weight] : rows) {
      for (const auto& [column, column_weight] : columns) {
        if (row >= 0 && column >= 0) matrix(row, column) += row_weight * column_weight * value;
      }
    }
  }
  void add(const Weights& stretch, Spring spring) {
    add(stiffness, stretch, stretch, spring.stiffness);
    add(damping, stretch, stretch, spring.damping);
  }

  Matrix mass, damping, stiffness;  // without the gear meshes
  Matrix lossy;                     // the part of the stiffness that has a loss factor
  std::vector<Weights> teeth;

 private:
  using enum Direction;

  Weights one(int node, Direction direction) const { return {{at(node, direction), 1}}; }
  Weights between(int node, std::optional<int> other, Direction direction) const {
    return {{at(node, direction), 1}, {other ? at(*other, direction) : -1, -1}};
  }

  void add(const Element& element) {
    const ShaftMatrices own = matrices_of(element);
    const auto entry = [&](int i, int plane) {
      return one(element.node + i / 2, static_cast<Direction>(2 * plane + i % 2));
    };
    for (int k = 0; k < 32 && rotor_.motions.lateral; ++k) {
      const int plane = k / 16, i = k / 4 % 4, j = k % 4;
      const double inertia = own.mass[i][j] + own.rotary_inertia[i][j];
      const double spring = own.elastic[i][j] + own.geometric[i][j];
      add(mass, entry(i, plane), entry(j, plane), inertia);
      add(stiffness, entry(i, plane), entry(j, plane), spring);
      add(damping, entry(i, plane), entry(j, plane),
          element.mass_damping * inertia + element.stiffness_damping * spring);
      add(damping, entry(i, plane), entry(j, 1 - plane),
          (1 - 2 * plane) * speed_ * spin_at(element.node) * own.polar[i][j]);
    }
    for (const Direction direction : {z, theta}) {
      const Bar bar = bar_of(element, direction);
      const Weights stretch = between(element.node, element.node + 1, direction);
      add(stretch, {.stiffness = bar.stiffness, .damping = element.stiffness_damping * bar.stiffness});
      add(lossy, stretch, stretch, bar.stiffness);
      for (int k = 0; k < 4; ++k) {
        const double inertia = k / 2 == k % 2 ? bar.inertia[k / 2] - bar.shared_inertia : bar.shared_inertia;
        add(mass, one(element.node + k / 2, direction), one(element.node + k % 2, direction), inertia);
        add(damping, one(element.node + k / 2, direction), one(element.node + k % 2, direction),
            element.mass_damping * inertia);
      }
    }
  }

  void add(const Disk& disk) {
    const int node = disk.node;
    for (const Direction direction : {x, y, z})
      add(mass, one(node, direction), one(node, direction), disk.mass);
    for (const Direction slope : {x_slope, y_slope})
      add(mass, one(node, slope), one(node, slope), disk.diametral_inertia);
    add(mass, one(node, theta), one(node, theta), disk.polar_inertia);
    add(damping, one(node, x_slope), one(node, y_slope), speed_ * spin_at(node) * disk.polar_inertia);
    add(damping, one(node, y_slope), one(node, x_slope), -speed_ * spin_at(node) * disk.polar_inertia);
  }

  void add(const Coupling& coupling) {
    const int left = coupling.node, right = left + 1;
    for (const auto& [direction, spring] : {std::pair(z, coupling.axial), {theta, coupling.torsion}}) {
      add(between(left, right, direction), spring);
      add(lossy, between(left, right, direction), between(left, right, direction), spring.stiffness);
    }
    for (const auto& [along, slope] : {std::pair(x, x_slope), {y, y_slope}}) {
      add(between(left, right, slope), {.stiffness = coupling.tilt_stiffness});
      add({{at(right, along), 1},
           {at(left, along), -1},
           {at(left, slope), -coupling.length / 2},
           {at(right, slope), -coupling.length / 2}},
          {.stiffness = coupling.radial_stiffness});
    }
  }

  void add(const std::array<Weights, 2>& stretch, const Coefficients& row) {
    for (int i = 0; i < 4; ++i) {
      add(stiffness, stretch[i / 2], stretch[i % 2], row.stiffness[i]);
      add(damping, stretch[i / 2], stretch[i % 2], row.damping[i]);
      add(mass, stretch[i / 2], stretch[i % 2], row.mass[i]);
    }
  }

  void add(const Bearing& bearing) {
    const auto across = [&](Direction direction) {
      return between(bearing.node, bearing.to_node, direction);
    };
    add(across(z), bearing.axial);
    add(across(theta), bearing.torsion);
    for (const Direction slope : {x_slope, y_slope})
      add(across(slope), {.stiffness = bearing.tilt_stiffness, .damping = bearing.tilt_damping});
    std::array film{across(x), across(y)};
    if (bearing.pedestal && rotor_.motions.lateral) {
      std::array<Weights, 2> mount;
      for (int i = 0; i < 2; ++i) {
        film[i].emplace_back(next_pedestal_, -1);
        mount[i] = {{next_pedestal_++, 1}};
        add(mass, mount[i], mount[i], bearing.pedestal->mass);
      }
      add(mount, bearing.pedestal->mount);
    }
    add(film, bearing.at(speed_ * std::abs(spin_at(bearing.node))));
  }

  // The motion of each pitch point along the tooth normal, by vector algebra.
  Weights compression(const GearMesh& mesh) const {
    using Eigen::Vector3d;
    const Complex line = phasor(1, mesh.orientation_deg), pressure = phasor(1, mesh.pressure_angle_deg),
                  helix = phasor(1, mesh.helix_angle_deg);
    const Vector3d u(line.real(), line.imag(), 0), v(-line.imag(), line.real(), 0);
    const Vector3d normal = u * pressure.imag() + std::copysign(pressure.real(), spin_at(mesh.driver)) *
                                                      (v * helix.real() - Vector3d::UnitZ() * helix.imag());
    Weights weights;
    const auto add_gear = [&](int node, double sign, double radius) {
      const auto turned = [&](const Vector3d& axis) { return radius * normal.dot(axis.cross(u)); };
      weights.insert(weights.end(), {{at(node, x), sign * normal[0]},
                                     {at(node, y), sign * normal[1]},
                                     {at(node, z), sign * normal[2]},
                                     {at(node, x_slope), turned(Vector3d::UnitY())},
                                     {at(node, y_slope), turned(-Vector3d::UnitX())},
                                     {at(node, theta), turned(Vector3d::UnitZ())}});
    };
    add_gear(mesh.driver, 1, mesh.pitch_diameter / 2);
    add_gear(mesh.driven, -1, mesh.pitch_diameter / 2 * mesh.driven_teeth / mesh.driver_teeth);
    std::erase_if(weights, [](const auto& weight) { return weight.first < 0; });
    return weights;
  }

  const Rotor& rotor_;
  double speed_;
  std::vector<int> numbers_;
  int next_pedestal_ = 0;
};

}  // namespace

std::vector<Complex> dense_train_eigenvalues(const Rotor& rotor, double speed) {
  using Eigen::MatrixXd;
  DenseTrain train(rotor, speed);
  for (std::size_t i = 0; i < rotor.meshes.size(); ++i) {
    const GearMesh& mesh = rotor.meshes[i];
    if (mesh.stiffness) train.add(train.teeth[i], {.stiffness = *mesh.stiffness, .damping = mesh.damping});
  }
  // Each rigid mesh takes away the freedom on which it acts most. The others are scaled to unit inertia.
  const Eigen::Index all = train.mass.rows();
  MatrixXd basis = train.mass.diagonal().cwiseSqrt().cwiseInverse().asDiagonal();
  for (std::size_t i = 0; i < rotor.meshes.size(); ++i) {
    if (rotor.meshes[i].stiffness) continue;
    Eigen::RowVectorXd row = Eigen::RowVectorXd::Zero(basis.cols());
    for (const auto& [freedom, weight] : train.teeth[i]) row += weight * basis.row(freedom);
    Eigen::Index pivot = 0;
    row.cwiseAbs().maxCoeff(&pivot);
    const Eigen::VectorXd dependent = basis.col(pivot) / row[pivot];
    basis -= dependent * row;
    basis.col(pivot) = basis.col(basis.cols() - 1);
    basis.conservativeResize(all, basis.cols() - 1);
  }
  const auto reduced = [&](const MatrixXd& matrix) {
    return MatrixXd(MatrixXd(basis.transpose()) * MatrixXd(matrix * basis));
  };
  const Eigen::PartialPivLU<MatrixXd> mass(reduced(train.mass));
  const MatrixXd stiffness = mass.solve(reduced(train.stiffness));
  const Eigen::Index size = stiffness.rows();
  const double scale = std::sqrt(stiffness.norm()) / 10;
  MatrixXd state = MatrixXd::Zero(2 * size, 2 * size);
  state.topRightCorner(size, size).diagonal().setConstant(scale);
  state.bottomLeftCorner(size, size) = -stiffness / scale;
  state.bottomRightCorner(size, size) = -MatrixXd(mass.solve(reduced(train.damping)));
  std::vector<Complex> values;
  for (const numerics::Eigenpair& pair : numerics::eigenpairs(state)) {
    if (pair.value.imag() > 0) values.push_back(pair.value);
  }
  std::ranges::sort(values, {}, [](Complex s) { return s.imag(); });
  return values;
}

DenseTrainResponse dense_train_response(const Rotor& rotor, double speed, double order, double loss_factor) {
  const DenseTrain train(rotor, speed);
  const double frequency = order * speed;
  const Eigen::Index size = train.mass.rows();
  const Eigen::Index all = size + std::ssize(rotor.meshes);
  Eigen::MatrixXcd dynamic = Eigen::MatrixXcd::Zero(all, all);
  dynamic.topLeftCorner(size, size).real() = train.stiffness - frequency * frequency * train.mass;
  dynamic.topLeftCorner(size, size).imag() = frequency * train.damping + loss_factor * train.lossy;
  constexpr double force_unit = 1e9;  // N; it balances the equations of the meshes with the others
  for (Eigen::Index i = size; i < all; ++i) {
    const GearMesh& mesh = rotor.meshes[i - size];
    for (const auto& [freedom, weight] : train.teeth[i - size])
      dynamic(freedom, i) = dynamic(i, freedom) = force_unit * weight;
    if (mesh.stiffness)
      dynamic(i, i) = -force_unit * force_unit / Complex(*mesh.stiffness, frequency * mesh.damping);
  }
  Eigen::VectorXcd loads = Eigen::VectorXcd::Zero(all);
  for (const Unbalance& item : rotor.unbalances) {
    if (!rotor.motions.lateral || !same_order(std::abs(train.spin_at(item.node)), order)) continue;
    const Complex force = phasor(item.amount * frequency * frequency, item.phase_deg);
    loads[train.at(item.node, Direction::x)] += force;
    loads[train.at(item.node, Direction::y)] += force * Complex(0, train.spin_at(item.node) > 0 ? -1 : 1);
  }
  for (const HarmonicLoad& load : rotor.excitations) {
    if (!same_order(rotor.train_order(load), order)) continue;
    const Complex amplitude = phasor(load.table[0].amplitude, load.table[0].phase_deg);
    if (load.mesh) loads[size + *load.mesh] -= force_unit * amplitude;
    if (!load.mesh && train.at(load.node, load.on) >= 0) loads[train.at(load.node, load.on)] += amplitude;
  }
  const Eigen::VectorXcd solution = dynamic.partialPivLu().solve(loads);
  DenseTrainResponse response;
  for (int node = 0; node < rotor.node_count(); ++node) {
    const auto along = [&](Direction direction) {
      return train.at(node, direction) < 0 ? 0 : solution[train.at(node, direction)];
    };
    response.nodes.push_back({.x = along(Direction::x),
                              .y = along(Direction::y),
                              .z = along(Direction::z),
                              .theta = along(Direction::theta)});
  }
  for (Eigen::Index i = size; i < all; ++i) response.mesh_forces.push_back(force_unit * solution[i]);
  return response;
}

}  // namespace rotordeck::rotor
