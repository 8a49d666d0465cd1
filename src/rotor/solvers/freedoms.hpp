// The numbering of the unknowns: bending node by node, then stretch, then twist, and then the pedestals.
#pragma once

#include <utility>

#include "formats/rotor/train_parts.hpp"

namespace rotordeck::rotor {

class Freedoms {
 public:
  static constexpr int per_node = 4;  // in bending

  Freedoms() : Freedoms(0, {}) {}
  Freedoms(int nodes, Motions motions)
      : motions_(motions),
        first_bar_(motions.lateral ? per_node * nodes : 0),
        first_twist_(first_bar_ + (motions.axial ? nodes : 0)),
        end_of_nodes_(first_twist_ + (motions.torsional ? nodes : 0)) {}

  // Returns the new pedestal's x; its y comes next.
  int add_pedestal() { return (size_ += 2) - 2; }
  void remove_pedestals() { size_ = on_shaft(); }

  const Motions& motions() const { return motions_; }
  bool has(Direction direction) const {
    return direction == Direction::z       ? motions_.axial
           : direction == Direction::theta ? motions_.torsional
                                           : motions_.lateral;
  }
  // The direction must be free.
  int at(int node, Direction direction) const {
    if (direction < Direction::z) return per_node * node + static_cast<int>(direction);
    return (direction == Direction::z ? first_bar_ : first_twist_) + node;
  }
  std::pair<int, Direction> place_of(int freedom) const {
    if (freedom < first_bar_) return {freedom / per_node, static_cast<Direction>(freedom % per_node)};
    if (freedom < first_twist_) return {freedom - first_bar_, Direction::z};
    return {freedom - first_twist_, Direction::theta};
  }
  // The freedom of row `entry` of the matrices of the span that starts at `node`, in the plane of x or y.
  int in_span(int node, Direction plane, int entry) const { return at(node + entry / 2, plane) + entry % 2; }
  // The first in stretch or torsion.
  int first_bar() const { return first_bar_; }
  // The search for modes needs an even number. If there is one too few, a massless one on a spring follows.
  bool has_filler() const { return end_of_nodes_ % 2 == 1; }
  int on_shaft() const { return end_of_nodes_ + end_of_nodes_ % 2; }
  int size() const { return size_; }

 private:
  Motions motions_;
  int first_bar_;
  int first_twist_;
  int end_of_nodes_;
  int size_ = on_shaft();
};

}  // namespace rotordeck::rotor
