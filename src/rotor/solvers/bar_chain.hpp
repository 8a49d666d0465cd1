// The dynamic stiffness of the shafts in torsion and stretch: a tridiagonal matrix.
//
// All that lies to the left of a node, and all that lies to its right, is reduced to one stiffness and one
// force by putting springs in series. The node's motion follows from those alone. This twisted factorisation
// (Parlett and Dhillon, 1997) has no back substitution, so a part of the chain that is in resonance by itself
// costs no digits.
#pragma once

#include <span>
#include <vector>

#include "rotor/solvers/lanes.hpp"
#include "rotor/solvers/train.hpp"

namespace rotordeck::rotor {

// Its vectors hold only the freedoms of the chain.
template <class Scalar>
class BarChain {
 public:
  explicit BarChain(std::span<const BarNode> nodes)
      : nodes_(nodes), factors_(nodes.size()), from_left_(nodes.size()) {}

  // `springs` multiplies the springs between the nodes: 1 + i times the loss factor.
  void factorise(const Scalar& s, const Scalar& springs) {
    // Keeps a pivot from being exactly 0. It is far below the rounding of any other.
    constexpr double nudge = 1e-40;
    vectorised([&] {
      Scalar left;
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        const BarNode& node = nodes_[i];
        Factors& factors = factors_[i];
        factors.ground = s * (s * node.inertia + (node.ground.damping + node.anchor)) + node.ground.stiffness;
        factors.spring =
            springs * node.onward.stiffness + s * (s * -node.shared_inertia + node.onward.damping);
        factors.flexibility = left + factors.ground;
        const Scalar pivot = (factors.flexibility + factors.spring) + factors.spring * nudge;
        factors.pivot = norm(pivot);
        factors.rightward = factors.spring * reciprocal(pivot);
        left = factors.rightward * factors.flexibility;
      }
      Scalar right;
      for (std::size_t i = nodes_.size(); i-- > 0;) {
        Factors& factors = factors_[i];
        factors.flexibility = reciprocal(factors.flexibility + right);
        if (i == 0) break;
        const Scalar& spring = factors_[i - 1].spring;
        right += factors.ground;
        factors.leftward = spring * reciprocal((right + spring) + spring * nudge);
        right = factors.leftward * right;
      }
    });
  }

  void solve(std::span<Scalar> vector) const {
    vectorised([&] {
      Scalar carried;
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        from_left_[i] = carried;
        carried = factors_[i].rightward * (carried + vector[i]);
      }
      carried = {};
      for (std::size_t i = nodes_.size(); i-- > 0;) {
        carried += vector[i];
        vector[i] = factors_[i].flexibility * (carried + from_left_[i]);
        carried = factors_[i].leftward * carried;
      }
    });
  }

  // Adds M rates + C displacements.
  void add_forces(std::span<const Scalar> displacements, std::span<const Scalar> rates,
                  std::span<Scalar> sum) const {
    vectorised([&] {
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        const BarNode& node = nodes_[i];
        sum[i] += rates[i] * node.inertia + displacements[i] * node.ground.damping;
        if (i + 1 == nodes_.size()) break;
        const Scalar between = (rates[i + 1] - rates[i]) * node.shared_inertia +
                               (displacements[i] - displacements[i + 1]) * node.onward.damping;
        sum[i] += between;
        sum[i + 1] += -between;
      }
    });
  }

  double log_determinant(int lane) const {
    double sum = 0;
    for (const Factors& factors : factors_) sum += std::log(factors.pivot[lane]) / 2;
    return sum;
  }

 private:
  struct Factors {
    Scalar ground, spring;
    Scalar rightward, leftward;  // the share of a force that passes to the next node, if that is held
    Scalar flexibility;
    Lanes pivot;  // its squared magnitude
  };

  std::span<const BarNode> nodes_;
  std::vector<Factors> factors_;
  mutable std::vector<Scalar> from_left_;  // work space
};

}  // namespace rotordeck::rotor
