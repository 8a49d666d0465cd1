// LU factors of many small, very sparse complex matrices that share one pattern.
// Eigen's SparseLU is made for one large matrix: each instance orders the columns anew and keeps supernodal
// work space. Here thousands of factors share one ordering and hold nothing but their entries.
#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

namespace rotordeck::numerics {

// Where the entries of a square matrix are, and an order of elimination that keeps fill low (COLAMD).
class SparsePattern {
 public:
  struct Place {
    int row = 0;
    int column = 0;
  };

  SparsePattern() = default;
  // A place may come more than once; its values are then summed.
  SparsePattern(int size, std::span<const Place> places);

 private:
  friend class SparseLu;

  std::vector<int> starts_;  // of the columns
  std::vector<int> rows_;
  std::vector<int> slots_;  // where each of the places is stored
  std::vector<int> order_;  // the column eliminated at each step
};

// Row and column scaling, then left-looking elimination with partial pivoting (Gilbert and Peierls 1988).
class SparseLu {
 public:
  using Complex = std::complex<double>;

  // One value for each place of the pattern, which must outlive the factors.
  SparseLu(const SparsePattern& pattern, std::span<const Complex> values);

  // Factorises new values with the scales, pivots and fill of the old, which is several times as quick.
  // Starts afresh if those do not suit the new values.
  void update(std::span<const Complex> values);

  // True if a column had no finite, non-zero pivot. solve() must then not be called.
  bool singular() const { return pivots_.size() < pattern_->order_.size(); }
  // Replaces the right-hand side by the solution.
  void solve(std::span<Complex> vector) const;

 private:
  struct Triangle {
    std::vector<int> starts{0};
    std::vector<int> rows;
    std::vector<Complex> values;
  };
  struct Search;

  std::vector<Complex> summed(std::span<const Complex> values) const;
  void choose_scales(const std::vector<Complex>& matrix);
  bool eliminate_as_before(const std::vector<Complex>& matrix);
  void reach_from(int row, int step, Search& search) const;
  bool eliminate(int step, std::span<const int> reach, std::vector<Complex>& column);

  const SparsePattern* pattern_;
  std::vector<double> row_scales_;
  std::vector<double> column_scales_;
  std::vector<int> step_of_row_;  // -1 until the row has been a pivot
  std::vector<Complex> pivots_;   // their reciprocals
  Triangle lower_;
  Triangle upper_;
};

}  // namespace rotordeck::numerics
