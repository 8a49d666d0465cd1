#include "rotor/solvers/bending_chain.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::rotor {
namespace {

// The kernel steps through the freedoms by these offsets, which the compiler must know.
constexpr int node_freedoms = Freedoms::per_node;
constexpr int along_x = static_cast<int>(Direction::x);
constexpr int along_y = static_cast<int>(Direction::y);

template <class Scalar, std::size_t Size>
ROTORDECK_LANEWISE Scalar dot(const std::array<Scalar, Size>& row, const Scalar* column, int stride = 1) {
  Scalar sum = row[0] * column[0];
#pragma GCC unroll 4
  for (std::size_t k = 1; k < Size; ++k) sum += row[k] * column[k * stride];
  return sum;
}

template <class Scalar, std::size_t Size>
void multiply(const Square<Scalar, Size>& a, const Square<Scalar, Size>& b, Square<Scalar, Size>& product) {
  for (std::size_t i = 0; i < Size; ++i) {
    for (std::size_t j = 0; j < Size; ++j) {
      Scalar sum = a[i][0] * b[0][j];
#pragma GCC unroll 4
      for (std::size_t k = 1; k < Size; ++k) sum += a[i][k] * b[k][j];
      product[i][j] = sum;
    }
  }
}

// Gauss-Jordan in place. Lanes cannot exchange rows, and need not: a pivot vanishes only at isolated
// frequencies, and one that comes within 1e-8 of such a place still leaves eight digits.
template <class Scalar, std::size_t Size>
void invert_in_place(Square<Scalar, Size>& a, Lanes& pivots) {
  pivots = all_lanes(1);
  for (std::size_t k = 0; k < Size; ++k) {
    pivots = pivots * norm(a[k][k]);
    const Scalar inverse = reciprocal(a[k][k]);
#pragma GCC unroll 4
    for (std::size_t j = 0; j < Size; ++j) a[k][j] = a[k][j] * inverse;
    a[k][k] = inverse;
    for (std::size_t i = 0; i < Size; ++i) {
      if (i == k) continue;
      const Scalar factor = -a[i][k];
#pragma GCC unroll 4
      for (std::size_t j = 0; j < Size; ++j) a[i][j] += factor * a[k][j];
      a[i][k] = factor * inverse;
    }
  }
}

// Entry (i, j) of what a span adds to Z besides its elastic stiffness, between the freedoms of two of its
// ends (0 left, 1 right).
template <class Scalar, bool Damped>
struct SpanInertia {
  const Span& span;
  const SpanDamping* damping;  // null unless Damped
  const Scalar& s;
  Scalar s_squared;
  Scalar s_spin;

  ROTORDECK_LANEWISE Scalar operator()(int row_end, int column_end, int i, int j) const {
    const int row = 2 * row_end + i % 2;
    const int column = 2 * column_end + j % 2;
    if constexpr (Damped) {
      if (i / 2 == j / 2)
        return s_squared * span.mass[row][column] + s * damping->rest[row][column] +
               span.springs[row][column];
    }
    if (i / 2 == j / 2) return s_squared * span.mass[row][column] + span.springs[row][column];
    return s_spin * (i < j ? span.polar[row][column] : -span.polar[row][column]);
  }
};

// Entry (i, j) of k R: the cantilever's stiffness times R, which carries the right end's motion rigidly
// to the left end. Both act within each plane.
double carried_entry(const Square<double, 2>& cantilever, double length, int i, int j) {
  if (i / 2 != j / 2) return 0;
  const auto& row = cantilever[i % 2];
  return j % 2 == 0 ? row[0] : row[1] - length * row[0];
}

double carried_stiffness(const Span& span, int i, int j) {
  return carried_entry(span.cantilever, span.length, i, j);
}

// With D the span's inertia, A = Z + D11 and P = k + A, the dynamic stiffness `left` moves one node on:
// Z' = (R^T k - D21) P^-1 (A R + D12) + D21 R + D22.
template <class Scalar, bool Damped, class Factors>
void cross_span(const SpanInertia<Scalar, Damped>& inertia, Square<Scalar, 4>& left, Factors& factors,
                std::array<Square<Scalar, 4>, 3>& work) {
  const Span& span = inertia.span;
  auto& [coupling, loaded, onward] = work;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < 4; ++j) {
      left[i][j] += inertia(0, 0, i, j);
      factors.flexibility[i][j] = left[i][j] + (i / 2 == j / 2 ? span.cantilever[i % 2][j % 2] : 0.0);

      coupling[i][j] = -inertia(1, 0, i, j) + carried_stiffness(span, j, i);
      if constexpr (Damped) {
        const Square<double, 2>& viscous = inertia.damping->cantilever;
        if (i / 2 == j / 2) factors.flexibility[i][j] += inertia.s * viscous[i % 2][j % 2];
        coupling[i][j] += inertia.s * carried_entry(viscous, span.length, j, i);
      }
      loaded[i][j] = left[i][j] + inertia(0, 1, i, j);
      if (j % 2 == 1) loaded[i][j] += left[i][j - 1] * -span.length;
    }
  }
  invert_in_place(factors.flexibility, factors.pivots);
  multiply(coupling, factors.flexibility, onward);
  multiply(onward, loaded, left);
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < 4; ++j) {
      left[i][j] += inertia(1, 0, i, j) + inertia(1, 1, i, j);
      if (j % 2 == 1) left[i][j] += inertia(1, 0, i, j - 1) * -span.length;
    }
  }
}

// The force on freedom i of the span's end `end` when only its other end moves.
template <class Scalar, bool Damped>
ROTORDECK_LANEWISE Scalar transmitted_force(const SpanInertia<Scalar, Damped>& inertia, int end, int i,
                                            const Scalar* motion) {
  const Span& span = inertia.span;
  const int row = 2 * end + i % 2;
  const int column = 2 * (1 - end);
  const Scalar* own = motion + i / 2 * along_y;
  const Scalar* across = motion + (1 - i / 2) * along_y;
  double stiffness[2];
  for (int j = 0; j < 2; ++j) {
    const double carried = end == 0 ? carried_stiffness(span, i % 2, j) : carried_stiffness(span, j, i % 2);
    stiffness[j] = carried - span.springs[row][column + j];
  }
  const Scalar mass = own[0] * span.mass[row][column] + own[1] * span.mass[row][column + 1];
  const Scalar polar = across[0] * span.polar[row][column] + across[1] * span.polar[row][column + 1];
  Scalar in_plane = own[0] * stiffness[0] + own[1] * stiffness[1] - inertia.s_squared * mass;
  if constexpr (Damped) {
    for (int j = 0; j < 2; ++j) {
      const double carried =
          carried_entry(inertia.damping->cantilever, span.length, end == 0 ? i % 2 : j, end == 0 ? j : i % 2);
      in_plane += inertia.s * own[j] * (carried - inertia.damping->rest[row][column + j]);
    }
  }
  return i < along_y ? in_plane - inertia.s_spin * polar : in_plane + inertia.s_spin * polar;
}

// The freedom that row or column `entry` of a span's matrices stands for, from the left node's x.
constexpr int freedom_of(int entry) {
  return entry / 2 * node_freedoms + entry % 2;
}

template <class Scalar>
ROTORDECK_LANEWISE Scalar span_product(const numerics::ElementVector& row, const Scalar* plane) {
  return plane[freedom_of(0)] * row[0] + plane[freedom_of(1)] * row[1] + plane[freedom_of(2)] * row[2] +
         plane[freedom_of(3)] * row[3];
}

template <bool Damped, class Scalar>
ROTORDECK_LANEWISE SpanInertia<Scalar, Damped> inertia_of(const System& system, int span, const Scalar& s,
                                                          const Scalar& s_squared, const Scalar& s_spin) {
  return {system.spans[span], Damped ? &system.span_damping[span] : nullptr, s, s_squared, s_spin};
}

// By symmetric elimination, in the first lane.
template <std::size_t Size>
int negative_eigenvalues(const Square<Lanes, Size>& matrix) {
  Square<Lanes, Size> a = matrix;
  int count = 0;
  for (std::size_t k = 0; k < Size; ++k) {
    if (a[k][k][0] < 0) ++count;
    for (std::size_t i = k + 1; i < Size; ++i) {
      for (std::size_t j = k + 1; j < Size; ++j) a[i][j] += -a[i][k] * reciprocal(a[k][k]) * a[k][j];
    }
  }
  return count;
}

// The freedom of x or y (0 or 1) on which a support stands; -1 for the ground.
int carrier_of(const Support& support, int plane) {
  if (support.bearing.to_node) return node_freedoms * *support.bearing.to_node + plane * along_y;
  return support.pedestal < 0 ? -1 : support.pedestal + plane;
}

}  // namespace

template <class Scalar>
BendingChain<Scalar>::BendingChain(const System& system)
    : system_(system),
      nodes_(system.freedoms.first_bar() / node_freedoms),
      supports_(system.supports.size()) {
  for (const Support& support : system.supports) {
    for (const Coefficients& row : support.bearing.table)
      has_fluid_mass_ = has_fluid_mass_ || row.mass != std::array<double, 4>{};
  }
}

template <class Scalar>
void BendingChain<Scalar>::factorise(const Scalar& s, const Lanes& speed) {
  s_ = s;
  speed_ = speed;
  for (std::size_t i = 0; i < supports_.size(); ++i) factorise_support(i);
  if (system_.span_damping.empty()) return vectorised([this] { eliminate_nodes<false>(); });
  vectorised([this] { eliminate_nodes<true>(); });
}

template <class Scalar>
void BendingChain<Scalar>::factorise_support(int index) {
  const Bearing& bearing = system_.supports[index].bearing;
  SupportFactors& factors = supports_[index];
  std::array<Lanes, 4> stiffness;
  for (int lane = 0; lane < lane_count; ++lane) {
    const Coefficients row = bearing.at(speed_[lane]);
    for (int i = 0; i < 4; ++i) {
      stiffness[i].set(lane, row.stiffness[i]);
      factors.damping[i].set(lane, row.damping[i]);
      factors.mass[i].set(lane, row.mass[i]);
    }
  }
  for (int i = 0; i < 4; ++i) factors.film[i / 2][i % 2] = s_ * factors.damping[i] + stiffness[i];
  for (int i = 0; has_fluid_mass_ && i < 4; ++i) factors.film[i / 2][i % 2] += s_ * s_ * factors.mass[i];
  factors.total = factors.film;
  factors.pivots = all_lanes(1);
  if (!bearing.pedestal) return;

  const Pedestal& pedestal = *bearing.pedestal;
  Square<Scalar, 2> mount;
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      mount[i][j] = s_ * (s_ * (i == j ? pedestal.mass : 0) + pedestal.mount.damping[2 * i + j]) +
                    pedestal.mount.stiffness[2 * i + j];
      if (i == j && pedestal.stiffness_per_speed != 0)
        mount[i][j] = mount[i][j] + speed_ * pedestal.stiffness_per_speed;
      factors.flexibility[i][j] = factors.film[i][j] + mount[i][j];
    }
  }
  invert_in_place(factors.flexibility, factors.pivots);
  Square<Scalar, 2> share;
  multiply(factors.film, factors.flexibility, share);
  multiply(share, mount, factors.total);
}

template <class Scalar>
template <bool Damped>
void BendingChain<Scalar>::eliminate_nodes() {
  Square<Scalar, 4> left;
  std::array<Square<Scalar, 4>, 3> work;
  const Scalar s_squared = s_ * s_;
  const Scalar s_spin = s_ * speed_;
  auto support = system_.supports_along.begin();
  const std::vector<Link>& anchors = system_.train.bent_anchors;
  auto anchor = anchors.begin();
  for (int node = 0; node < system_.nodes(); ++node) {
    for (; support != system_.supports_along.end() && system_.supports[*support].bearing.node == node;
         ++support) {
      for (int i = 0; i < 4; ++i)
        left[i / 2 * along_y][i % 2 * along_y] += supports_[*support].total[i / 2][i % 2];
    }
    for (; anchor != anchors.end() && anchor->terms[0].freedom / node_freedoms == node; ++anchor) {
      const int i = anchor->terms[0].freedom % node_freedoms;
      left[i][i] += s_ * anchor->spring.damping + anchor->spring.stiffness;
    }
    if (node + 1 == system_.nodes()) break;
    cross_span(inertia_of<Damped>(system_, node, s_, s_squared, s_spin), left, nodes_[node], work);
  }
  nodes_.back().flexibility = left;
  invert_in_place(nodes_.back().flexibility, nodes_.back().pivots);
}

template <class Scalar>
void BendingChain<Scalar>::solve(std::span<Scalar> vector) const {
  if (system_.span_damping.empty()) return vectorised([&] { substitute<false>(vector); });
  vectorised([&] { substitute<true>(vector); });
}

template <class Scalar>
template <bool Damped>
void BendingChain<Scalar>::substitute(std::span<Scalar> vector) const {
  for (std::size_t k = 0; k < supports_.size(); ++k) {
    const Support& support = system_.supports[k];
    if (support.pedestal < 0) continue;
    const Scalar* force = &vector[support.pedestal];
    const std::array moved{dot(supports_[k].flexibility[0], force), dot(supports_[k].flexibility[1], force)};
    Scalar* shaft = &vector[node_freedoms * support.bearing.node];
    for (int i = 0; i < 2; ++i) shaft[i * along_y] += dot(supports_[k].film[i], moved.data());
  }
  const int last = system_.nodes() - 1;
  const Scalar s_squared = s_ * s_;
  const Scalar s_spin = s_ * speed_;
  std::array<Scalar, 4> force;
  for (int node = 0;; ++node) {
    Scalar* here = &vector[node_freedoms * node];
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) force[i] = here[i];
    for (int i = 0; i < 4; ++i) here[i] = dot(nodes_[node].flexibility[i], force.data());
    if (node == last) break;
    const auto inertia = inertia_of<Damped>(system_, node, s_, s_squared, s_spin);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) here[node_freedoms + i] += transmitted_force(inertia, 1, i, here);
  }
  for (int node = last - 1; node >= 0; --node) {
    Scalar* here = &vector[node_freedoms * node];
    const auto inertia = inertia_of<Damped>(system_, node, s_, s_squared, s_spin);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) force[i] = transmitted_force(inertia, 0, i, here + node_freedoms);
    for (int i = 0; i < 4; ++i) here[i] += dot(nodes_[node].flexibility[i], force.data());
  }
  for (std::size_t k = 0; k < supports_.size(); ++k) {
    const Support& support = system_.supports[k];
    if (support.pedestal < 0) continue;
    const Scalar* shaft = &vector[node_freedoms * support.bearing.node];
    Scalar* pedestal = &vector[support.pedestal];
    for (int i = 0; i < 2; ++i) force[i] = pedestal[i] + dot(supports_[k].film[i], shaft, along_y);
    for (int i = 0; i < 2; ++i) pedestal[i] = dot(supports_[k].flexibility[i], force.data());
  }
}

template <class Scalar>
void BendingChain<Scalar>::add_damping(std::span<const Scalar> displacements, std::span<Scalar> sum) const {
  for (std::size_t k = 0; k < supports_.size(); ++k) {
    const Support& support = system_.supports[k];
    const int shaft = node_freedoms * support.bearing.node;
    for (int i = 0; i < 2; ++i) {
      for (int j = 0; j < 2; ++j) {
        const Lanes& damping = supports_[k].damping[2 * i + j];
        Scalar force = displacements[shaft + j * along_y] * damping;
        if (support.bearing.pedestal) {
          const Scalar& pedestal = displacements[support.pedestal + j];
          force = force - pedestal * damping;
          sum[support.pedestal + i] += pedestal * support.bearing.pedestal->mount.damping[2 * i + j] - force;
        } else if (support.bearing.to_node) {
          force = force - displacements[carrier_of(support, j)] * damping;
          sum[carrier_of(support, i)] += -force;
        }
        sum[shaft + i * along_y] += force;
      }
    }
  }
}

template <class Scalar>
void BendingChain<Scalar>::add_shaft_damping(std::span<const Scalar> displacements,
                                             std::span<Scalar> sum) const {
  for (std::size_t k = 0; k < system_.span_damping.size(); ++k) {
    const SpanDamping& damping = system_.span_damping[k];
    const double length = system_.spans[k].length;
    for (const int plane : {along_x, along_y}) {
      const Scalar* motion = &displacements[node_freedoms * k + plane];
      Scalar* force = &sum[node_freedoms * k + plane];
      // The left end's motion beyond that which the right end carries rigidly.
      const Scalar deflection = motion[0] - motion[freedom_of(2)] + motion[freedom_of(3)] * length;
      const Scalar slope = motion[1] - motion[freedom_of(3)];
      const Scalar shear = deflection * damping.cantilever[0][0] + slope * damping.cantilever[0][1];
      const Scalar moment = deflection * damping.cantilever[1][0] + slope * damping.cantilever[1][1];
      const std::array<Scalar, 4> at_ends{shear, moment, -shear, shear * length - moment};
      for (int row = 0; row < 4; ++row)
        force[freedom_of(row)] += at_ends[row] + span_product(damping.rest[row], motion);
    }
  }
}

// Like the film's stiffness and damping, its mass acts on the shaft's motion relative to what carries it.
template <class Scalar>
void BendingChain<Scalar>::add_fluid_mass(std::span<const Scalar> rates, std::span<Scalar> sum) const {
  for (std::size_t k = 0; k < supports_.size(); ++k) {
    const int shaft = node_freedoms * system_.supports[k].bearing.node;
    const std::array carrier{carrier_of(system_.supports[k], 0), carrier_of(system_.supports[k], 1)};
    for (int i = 0; i < 2; ++i) {
      for (int j = 0; j < 2; ++j) {
        const Scalar relative = rates[shaft + j * along_y] - (carrier[j] < 0 ? Scalar{} : rates[carrier[j]]);
        const Scalar force = relative * supports_[k].mass[2 * i + j];
        sum[shaft + i * along_y] += force;
        if (carrier[i] >= 0) sum[carrier[i]] += -force;
      }
    }
  }
}

template <class Scalar>
void BendingChain<Scalar>::add_forces(std::span<const Scalar> displacements, std::span<const Scalar> rates,
                                      std::span<Scalar> sum) const {
  add_damping(displacements, sum);
  add_shaft_damping(displacements, sum);
  vectorised([&] {
    for (std::size_t k = 0; k < system_.spans.size(); ++k) {
      const Span& span = system_.spans[k];
      const std::size_t x = node_freedoms * k + along_x;
      const std::size_t y = node_freedoms * k + along_y;
      for (int row = 0; row < 4; ++row) {
        sum[x + freedom_of(row)] += span_product(span.mass[row], &rates[x]) +
                                    span_product(span.polar[row], &displacements[y]) * speed_;
        sum[y + freedom_of(row)] += span_product(span.mass[row], &rates[y]) -
                                    span_product(span.polar[row], &displacements[x]) * speed_;
      }
    }
  });
  for (const Support& support : system_.supports) {
    if (!support.bearing.pedestal) continue;
    for (const int i : {support.pedestal, support.pedestal + 1})
      sum[i] += rates[i] * support.bearing.pedestal->mass;
  }
  if (has_fluid_mass_) add_fluid_mass(rates, sum);
}

template <class Scalar>
std::array<Scalar, 2> BendingChain<Scalar>::load(int support, std::span<const Scalar> displacements) const {
  const Scalar* shaft = &displacements[node_freedoms * system_.supports[support].bearing.node];
  const Square<Scalar, 2>& total = supports_[support].total;
  std::array motion{shaft[along_x], shaft[along_y]};
  for (int i = 0; system_.supports[support].bearing.to_node && i < 2; ++i)
    motion[i] = motion[i] - displacements[carrier_of(system_.supports[support], i)];
  return {dot(total[0], motion.data()), dot(total[1], motion.data())};
}

template <class Scalar>
std::array<double, lane_count> BendingChain<Scalar>::log_determinant() const {
  std::array<double, lane_count> sums{};
  for (int lane = 0; lane < lane_count; ++lane) {
    for (const NodeFactors& node : nodes_) sums[lane] += std::log(node.pivots[lane]) / 2;
    for (const SupportFactors& support : supports_) sums[lane] += std::log(support.pivots[lane]) / 2;
  }
  return sums;
}

template <class Scalar>
int BendingChain<Scalar>::negative_pivots() const requires std::same_as<Scalar, Lanes> {
  // A block has as many as its inverse.
  int count = 0;
  if constexpr (std::same_as<Scalar, Lanes>) {  // Clang 14 instantiates this in spite of the constraint
    for (std::size_t k = 0; k < supports_.size(); ++k) {
      if (system_.supports[k].pedestal >= 0) count += negative_eigenvalues(supports_[k].flexibility);
    }
    for (const NodeFactors& node : nodes_) count += negative_eigenvalues(node.flexibility);
  }
  return count;
}

template class BendingChain<Lanes>;
template class BendingChain<ComplexLanes>;

}  // namespace rotordeck::rotor
