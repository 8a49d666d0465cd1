#include "numerics/beam_chain.hpp"

#include <algorithm>
#include <utility>

#include "formats/errors.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::numerics {
namespace {

int sign_changes(double a, double b) {
  return (a < 0) != (b < 0) ? 1 : 0;
}

double pivot_size(double x) {
  return std::abs(x);
}
double pivot_size(const std::complex<double>& x) {
  return std::abs(x.real()) + std::abs(x.imag());
}

int held_freedoms(ChainEnd end) {
  return end == ChainEnd::clamped ? 2 : end == ChainEnd::pinned ? 1 : 0;
}

struct Trial {
  double frequency = 0;
  Probe probe;
};

// Widens an interval until the mode count shows that it holds every wanted root, bisects it until each part
// holds one, and finds that one from the determinant.
class RootSearch {
 public:
  RootSearch(const std::function<Probe(double)>& probe, int first, int last)
      : probe_(probe), first_(first), last_(last) {}

  std::vector<double> run(double guess) {
    Trial low = trial(guess);
    Trial high = low;
    while (low.probe.modes_below > first_) low = trial(low.frequency / 4);
    while (high.probe.modes_below < last_) high = trial(high.frequency * 4);
    split(low, high);
    return roots_;
  }

 private:
  Trial trial(double frequency) const {
    if (frequency > 1e-60 && frequency < 1e60) {
      const Probe probe = probe_(frequency);
      if (std::isfinite(probe.determinant)) return {frequency, probe};
    }
    throw NumericalError("the natural frequencies are beyond the range of the arithmetic");
  }

  void split(const Trial& low, const Trial& high) {
    const int wanted = std::min(high.probe.modes_below, last_) - std::max(low.probe.modes_below, first_);
    if (wanted <= 0) return;
    const double ratio = high.frequency / low.frequency;
    if (ratio < 1 + 1e-14) {  // a repeated root, to working precision
      roots_.insert(roots_.end(), wanted, low.frequency);
    } else if (high.probe.modes_below - low.probe.modes_below == 1 && ratio < 2 &&
               sign_changes(low.probe.determinant, high.probe.determinant) == 1) {
      roots_.push_back(refine(low, high));
    } else {
      Trial middle = trial(low.frequency * std::sqrt(ratio));
      // Within rounding of a root the count need not rise with the frequency.
      middle.probe.modes_below =
          std::clamp(middle.probe.modes_below, low.probe.modes_below, high.probe.modes_below);
      split(low, middle);
      split(middle, high);
    }
  }

  double refine(const Trial& low, const Trial& high) const {
    const int reference = low.probe.exponent + std::ilogb(std::max(std::abs(low.probe.determinant), 1e-300));
    const auto value = [&](const Probe& probe) {
      int exponent = 0;
      const double fraction = std::frexp(probe.determinant, &exponent);
      return std::ldexp(fraction, std::clamp(exponent + probe.exponent - reference, -300, 300));
    };
    return find_root([&](double frequency) { return value(probe_(frequency)); },
                     Sample{low.frequency, value(low.probe)}, Sample{high.frequency, value(high.probe)},
                     1e-13);
  }

  const std::function<Probe(double)>& probe_;
  int first_, last_;
  std::vector<double> roots_;
};

}  // namespace

void Impedance::divide_by_power_of_two(int exponent) {
  const double factor = std::ldexp(1.0, -exponent);
  for (double* minor : {&divisor, &matrix.yy, &matrix.ys, &matrix.ss, &determinant}) *minor *= factor;
}

ModeCounter::ModeCounter(ChainEnd right, const Symmetric<double>& last_node) {
  if (right == ChainEnd::pinned) impedance_ = {0, {1, 0, 0}, 0};
  if (right == ChainEnd::clamped) impedance_ = {0, {}, 1};
  impedance_.add_stiffness(last_node);
}

void ModeCounter::cross(const Link<double>& link) {
  // The pivot is Z + inverse(flexibility). These are its leading minors, each times a positive number.
  const double before = impedance_.divisor;
  const double between = link.flexibility.yy * before + link.flexibility.determinant() * impedance_.matrix.ss;
  impedance_.cross(link);
  probe_.modes_below += sign_changes(before, between) + sign_changes(between, impedance_.divisor);
  if (const int excess = impedance_.excess_exponent(); excess != 0) {
    impedance_.divide_by_power_of_two(excess);
    probe_.exponent += excess;
  }
}

Probe ModeCounter::finish(ChainEnd left) const {
  const std::array minors{impedance_.divisor, impedance_.matrix.ss, impedance_.determinant};
  const int freedoms = 2 - held_freedoms(left);
  Probe probe = probe_;
  for (int i = 0; i < freedoms; ++i) probe.modes_below += sign_changes(minors[i], minors[i + 1]);
  probe.determinant = minors[freedoms];
  return probe;
}

std::vector<double> counted_roots(const std::function<Probe(double)>& probe, int skipped, int count,
                                  double guess) {
  if (count <= 0) return {};
  return RootSearch(probe, skipped, skipped + count).run(guess);
}

template <class Scalar>
ChainSolver<Scalar>::ChainSolver(const std::vector<Link<Scalar>>& links, const Symmetric<Scalar>& last_node,
                                 ChainEnd left, ChainEnd right, ChainScale scale)
    : rows_(4 * links.size() + 2 + reach), swaps_(rows_.size() - reach) {
  const double root = std::sqrt(scale.stiffness);
  units_ = {1 / root, 1 / (root * scale.length), root, root * scale.length};
  const auto put_block = [&](int first, const Symmetric<Scalar>& block, double sign) {
    put(first, first, sign * block.yy);
    put(first, first + 1, sign * block.ys);
    put(first + 1, first + 1, sign * block.ss);
  };
  int node = 0;
  for (const auto& link : links) {
    put_block(node, link.stiffness, 1);
    put_block(node + 2, link.flexibility, -1);
    for (int i = 0; i < 2; ++i) {
      put(node + 2 + i, node, link.transfer[i][0]);
      put(node + 2 + i, node + 1, link.transfer[i][1]);
      put(node + 2 + i, node + 4 + i, -1);
    }
    node += 4;
  }
  put_block(node, last_node, 1);

  for (int i = 0; i < held_freedoms(left); ++i) held_.push_back(i);
  for (int i = 0; i < held_freedoms(right); ++i) held_.push_back(node + i);
  for (const int freedom : held_) {
    for (int other = std::max(freedom - reach, 0); other <= std::min(freedom + reach, node + 1); ++other) {
      put(freedom, other, other == freedom ? scale.stiffness : 0);
    }
  }
  factor();
}

template <class Scalar>
inline void ChainSolver<Scalar>::put(int row, int column, Scalar value) {
  const int mirror_row = column;
  const int mirror_column = row;
  at(row, column) = at(mirror_row, mirror_column) = value * (units_[row % 4] * units_[column % 4]);
}

template <class Scalar>
void ChainSolver<Scalar>::factor() {
  for (int k = 0; k < std::ssize(swaps_); ++k) {
    int best = k;
#pragma GCC unroll 3
    for (int row = k + 1; row <= k + reach; ++row) {
      if (pivot_size(at(row, k)) > pivot_size(at(best, k))) best = row;
    }
    swaps_[k] = static_cast<std::uint8_t>(best - k);
    std::array<Scalar, 2 * reach + 1> pivot_row;
#pragma GCC unroll 7
    for (int j = 0; j <= 2 * reach; ++j) {
      pivot_row[j] = std::exchange(at(best, k + j), at(k, k + j));
      at(k, k + j) = pivot_row[j];
    }
    const Scalar inverse = at(k, k) = pivot_row[0] == Scalar{} ? Scalar{1e30} : 1.0 / pivot_row[0];
#pragma GCC unroll 3
    for (int row = k + 1; row <= k + reach; ++row) {
      const Scalar multiplier = at(row, k) *= inverse;
#pragma GCC unroll 6
      for (int j = 1; j <= 2 * reach; ++j) at(row, k + j) -= multiplier * pivot_row[j];
    }
  }
}

template <class Scalar>
auto ChainSolver<Scalar>::solve(const std::vector<Load>& loads) const -> std::vector<State> {
  const int size = static_cast<int>(swaps_.size());
  std::vector<Scalar> x(4 * loads.size() + reach);  // padded, so that the last rows need no care
  for (std::size_t i = 0; i < loads.size(); ++i) {
    for (int j = 0; j < 2; ++j) {
      x[4 * i + j] = units_[j] * loads[i].force[j];
      if (i + 1 < loads.size()) x[4 * i + 2 + j] = -units_[2 + j] * loads[i].gap[j];
    }
  }
  for (const int freedom : held_) x[freedom] = 0;
  for (int k = 0; k < size; ++k) {
    const Scalar value = std::exchange(x[k + swaps_[k]], x[k]);
    x[k] = value;
#pragma GCC unroll 3
    for (int row = k + 1; row <= k + reach; ++row) x[row] -= at(row, k) * value;
  }
  std::array<Scalar, 2 * reach> next{};  // the unknowns just found, kept in registers
  for (int k = size - 1; k >= 0; --k) {
    Scalar sum = x[k];
#pragma GCC unroll 6
    for (int j = 2 * reach - 1; j >= 0; --j) sum -= at(k, k + 1 + j) * next[j];
    x[k] = sum * at(k, k);
    next = {x[k], next[0], next[1], next[2], next[3], next[4]};
  }
  std::vector<State> states(loads.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    const Scalar* node = &x[4 * i];
    states[i] = {{node[0] * units_[0], node[1] * units_[1]}, {node[2] * units_[2], node[3] * units_[3]}};
  }
  return states;
}

template class ChainSolver<double>;
template class ChainSolver<std::complex<double>>;

}  // namespace rotordeck::numerics
