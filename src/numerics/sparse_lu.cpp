#include "numerics/sparse_lu.hpp"

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <utility>

namespace rotordeck::numerics {
namespace {

constexpr int scaling_sweeps = 3;
constexpr double largest_multiplier = 100;  // that old pivots may give

double magnitude(std::complex<double> z) {
  return std::abs(z.real()) + std::abs(z.imag());
}

// Most pivots are real, and complex division is slow.
std::complex<double> reciprocal_of(std::complex<double> z) {
  return z.imag() == 0 ? 1 / z.real() : 1.0 / z;
}

// Near 1 / sqrt(largest), and a power of two, so that scaling rounds nothing.
double balancing_factor(double largest) {
  if (largest >= 0.5 && largest < 4) return 1;
  return std::isnormal(largest) ? std::ldexp(1.0, -std::ilogb(largest) / 2) : 1;
}

}  // namespace

SparsePattern::SparsePattern(int size, std::span<const Place> places) : order_(size) {
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(places.size());
  for (const auto [row, column] : places) triplets.emplace_back(row, column, 1.0);
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(triplets.begin(), triplets.end());
  starts_.assign(matrix.outerIndexPtr(), matrix.outerIndexPtr() + size + 1);
  rows_.assign(matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros());
  slots_.reserve(places.size());
  for (const auto [row, column] : places) slots_.push_back(&matrix.coeffRef(row, column) - matrix.valuePtr());

  Eigen::COLAMDOrdering<int>::PermutationType step_of_column;
  Eigen::COLAMDOrdering<int>()(matrix, step_of_column);
  for (int column = 0; column < size; ++column) order_[step_of_column.indices()[column]] = column;
}

// A depth-first search through the columns of L, which finds the rows that a new column will fill.
struct SparseLu::Search {
  std::vector<int> last_seen;  // the step at which each row was last reached
  std::vector<int> reach{};    // each row before those that update it
  std::vector<std::pair<int, int>> path{};
};

SparseLu::SparseLu(const SparsePattern& pattern, std::span<const Complex> values) : pattern_(&pattern) {
  const int size = static_cast<int>(pattern.order_.size());
  const std::vector<Complex> matrix = summed(values);
  choose_scales(matrix);
  step_of_row_.assign(size, -1);
  pivots_.reserve(size);
  for (Triangle* triangle : {&lower_, &upper_}) {
    triangle->starts.reserve(size + 1);
    triangle->rows.reserve(matrix.size());
    triangle->values.reserve(matrix.size());
  }
  std::vector<Complex> column(size);
  Search search{.last_seen = std::vector<int>(size, -1)};
  for (int step = 0; step < size; ++step) {
    const int j = pattern.order_[step];
    search.reach.clear();
    for (int k = pattern.starts_[j]; k < pattern.starts_[j + 1]; ++k) {
      column[pattern.rows_[k]] = matrix[k] * (row_scales_[pattern.rows_[k]] * column_scales_[j]);
      reach_from(pattern.rows_[k], step, search);
    }
    if (!eliminate(step, search.reach, column)) return;
  }
  for (int& row : lower_.rows) row = step_of_row_[row];
}

void SparseLu::update(std::span<const Complex> values) {
  if (singular() || !eliminate_as_before(summed(values))) *this = SparseLu(*pattern_, values);
}

std::vector<SparseLu::Complex> SparseLu::summed(std::span<const Complex> values) const {
  std::vector<Complex> matrix(pattern_->rows_.size());
  for (std::size_t k = 0; k < values.size(); ++k) matrix[pattern_->slots_[k]] += values[k];
  return matrix;
}

// Ruiz's equilibration: the largest entry of every row and column tends to 1.
void SparseLu::choose_scales(const std::vector<Complex>& matrix) {
  const SparsePattern& pattern = *pattern_;
  const std::size_t size = pattern.order_.size();
  row_scales_.assign(size, 1);
  column_scales_.assign(size, 1);
  std::vector<double> row_largest(size);
  for (int sweep = 0; sweep < scaling_sweeps; ++sweep) {
    std::fill(row_largest.begin(), row_largest.end(), 0);
    for (std::size_t j = 0; j < size; ++j) {
      double largest = 0;
      for (int k = pattern.starts_[j]; k < pattern.starts_[j + 1]; ++k) {
        const int i = pattern.rows_[k];
        const double entry = magnitude(matrix[k]) * row_scales_[i] * column_scales_[j];
        largest = std::max(largest, entry);
        row_largest[i] = std::max(row_largest[i], entry);
      }
      column_scales_[j] *= balancing_factor(largest);
    }
    for (std::size_t i = 0; i < size; ++i) row_scales_[i] *= balancing_factor(row_largest[i]);
  }
}

void SparseLu::reach_from(int row, int step, Search& search) const {
  const auto enter = [&](int i) {
    if (search.last_seen[i] == step) return;
    search.last_seen[i] = step;
    if (step_of_row_[i] < 0) {
      search.reach.push_back(i);
    } else {
      search.path.emplace_back(i, lower_.starts[step_of_row_[i]]);
    }
  };
  enter(row);
  while (!search.path.empty()) {
    auto& [i, next] = search.path.back();
    if (next < lower_.starts[step_of_row_[i] + 1]) {
      enter(lower_.rows[next++]);
    } else {
      search.reach.push_back(i);
      search.path.pop_back();
    }
  }
}

// Adds one column to L and U, and leaves `column` all zeros.
bool SparseLu::eliminate(int step, std::span<const int> reach, std::vector<Complex>& column) {
  for (std::size_t r = reach.size(); r-- > 0;) {
    const int earlier = step_of_row_[reach[r]];
    if (earlier < 0) continue;
    const Complex entry = std::exchange(column[reach[r]], 0);
    upper_.rows.push_back(earlier);
    upper_.values.push_back(entry);
    for (int k = lower_.starts[earlier]; k < lower_.starts[earlier + 1]; ++k) {
      column[lower_.rows[k]] -= lower_.values[k] * entry;
    }
  }
  upper_.starts.push_back(static_cast<int>(upper_.rows.size()));

  int pivot_row = -1;
  double largest = 0;
  for (const int row : reach) {
    if (magnitude(column[row]) <= largest) continue;
    largest = magnitude(column[row]);
    pivot_row = row;
  }
  if (!std::isnormal(largest)) return false;
  const Complex reciprocal = reciprocal_of(std::exchange(column[pivot_row], 0));
  step_of_row_[pivot_row] = step;
  pivots_.push_back(reciprocal);
  for (const int row : reach) {
    if (step_of_row_[row] >= 0) continue;
    lower_.rows.push_back(row);
    lower_.values.push_back(std::exchange(column[row], 0) * reciprocal);
  }
  lower_.starts.push_back(static_cast<int>(lower_.rows.size()));
  return true;
}

bool SparseLu::eliminate_as_before(const std::vector<Complex>& matrix) {
  const SparsePattern& pattern = *pattern_;
  std::vector<Complex> column(pivots_.size());
  for (std::size_t step = 0; step < pivots_.size(); ++step) {
    const int j = pattern.order_[step];
    for (int k = pattern.starts_[j]; k < pattern.starts_[j + 1]; ++k) {
      const int row = pattern.rows_[k];
      column[step_of_row_[row]] = matrix[k] * (row_scales_[row] * column_scales_[j]);
    }
    for (int u = upper_.starts[step]; u < upper_.starts[step + 1]; ++u) {
      const int earlier = upper_.rows[u];
      const Complex entry = upper_.values[u] = std::exchange(column[earlier], 0);
      for (int k = lower_.starts[earlier]; k < lower_.starts[earlier + 1]; ++k) {
        column[lower_.rows[k]] -= lower_.values[k] * entry;
      }
    }
    if (!std::isnormal(magnitude(column[step]))) return false;
    pivots_[step] = reciprocal_of(std::exchange(column[step], 0));
    for (int k = lower_.starts[step]; k < lower_.starts[step + 1]; ++k) {
      lower_.values[k] = std::exchange(column[lower_.rows[k]], 0) * pivots_[step];
      if (!(magnitude(lower_.values[k]) < largest_multiplier)) return false;
    }
  }
  return true;
}

void SparseLu::solve(std::span<Complex> vector) const {
  const std::size_t size = pivots_.size();
  std::vector<Complex> work(size);
  for (std::size_t i = 0; i < size; ++i) work[step_of_row_[i]] = vector[i] * row_scales_[i];
  const auto subtract = [&](const Triangle& triangle, std::size_t step) {
    const Complex known = work[step];
    if (known == 0.0) return;
    for (int k = triangle.starts[step]; k < triangle.starts[step + 1]; ++k) {
      work[triangle.rows[k]] -= triangle.values[k] * known;
    }
  };
  for (std::size_t step = 0; step < size; ++step) subtract(lower_, step);
  for (std::size_t step = size; step-- > 0;) {
    work[step] *= pivots_[step];
    subtract(upper_, step);
    const int column = pattern_->order_[step];
    vector[column] = work[step] * column_scales_[column];
  }
}

}  // namespace rotordeck::numerics
