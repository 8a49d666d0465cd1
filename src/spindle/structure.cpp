#include "spindle/structure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "formats/errors.hpp"
#include "numerics/beam_element.hpp"
#include "numerics/condensation.hpp"

namespace rotordeck::spindle {
namespace {

using Eigen::MatrixXd;
using numerics::DampedMode;

// Rounding moves every eigenvalue by about 1e-16 of the largest. Up to this size, in 1/s, that leaves
// a frequency of some hundred hertz its first six digits.
constexpr double fastest_eigenvalue = 1e13;
constexpr double slowest_oscillation = 0.01;  // rad/s; anything slower is a real eigenvalue with rounding

numerics::BeamElement beam_element(const Model& model, const Segment& segment) {
  const numerics::Section section = numerics::circular_section(segment.diameter, segment.bore, model.pi);
  const BeamTheory& theory = model.theory;
  numerics::BeamElement element{segment.length, model.youngs_modulus * section.second_moment,
                                model.density * section.area};
  if (theory.rotary_inertia) element.inertia_per_length = model.density * section.second_moment;
  if (theory.shear) {
    const double shear_modulus = model.youngs_modulus / (2 * (1 + theory.poisson_ratio));
    const double coefficient =
        numerics::cowper_coefficient(segment.diameter, segment.bore, theory.poisson_ratio);
    element.shear_ratio = numerics::shear_ratio(element.bending_stiffness,
                                                coefficient * shear_modulus * section.area, segment.length);
  }
  return element;
}

// Freedom 0 is the deflection that the pin prevents.
void add(MatrixXd& matrix, int row_freedom, int column_freedom, double value) {
  if (row_freedom > 0 && column_freedom > 0) matrix(row_freedom - 1, column_freedom - 1) += value;
}

void add_element(MatrixXd& matrix, int left_joint, int right_joint, const numerics::ElementMatrix& element) {
  const std::array freedoms{deflection_of(left_joint), slope_of(left_joint), deflection_of(right_joint),
                            slope_of(right_joint)};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) add(matrix, freedoms[i], freedoms[j], element[i][j]);
  }
}

std::vector<int> from_zero(std::vector<int> freedoms) {
  for (int& freedom : freedoms) --freedom;
  return freedoms;
}

// The joints within subdivided segments are numbered last, so that the others keep their freedoms.
numerics::VibratingSystem assemble(const Model& model) {
  const int joints = std::ssize(model.segments);
  const int parts = model.theory.subdivisions;
  const MatrixXd zero = MatrixXd::Zero(slope_of(joints * parts), slope_of(joints * parts));
  numerics::VibratingSystem system{zero, zero, zero};
  int last_joint = joints;
  for (int joint = 0; joint < joints; ++joint) {
    Segment segment = model.segments[joint];
    segment.length /= parts;
    const numerics::BeamElement element = beam_element(model, segment);
    for (int part = 1, left = joint; part <= parts; ++part) {
      const int right = part == parts ? joint + 1 : ++last_joint;
      add_element(system.stiffness, left, right, stiffness_matrix(element));
      add_element(system.mass, left, right, mass_matrix(element));
      add_element(system.mass, left, right, rotary_inertia_matrix(element));
      left = right;
    }
  }
  for (const Support& support : model.supports) {
    for (const auto& [joint, share] :
         {std::pair(support.element - 1, support.inner_share), {support.element, 1 - support.inner_share}}) {
      add(system.stiffness, deflection_of(joint), deflection_of(joint), share * support.stiffness);
      add(system.damping, deflection_of(joint), deflection_of(joint), share * support.damping);
    }
  }
  return system;
}

Arrangement choose_masters(const numerics::VibratingSystem& system, int slaves) {
  std::vector<int> ranking(system.mass.rows());
  std::iota(ranking.begin(), ranking.end(), 1);
  std::vector<float> ratio(ranking.size() + 1);  // single precision, so that like joints tie exactly
  for (const int freedom : ranking) {
    const int i = freedom - 1;
    ratio[freedom] = static_cast<float>(system.stiffness(i, i) / system.mass(i, i));
  }
  // An exchange sort. It is not stable, and the order in which it leaves ties decides the masters.
  for (auto earlier = ranking.begin(); earlier != ranking.end(); ++earlier) {
    for (auto later = earlier + 1; later != ranking.end(); ++later) {
      if (ratio[*earlier] < ratio[*later]) std::iter_swap(earlier, later);
    }
  }
  std::vector<int> masters(ranking.begin() + slaves, ranking.end());
  std::sort(masters.begin(), masters.end());
  std::vector<int> order = masters;
  order.insert(order.end(), ranking.begin(), ranking.begin() + slaves);
  return {.ranking = ranking, .masters = masters, .order = order};
}

}  // namespace

Arrangement arrange(const Model& model, int slaves) {
  return choose_masters(assemble(model), slaves);
}

Structure::Structure(Model of, int slaves)
    : model(std::move(of)),
      full(std::make_shared<numerics::VibratingSystem>(assemble(model))),
      arrangement(choose_masters(*full, slaves)),
      reduced(std::make_shared<numerics::Condensation>(
          numerics::condense(*full, from_zero(arrangement.masters)))) {}

std::vector<double> Structure::weights(int freedom) const {
  const auto row = reduced->transformation.row(freedom - 1);
  return {row.begin(), row.end()};
}

std::vector<double> Structure::static_deflection(const std::vector<double>& load) const {
  MatrixXd column = MatrixXd::Map(load.data(), std::ssize(load), 1);
  numerics::checked_cholesky(reduced->system.stiffness).solveInPlace(column);
  return {column.data(), column.data() + column.size()};
}

std::vector<DampedMode> Structure::modes(const numerics::InitialState& start) const {
  std::vector<DampedMode> all = numerics::modal_response(reduced->system, start);
  for (const DampedMode& mode : all) {
    if (!(std::abs(mode.eigenvalue) <= fastest_eigenvalue)) {
      throw NumericalError("its fastest mode is so fast that rounding would spoil the slow ones");
    }
  }
  return all;
}

std::span<const DampedMode> oscillating(std::span<const DampedMode> modes) {
  while (!modes.empty() && modes.front().eigenvalue.imag() <= slowest_oscillation) modes = modes.subspan(1);
  return modes;
}

Curve deflection_curve(const Structure& structure, std::span<const double> masters) {
  constexpr int points_per_element = 8;
  std::vector<double> freedoms{0};
  for (int freedom = 1; freedom <= structure.full->mass.rows(); ++freedom) {
    freedoms.push_back(
        std::inner_product(masters.begin(), masters.end(), structure.weights(freedom).begin(), 0.0));
  }
  const Model& model = structure.model;
  Curve curve{{0}, {0}};
  for (int joint = 0; joint < std::ssize(model.segments); ++joint) {
    const numerics::BeamElement element = beam_element(model, model.segments[joint]);
    for (int point = 1; point <= points_per_element; ++point) {
      const double fraction = static_cast<double>(point) / points_per_element;
      const numerics::ElementVector shape = deflection_shape(element, fraction);
      curve.position.push_back(model.position(joint) + fraction * element.length);
      curve.deflection.push_back(
          std::inner_product(shape.begin(), shape.end(), &freedoms[deflection_of(joint)], 0.0));
    }
  }
  return curve;
}

Curve mode_curve(const Structure& structure, const DampedMode& mode) {
  std::vector<double> real, imaginary;
  for (const std::complex<double> value : mode.shape) {
    real.push_back(value.real());
    imaginary.push_back(value.imag());
  }
  Curve curve = deflection_curve(structure, real);
  const Curve quadrature = deflection_curve(structure, imaginary);
  const auto at = [&](std::size_t i) { return std::complex(curve.deflection[i], quadrature.deflection[i]); };
  std::complex<double> crest;
  for (std::size_t i = 0; i < curve.deflection.size(); ++i) {
    if (std::abs(at(i)) > std::abs(crest)) crest = at(i);
  }
  for (std::size_t i = 0; i < curve.deflection.size(); ++i) curve.deflection[i] = (at(i) / crest).real();
  return curve;
}

}  // namespace rotordeck::spindle
