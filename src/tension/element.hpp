// A high-order beam element under linearly varying tension, and the mesh that suits it.
#pragma once

#include <array>
#include <vector>

#include "numerics/beam_chain.hpp"
#include "tension/beam.hpp"

namespace rotordeck::tension {

// Cuts the `pieces` of a beam into stretches on which a polynomial of degree 9 follows the motion to about
// 1e-8. They are a fraction of a wave long, and halve towards the ends of each piece, where high tension
// confines the bending to a thin layer. The inertia is at most `inertia` times the local mass, plus `more`.
// Throws NumericalError if that takes more than 100,000 stretches.
std::vector<Stretch> make_mesh(const Beam& beam, const std::vector<Stretch>& pieces, double inertia,
                               double more);

// The k of the travelling wave exp(ikx) in w'''' - T w'' = inertia w.
double wave_number(double tension, double inertia);

// The freedoms are the left node's deflection and slope, what bending adds to them at the right node, and
// six shapes that vanish at both. Rigid motions then have exactly no bending stiffness, whose rounding
// would otherwise swamp the tension and inertia terms of a short element.
template <class Scalar>
class Element {
 public:
  static constexpr int size = 10;
  using Vector = std::array<Scalar, size>;
  using Chain = numerics::ChainSolver<Scalar>;

  // The deflection as a polynomial in the fraction of the element's length.
  struct Curve {
    Vector powers{};
    double length = 0;

    Scalar deflection(double fraction) const;
    Scalar curvature(double fraction) const;
  };

  // `inertia` multiplies the deflection in the equation of motion.
  Element(const Beam& beam, const Stretch& stretch, Scalar inertia);

  const numerics::Link<Scalar>& link() const { return link_; }

  // Takes a force per length that is linear from `first` to `last`, and a stress-free curvature given by
  // powers of the fraction. Returns the load on the link.
  typename Chain::Load load(Scalar first, Scalar last, const std::array<Scalar, 6>& curvature);

  Curve curve(const typename Chain::State& state) const;

 private:
  static constexpr int nodal = 4;

  double length_;
  // The lower triangle, with the inner freedoms eliminated; their rows hold the multipliers and the inverse
  // of the pivot.
  std::array<Vector, size> matrix_;
  Vector load_{};
  numerics::Link<Scalar> link_;
};

extern template class Element<double>;
extern template class Element<Complex>;

}  // namespace rotordeck::tension
