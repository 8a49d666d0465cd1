// A beam in one plane as a chain of short links, in harmonic motion.
//
// An assembled stiffness matrix loses a digit whenever its elements get 1.8 times shorter, because the
// inertia forces drown in the bending stiffness. A link is therefore stated by its flexibility. Its
// natural frequencies are counted, and its response is found, in time proportional to the number of
// links and with no such loss, however short the links or stiff the supports.
#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <functional>
#include <vector>

namespace rotordeck::numerics {

enum class ChainEnd { free, pinned, clamped };

// A deflection and a slope, or a force and a moment.
template <class Scalar>
using Pair = std::array<Scalar, 2>;

// A symmetric matrix over deflection (y) and slope (s).
template <class Scalar>
struct Symmetric {
  Scalar yy{}, ys{}, ss{};

  Scalar determinant() const { return yy * ss - ys * ys; }
  Pair<Scalar> operator*(const Pair<Scalar>& x) const {
    return {yy * x[0] + ys * x[1], ys * x[0] + ss * x[1]};
  }
};

// The beam between two nodes. It must be short enough to have no natural frequency, as a cantilever, below
// the frequency of the motion.
template <class Scalar>
struct Link {
  Symmetric<Scalar> stiffness;             // dynamic stiffness at the left node, the right one being free
  std::array<Pair<Scalar>, 2> transfer{};  // rows: motion of the free right node per motion of the left
  Symmetric<Scalar> flexibility;           // at the right node, the left one being clamped
};

// The dynamic stiffness Z of the chain to the right of a node, as the minors of the two solutions that
// satisfy the right end. Every step is linear in them, so they pass through the poles of Z unharmed.
struct Impedance {
  double divisor = 1;
  Symmetric<double> matrix;  // Z times the divisor
  double determinant = 0;    // det Z times the divisor

  void add_stiffness(const Symmetric<double>& k) {
    determinant += k.yy * matrix.ss + k.ss * matrix.yy - 2 * k.ys * matrix.ys + k.determinant() * divisor;
    matrix = {matrix.yy + k.yy * divisor, matrix.ys + k.ys * divisor, matrix.ss + k.ss * divisor};
  }

  // Moves from the right node of `link` to its left node.
  [[gnu::always_inline]] void cross(const Link<double>& link) {
    const auto& f = link.flexibility;
    divisor += f.yy * matrix.yy + f.ss * matrix.ss + 2 * f.ys * matrix.ys + f.determinant() * determinant;
    const Symmetric<double> z{matrix.yy + determinant * f.ss, matrix.ys - determinant * f.ys,
                              matrix.ss + determinant * f.yy};
    const auto [a, b] = link.transfer[0];
    const auto [c, d] = link.transfer[1];
    const Pair<double> first = z * Pair<double>{a, c};
    const Pair<double> second = z * Pair<double>{b, d};
    matrix = {a * first[0] + c * first[1], a * second[0] + c * second[1], b * second[0] + d * second[1]};
    determinant *= (a * d - b * c) * (a * d - b * c);
    add_stiffness(link.stiffness);
  }

  // The power of two that must be divided out to keep the minors in range; mostly 0.
  int excess_exponent() const {
    const double size = std::abs(divisor) + std::abs(matrix.yy) + std::abs(matrix.ss) + std::abs(determinant);
    return (size > 0x1p-64 && size < 0x1p64) || !std::isnormal(size) ? 0 : std::ilogb(size);
  }
  void divide_by_power_of_two(int exponent);
};

// What one sweep along the chain tells about a trial frequency.
struct Probe {
  int modes_below = 0;
  double determinant = 0;  // times 2^exponent; changes sign at each simple natural frequency
  int exponent = 0;
};

// Counts the negative pivots of the dynamic stiffness matrix, from right to left. By Sylvester's law of
// inertia (Wittrick and Williams, 1971) that is the number of natural frequencies below the trial one.
class ModeCounter {
 public:
  explicit ModeCounter(ChainEnd right, const Symmetric<double>& last_node = {});
  void cross(const Link<double>& link);
  Probe finish(ChainEnd left) const;

 private:
  Impedance impedance_;
  Probe probe_;
};

// The `count` natural frequencies that follow the lowest `skipped`, ascending, repeated ones repeated.
// They must exist. The search starts at `guess` > 0 and is steered by the count, so it misses none.
// Throws NumericalError if they lie outside 1e-60 to 1e60.
std::vector<double> counted_roots(const std::function<Probe(double)>& probe, int skipped, int count,
                                  double guess);

// The size of things in the motion to be found, which guides the pivoting. A factor of 100 does no harm.
struct ChainScale {
  double length = 1;     // over which the deflection changes
  double stiffness = 1;  // force per deflection
};

// The response of a chain to loads. Motions and link forces are both unknowns of one band matrix, which is
// factored with row pivoting. At an exact resonance the response is huge but finite, and is the mode.
template <class Scalar>
class ChainSolver {
 public:
  struct Load {
    Pair<Scalar> force{};  // on the node
    Pair<Scalar> gap{};    // motion that loads inside the link give to its free right node
  };
  struct State {
    Pair<Scalar> motion{};  // of the node
    Pair<Scalar> force{};   // that the link exerts on its right node
  };

  ChainSolver(const std::vector<Link<Scalar>>& links, const Symmetric<Scalar>& last_node, ChainEnd left,
              ChainEnd right, ChainScale scale);

  // One load and one state for each node; the last node has no link.
  std::vector<State> solve(const std::vector<Load>& loads) const;

 private:
  static constexpr int reach = 3;  // diagonals on each side; pivoting adds as many above

  Scalar& at(int row, int column) { return rows_[row][column - row + reach]; }
  Scalar at(int row, int column) const { return rows_[row][column - row + reach]; }
  void put(int row, int column, Scalar value);
  void factor();

  std::vector<std::array<Scalar, 3 * reach + 1>> rows_;  // and `reach` more, all zero
  std::vector<std::uint8_t> swaps_;
  std::vector<int> held_;
  std::array<double, 4> units_{};  // of deflection, slope, force and moment
};

extern template class ChainSolver<double>;
extern template class ChainSolver<std::complex<double>>;

}  // namespace rotordeck::numerics
