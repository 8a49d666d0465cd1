#include "rotor/bearings/flow_network.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <type_traits>

#include "rotor/solvers/lanes.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// Calls `work` with the number of rows, as a constant if it is a common one.
template <class Work>
void with_rows(int rows, const Work& work) {
  if (rows == FlowNetwork::usual_rows) {
    vectorised([&] { work(std::integral_constant<int, FlowNetwork::usual_rows>{}); });
  } else if (rows == FlowNetwork::rough_rows) {
    work(std::integral_constant<int, FlowNetwork::rough_rows>{});
  } else {
    work(rows);
  }
}

template <class Size>
inline void add_multiple(double* __restrict to, double factor, const double* __restrict from, Size size) {
  const int count = size;
#pragma GCC unroll 12
  for (int j = 0; j < count; ++j) to[j] += factor * from[j];
}

template <class Size>
inline void set_product(double* __restrict to, double factor, const double* __restrict a,
                        const double* __restrict b, Size size) {
  for (int j = 0; j < size; ++j) to[j] = factor * a[j] * b[j];
}

// Room for one column, which the compiler can keep in registers if its size is constant.
template <class Size>
auto column_of(Size size) {
  if constexpr (std::is_same_v<Size, int>) {
    return std::vector<double>(size);
  } else {
    return std::array<double, Size::value>{};
  }
}

// Adds the block times `factors`. The block is symmetric.
template <class Size, class Column>
inline void add_product(double* to, const double* block, const Column& factors, Size rows) {
  auto sum = column_of(rows);
  for (int j = 0; j < rows; ++j) add_multiple(sum.data(), factors[j], block + j * rows, rows);
  add_multiple(to, 1, sum.data(), rows);
}

// Gauss-Jordan on the wet rows and columns; the others become zero. The block is positive definite, so it
// needs no pivoting.
template <class Size>
void invert_wet_part(double* block, const std::uint8_t* wet, Size rows) {
  for (int k = 0; k < rows; ++k) {
    if (wet[k]) continue;
    for (int j = 0; j < rows; ++j) block[k * rows + j] = block[j * rows + k] = 0;
  }
  auto pivot_row = column_of(rows);
  for (int k = 0; k < rows; ++k) {
    if (!wet[k]) continue;
    const double inverse = 1 / block[k * rows + k];
    for (int j = 0; j < rows; ++j) pivot_row[j] = block[k * rows + j] * inverse;
    for (int j = 0; j < rows; ++j) {
      const double factor = -block[j * rows + k];
      add_multiple(block + j * rows, factor, pivot_row.data(), rows);
      block[j * rows + k] = factor * inverse;
    }
    for (int j = 0; j < rows; ++j) block[k * rows + j] = pivot_row[j];
    block[k * rows + k] = inverse;
  }
}

}  // namespace

FlowNetwork::FlowNetwork(int cells, const std::vector<Row>& rows)
    : cells_(cells),
      rows_(static_cast<int>(rows.size())),
      wet_((cells + 1) * rows.size()),
      column_wet_(cells + 1),
      inverses_(wet_.size() * rows.size()),
      rupture_(wet_.size()),
      swept_(wet_.size()),
      pressure_(wet_.size()) {
  for (const Row& row : rows) {
    width_.push_back(row.width);
    link_.push_back(row.link);
  }
}

void FlowNetwork::start_from(const FlowNetwork& other) {
  for (int i = 1; i < cells_; ++i) {
    const int nearest = std::clamp((i * other.cells_ + cells_ / 2) / cells_, 1, other.cells_ - 1);
    for (int j = 0; j < rows_; ++j)
      wet_[i * rows_ + j] = other.wet_[nearest * other.rows_ + j * other.rows_ / rows_];
  }
}

// Block elimination from the leading edge. The columns before `first` keep their factors, so moving the
// rupture costs only the few columns that it crosses.
template <class Size>
void FlowNetwork::eliminate(int first, Size rows) {
  const double* width = width_.data();
  for (int i = first; i < cells_; ++i) {
    const std::uint8_t* wet = &wet_[i * rows];
    column_wet_[i] = std::find(wet, wet + rows, 1) != wet + rows;
    if (!column_wet_[i]) continue;
    double* block = &inverses_[i * rows * rows];
    const double behind = columns_[i - 1].along;
    if (column_wet_[i - 1]) {
      for (int j = 0; j < rows; ++j) {
        set_product(block + j * rows, -behind * behind * width[j], width, block + (j - rows) * rows, rows);
      }
    } else {
      std::fill_n(block, rows * rows, 0.0);
    }
    for (int j = 0; j < rows; ++j) {
      const double link = columns_[i].across * link_[j];
      block[j * rows + j] += (behind + columns_[i].along) * width[j] + link + rupture_[i * rows + j];
      if (j + 1 == rows) break;
      block[(j + 1) * rows + j + 1] += link;
      block[j * rows + j + 1] -= link;
      block[(j + 1) * rows + j] -= link;
    }
    invert_wet_part(block, wet, rows);
  }
}

template <class Size>
void FlowNetwork::forward(Field& field, int first, Size rows) const {
  auto fed = column_of(rows);
  for (int i = first; i < cells_; ++i) {
    double* here = &field[i * rows];
    for (int j = 0; j < rows; ++j) fed[j] = here[j] + columns_[i - 1].along * width_[j] * here[j - rows];
    std::fill_n(here, rows, 0.0);
    if (column_wet_[i]) add_product(here, &inverses_[i * rows * rows], fed, rows);
  }
}

template <class Size>
void FlowNetwork::backward(Field& field, Size rows) const {
  auto fed = column_of(rows);
  for (int i = cells_ - 2; i > 0; --i) {
    if (!column_wet_[i]) continue;
    double* here = &field[i * rows];
    set_product(fed.data(), columns_[i].along, width_.data(), here + rows, rows);
    add_product(here, &inverses_[i * rows * rows], fed, rows);
  }
}

// Into a dry node, from its neighbours.
double FlowNetwork::inflow(int i, int j) const {
  const double* p = &pressure_[i * rows_ + j];
  const double across = (j > 0 ? link_[j - 1] * p[-1] : 0) + (j + 1 < rows_ ? link_[j] * p[1] : 0);
  return width_[j] * (columns_[i - 1].along * p[-rows_] + columns_[i].along * p[rows_]) +
         columns_[i].across * across;
}

// Returns the first column that changed, or `cells_`.
int FlowNetwork::update_wet_region(bool may_shrink) {
  int first = cells_;
  for (int i = cells_ - 1; i > 0; --i) {
    if (!(column_wet_[i - 1] || column_wet_[i] || column_wet_[i + 1])) continue;
    if (!may_shrink && std::memchr(&wet_[i * rows_], 0, rows_) == nullptr) continue;
    for (int j = 0; j < rows_; ++j) {
      std::uint8_t& wet = wet_[i * rows_ + j];
      if (wet ? may_shrink && pressure_[i * rows_ + j] < 0
              : inflow(i, j) + columns_[i].source * width_[j] > 0) {
        wet = !wet;
        first = i;
      }
    }
  }
  return first;
}

// The matrix is an M-matrix, so after the first step the wet region only grows (Hintermueller, Ito and
// Kunisch, 2002). Holding it to that keeps round-off from making the search cycle.
void FlowNetwork::solve(const std::vector<Column>& columns) {
  columns_ = columns;
  std::ranges::fill(rupture_, 0.0);
  for (int i = 1; i < cells_; ++i) {
    if (columns_[i].source > 0) std::fill_n(&wet_[i * rows_], rows_, 1);
  }
  with_rows(rows_, [&](auto rows) {
    for (int first = 1, step = 0; first < cells_; first = update_wet_region(step++ == 0)) {
      eliminate(first, rows);
      for (int i = first; i < cells_; ++i) {
        for (int j = 0; j < rows; ++j) swept_[i * rows + j] = columns_[i].source * width_[j];
      }
      forward(swept_, first, rows);
      pressure_ = swept_;
      backward(pressure_, rows);
    }
  });
}

// A dry cell whose sink is fed by the share f is wet over that share, so a link into it is 1/2 + f cells
// long.
void FlowNetwork::resolve_rupture() {
  std::ranges::fill(rupture_, 0.0);
  int first = cells_;
  for (int i = 1; i < cells_; ++i) {
    for (int j = 0; j < rows_; ++j) {
      const int node = i * rows_ + j;
      const double fed = wet_[node] ? 0 : inflow(i, j);
      if (fed <= 0) continue;
      const double gain = 1 / (0.5 + fed / (-columns_[i].source * width_[j])) - 1;
      rupture_[node - rows_] += gain * columns_[i - 1].along * width_[j];
      rupture_[node + rows_] += gain * columns_[i].along * width_[j];
      if (j > 0) rupture_[node - 1] += gain * columns_[i].across * link_[j - 1];
      if (j + 1 < rows_) rupture_[node + 1] += gain * columns_[i].across * link_[j];
      first = std::min(first, std::max(i - 1, 1));
    }
  }
  with_rows(rows_, [&](auto rows) { eliminate(first, rows); });
}

void FlowNetwork::respond(Field& field) const {
  with_rows(rows_, [&](auto rows) {
    forward(field, 1, rows);
    backward(field, rows);
  });
}

}  // namespace rotordeck::rotor::bearings
