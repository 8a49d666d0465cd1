#include "rotor/solvers/krylov.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/eigenpairs.hpp"

namespace rotordeck::rotor {
namespace {

// A vector that shrinks this much when it is orthogonalised was in the space already.
constexpr double dependent = 1e-15;

// The products of one lane with all four.
void products_with_lane(const Krylov::Block& block, int lane, Lanes& products) {
  vectorised([&] {
    Lanes sum;
    for (const Lanes& row : block) sum += row * row[lane];
    products = sum;
  });
}

void measure(const Krylov::Block& block, Lanes& lengths) {
  vectorised([&] {
    Lanes sum;
    for (const Lanes& row : block) sum += row * row;
    lengths = sum;
  });
  for (int lane = 0; lane < lane_count; ++lane) lengths.set(lane, std::sqrt(lengths[lane]));
}

}  // namespace

Krylov::Krylov(int size, int starting_blocks, Operator apply) : size_(size), apply_(std::move(apply)) {
  while (std::ssize(basis_) < std::min(starting_blocks, size / lane_count)) {
    Block start(size);
    Block next(size);
    for (int lane = 0; lane < lane_count; ++lane) randomise(start, lane);
    // Applying the operator twice removes from the start the infinite eigenvalues of massless freedoms.
    for (int step = 0; step < 2; ++step) {
      apply_(start, next);
      orthonormalise(next, true);
      start.swap(next);
    }
    basis_.push_back(std::move(start));
  }
}

void Krylov::randomise(Block& block, int lane) {
  for (Lanes& row : block) {
    seed_ = seed_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
    row.set(lane, static_cast<double>(seed_ >> 11) * 0x1p-53 - 0.5);
  }
}

void Krylov::extend(int dimension) {
  while (this->dimension() < std::min(dimension, size_)) {
    Block next(size_);
    apply_(basis_[columns_.size()], next);
    const bool room_left = lane_count * std::ssize(basis_) < size_;
    columns_.push_back(orthonormalise(next, room_left));
    if (room_left) basis_.push_back(std::move(next));
  }
}

void Krylov::project(Block& block, std::span<Lanes> coordinates) const {
  vectorised([&] {
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      const Block& known = basis_[k];
      Lanes a, b, c, d;
      for (int row = 0; row < size_; ++row) {
        a += block[row] * known[row][0];
        b += block[row] * known[row][1];
        c += block[row] * known[row][2];
        d += block[row] * known[row][3];
      }
      for (int row = 0; row < size_; ++row) {
        block[row] =
            block[row] - ((a * known[row][0] + b * known[row][1]) + (c * known[row][2] + d * known[row][3]));
      }
      Lanes* found = &coordinates[lane_count * k];
      found[0] = a;
      found[1] = b;
      found[2] = c;
      found[3] = d;
    }
  });
}

// Gram-Schmidt among the lanes; a dependent one is replaced by a random vector. Returns the least share of
// its length that a lane kept.
double Krylov::orthonormalise_lanes(Block& block, const Lanes& lengths, std::span<Lanes> triangle) {
  double least_kept = 1;
  for (int lane = 0; lane < lane_count; ++lane) {
    Lanes products;
    products_with_lane(block, lane, products);
    const bool replaced = std::sqrt(products[lane]) <= dependent * lengths[lane];
    if (replaced) {
      randomise(block, lane);
      products_with_lane(block, lane, products);
    }
    const double length = std::sqrt(products[lane]);
    least_kept = replaced ? 0 : std::min(least_kept, length / lengths[lane]);
    Lanes scale = all_lanes(1);
    Lanes shares;
    scale.set(lane, 1 / length);
    triangle[lane].set(lane, replaced ? 0 : length);
    for (int later = lane + 1; later < lane_count; ++later) {
      triangle[lane].set(later, products[later] / length);
      shares.set(later, products[later] / products[lane]);
    }
    vectorised([&] {
      for (Lanes& row : block) row = row * scale - shares * row[lane];
    });
  }
  return least_kept;
}

Krylov::Coordinates Krylov::orthonormalise(Block& block, bool room_left) {
  const std::size_t known = lane_count * basis_.size();
  Coordinates total(known + lane_count);
  if (!room_left) {
    project(block, total);
    return total;
  }
  for (int lane = 0; lane < lane_count; ++lane) total[known + lane].set(lane, 1);
  // Gram-Schmidt is repeated while a vector loses over half its length (Daniel, Gragg, Kaufman and Stewart,
  // 1976). Two passes are enough, unless one meets a dependent vector.
  for (int pass = 0; pass < 5; ++pass) {
    Lanes lengths;
    measure(block, lengths);
    Coordinates found(total.size());
    project(block, found);
    const double kept = orthonormalise_lanes(block, lengths, std::span(found).last(lane_count));
    const Coordinates triangle(total.begin() + known, total.end());
    std::fill(total.begin() + known, total.end(), Lanes{});
    for (std::size_t i = 0; i < total.size(); ++i) {
      for (int k = 0; k < lane_count; ++k) total[i] += triangle[k] * found[i][k];
    }
    if (!(kept < 0.5)) break;
  }
  return total;
}

std::vector<RitzPair> Krylov::ritz_pairs() const {
  const int size = dimension();
  Eigen::MatrixXd projection = Eigen::MatrixXd::Zero(size, size);
  for (int column = 0; column < size; ++column) {
    const Coordinates& block = columns_[column / lane_count];
    for (int row = 0; row < std::min<int>(size, block.size()); ++row) {
      projection(row, column) = block[row][column % lane_count];
      if (!std::isfinite(projection(row, column))) return {};
    }
  }
  std::vector<RitzPair> pairs;
  for (auto& [value, coordinates] : numerics::eigenpairs(projection)) {
    double squared_residual = 0;
    for (std::size_t row = size; row < columns_.back().size(); ++row) {
      Complex outside = 0;
      for (int k = size - 1; k >= 0 && row < columns_[k / lane_count].size(); --k) {
        outside += columns_[k / lane_count][row][k % lane_count] * coordinates[k];
      }
      squared_residual += std::norm(outside);
    }
    pairs.push_back({value, std::sqrt(squared_residual), std::move(coordinates)});
  }
  std::stable_sort(pairs.begin(), pairs.end(), [](const RitzPair& a, const RitzPair& b) {
    return std::norm(a.value) > std::norm(b.value);
  });
  return pairs;
}

std::vector<Complex> Krylov::vector(const RitzPair& pair, int rows) const {
  std::vector<ComplexLanes> coordinates(pair.coordinates.size() / lane_count);
  for (std::size_t i = 0; i < pair.coordinates.size(); ++i) {
    coordinates[i / lane_count].set(i % lane_count, pair.coordinates[i]);
  }
  std::vector<Complex> entries(rows);
  vectorised([&] {
    for (int row = 0; row < rows; ++row) {
      ComplexLanes sum;
      for (std::size_t k = 0; k < coordinates.size(); ++k) sum += coordinates[k] * basis_[k][row];
      entries[row] = {sum.re.sum(), sum.im.sum()};
    }
  });
  return entries;
}

}  // namespace rotordeck::rotor
