#include "tension/element.hpp"

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"

namespace rotordeck::tension {
namespace {

constexpr int shape_count = Element<double>::size;
using ShapePolynomial = std::array<double, shape_count>;  // by powers of the fraction t of the length
using ShapeMatrix = std::array<ShapePolynomial, shape_count>;

constexpr ShapePolynomial derivative(const ShapePolynomial& p) {
  ShapePolynomial result{};
  for (int n = 1; n < shape_count; ++n) result[n - 1] = n * p[n];
  return result;
}

// The integral of t^power a b from 0 to 1.
constexpr double integral(const ShapePolynomial& a, const ShapePolynomial& b, int power) {
  long double sum = 0;  // the terms cancel by up to eight digits
  for (int i = 0; i < shape_count; ++i) {
    for (int j = 0; j < shape_count; ++j) sum += static_cast<long double>(a[i]) * b[j] / (i + j + power + 1);
  }
  return static_cast<double>(sum);
}

// 1, t, two Hermite cubics, and the shapes whose curvatures are the Legendre polynomials of degree 2 to 7.
constexpr ShapeMatrix make_shapes() {
  ShapeMatrix shapes{{{1}, {0, 1}, {0, 0, 3, -2}, {0, 0, -1, 1}}};
  for (int degree = 2; degree + 2 < shape_count; ++degree) {
    double coefficient = 1;
    for (int n = 0; n <= degree; ++n) {
      shapes[degree + 2][n + 2] = coefficient / ((n + 1) * (n + 2));
      coefficient = -coefficient * (degree - n) * (degree + n + 1) / ((n + 1) * (n + 1));
    }
  }
  return shapes;
}
constexpr ShapeMatrix shape_functions = make_shapes();

struct Integrals {
  ShapeMatrix bending{}, tension{}, tension_gradient{}, mass{};
  ShapeMatrix force{}, curvature{};  // [shape][power of t]
};

constexpr Integrals make_integrals() {
  Integrals result;
  for (int i = 0; i < shape_count; ++i) {
    const ShapePolynomial slope = derivative(shape_functions[i]);
    const ShapePolynomial curvature = derivative(slope);
    for (int j = 0; j < shape_count; ++j) {
      const ShapePolynomial other_slope = derivative(shape_functions[j]);
      result.bending[i][j] = integral(curvature, derivative(other_slope), 0);
      result.tension[i][j] = integral(slope, other_slope, 0);
      result.tension_gradient[i][j] = integral(slope, other_slope, 1);
      result.mass[i][j] = integral(shape_functions[i], shape_functions[j], 0);
      result.force[i][j] = integral(shape_functions[i], shape_functions[0], j);
      result.curvature[i][j] = integral(curvature, shape_functions[0], j);
    }
  }
  return result;
}
constexpr Integrals integrals = make_integrals();

constexpr double longest_element = 0.13;  // of the shaft, so that there are at least eight
// In radians of the bending wave. Below a quarter wave a cantilever has no natural frequency, which the chain
// requires of its links.
constexpr double most_phase = 1.2;
constexpr double most_layer_widths = 2;  // in an element next to an end, where the boundary layer lies
constexpr std::size_t most_elements = 100'000;

class Mesher {
 public:
  explicit Mesher(const Beam& beam) : beam_(beam) {}

  void cut(const Stretch& piece, double inertia, double from, double to) {
    const auto [least, most] = std::minmax({beam_.tension(from), beam_.tension(to)});
    const double length = to - from;
    const bool too_long = length > longest_element || length * wave_number(least, inertia) > most_phase;
    const bool spans_boundary_layer = length * wave_number(-most, inertia) > most_layer_widths &&
                                      length > 1.01 * std::min(from - piece.from, piece.to - to);
    if (too_long || spans_boundary_layer) {
      cut(piece, inertia, from, from + length / 2);
      cut(piece, inertia, from + length / 2, to);
    } else if (mesh_.size() < most_elements) {
      mesh_.push_back({from, to, piece.eccentricity(from), piece.eccentricity(to), piece.extra_mass});
    } else {
      throw NumericalError("the shaft would bend in more than 10,000 half waves");
    }
  }

  std::vector<Stretch> take() { return std::move(mesh_); }

 private:
  const Beam& beam_;
  std::vector<Stretch> mesh_;
};

}  // namespace

double wave_number(double tension, double inertia) {
  const double root = std::sqrt(tension * tension + 4 * inertia);
  return std::sqrt(tension > 0 ? 2 * inertia / (root + tension) : (root - tension) / 2);
}

std::vector<Stretch> make_mesh(const Beam& beam, const std::vector<Stretch>& pieces, double inertia,
                               double more) {
  Mesher mesher(beam);
  for (const auto& piece : pieces)
    mesher.cut(piece, inertia * (1 + piece.extra_mass) + more, piece.from, piece.to);
  return mesher.take();
}

template <class Scalar>
Element<Scalar>::Element(const Beam& beam, const Stretch& stretch, Scalar inertia)
    : length_(stretch.to - stretch.from) {
  const double bending = 1 / (length_ * length_ * length_);
  const double tension = beam.tension(stretch.from) / length_;
  const Scalar mass = inertia * length_;
  auto& k = matrix_;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j) {
      k[i][j] = bending * integrals.bending[i][j] + tension * integrals.tension[i][j] +
                beam.g * integrals.tension_gradient[i][j] - mass * integrals.mass[i][j];
    }
  }
  // Static condensation of the inner freedoms, by Gaussian elimination.
  for (int inner = size - 1; inner >= nodal; --inner) {
    const Scalar inverse = k[inner][inner] = 1.0 / k[inner][inner];
    for (int i = inner - 1; i >= 0; --i) {
      const Scalar multiplier = k[inner][i] * inverse;
      for (int j = 0; j <= i; ++j) k[i][j] -= multiplier * k[inner][j];
      k[inner][i] = multiplier;
    }
  }
  // From slopes per fraction to slopes per length.
  for (int i = 0; i < nodal; ++i) {
    for (int j = 0; j <= i; ++j) k[i][j] *= (i % 2 == 1 ? length_ : 1) * (j % 2 == 1 ? length_ : 1);
  }

  const Scalar inverse = 1.0 / (k[2][2] * k[3][3] - k[3][2] * k[3][2]);
  link_.flexibility = {k[3][3] * inverse, -k[3][2] * inverse, k[2][2] * inverse};
  // How the free right node moves when the left one is deflected, and when it is turned.
  const auto deflected = link_.flexibility * numerics::Pair<Scalar>{k[2][0], k[3][0]};
  const auto turned = link_.flexibility * numerics::Pair<Scalar>{k[2][1], k[3][1]};
  link_.transfer = {{{1.0 - deflected[0], length_ - turned[0]}, {-deflected[1], 1.0 - turned[1]}}};
  link_.stiffness = {k[0][0] - k[2][0] * deflected[0] - k[3][0] * deflected[1],
                     k[1][0] - k[2][1] * deflected[0] - k[3][1] * deflected[1],
                     k[1][1] - k[2][1] * turned[0] - k[3][1] * turned[1]};
}

template <class Scalar>
auto Element<Scalar>::load(Scalar first, Scalar last, const std::array<Scalar, 6>& curvature) ->
    typename Chain::Load {
  for (int i = 0; i < size; ++i) {
    load_[i] = length_ * (first * integrals.force[i][0] + (last - first) * integrals.force[i][1]);
    for (std::size_t n = 0; n < curvature.size(); ++n)
      load_[i] += curvature[n] * (integrals.curvature[i][n] / length_);
  }
  const auto& k = matrix_;
  for (int inner = size - 1; inner >= nodal; --inner) {
    for (int i = 0; i < inner; ++i) load_[i] -= k[inner][i] * load_[inner];
  }
  load_[1] *= length_;
  load_[3] *= length_;
  const auto gap = link_.flexibility * numerics::Pair<Scalar>{load_[2], load_[3]};
  return {{load_[0] - k[2][0] * gap[0] - k[3][0] * gap[1], load_[1] - k[2][1] * gap[0] - k[3][1] * gap[1]},
          gap};
}

template <class Scalar>
auto Element<Scalar>::curve(const typename Chain::State& state) const -> Curve {
  const auto& k = matrix_;
  const auto [deflection, slope] = state.motion;
  const auto bent =
      link_.flexibility *
      numerics::Pair<Scalar>{load_[2] - k[2][0] * deflection - k[2][1] * slope - state.force[0],
                             load_[3] - k[3][0] * deflection - k[3][1] * slope - state.force[1]};
  Vector freedoms{deflection, slope * length_, bent[0], bent[1] * length_};
  for (int inner = nodal; inner < size; ++inner) {
    freedoms[inner] = load_[inner] * k[inner][inner];
    for (int i = 0; i < inner; ++i) freedoms[inner] -= k[inner][i] * freedoms[i];
  }
  Curve result{{}, length_};
  for (int i = 0; i < size; ++i) {
    for (int n = 0; n < size; ++n) result.powers[n] += freedoms[i] * shape_functions[i][n];
  }
  return result;
}

template <class Scalar>
Scalar Element<Scalar>::Curve::deflection(double fraction) const {
  Scalar sum{};
  for (int n = size - 1; n >= 0; --n) sum = sum * fraction + powers[n];
  return sum;
}

template <class Scalar>
Scalar Element<Scalar>::Curve::curvature(double fraction) const {
  Scalar sum{};
  for (int n = size - 1; n >= 2; --n) sum = sum * fraction + powers[n] * (n * (n - 1.0));
  return sum / (length * length);
}

template class Element<double>;
template class Element<Complex>;

}  // namespace rotordeck::tension
