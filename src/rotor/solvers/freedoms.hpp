// The numbering of the unknowns: node by node along the shaft, and then the pedestals.
#pragma once

namespace rotordeck::rotor {

enum class Direction { x, x_slope, y, y_slope };

class Freedoms {
 public:
  static constexpr int per_node = 4;

  explicit Freedoms(int nodes = 0) : on_shaft_(per_node * nodes), size_(on_shaft_) {}

  // Returns the new pedestal's x; its y comes next.
  int add_pedestal() { return (size_ += 2) - 2; }

  int at(int node, Direction direction) const { return per_node * node + static_cast<int>(direction); }
  // The freedom of row `entry` of the matrices of the span that starts at `node`, in the plane of x or y.
  int in_span(int node, Direction plane, int entry) const { return at(node + entry / 2, plane) + entry % 2; }
  int on_shaft() const { return on_shaft_; }
  int size() const { return size_; }

 private:
  int on_shaft_;
  int size_;
};

}  // namespace rotordeck::rotor
