// Block Arnoldi with four vectors to a block, one in each lane.
//
// A rotor's eigenvalues repeat: twice when it is isotropic, four times when it is free or has twin bays.
// Arnoldi on a single vector, as in Spectra or ARPACK, finds the copies only by the luck of rounding.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "rotor/solvers/lanes.hpp"

namespace rotordeck::rotor {

struct RitzPair {
  Complex value;
  double residual = 0;  // |A x - value x| for |x| = 1
  std::vector<Complex> coordinates;
};

class Krylov {
 public:
  using Block = std::vector<Lanes>;
  using Operator = std::function<void(const Block& in, Block& out)>;

  // `size` must be a multiple of four. An eigenvalue is found up to four times for each starting block.
  Krylov(int size, int starting_blocks, Operator apply);

  int dimension() const { return lane_count * static_cast<int>(columns_.size()); }
  // Grows the space to at least `dimension`, or until it is the whole space.
  void extend(int dimension);
  // Largest first. Empty if the operator gave something that is not finite, or the QR iteration failed.
  std::vector<RitzPair> ritz_pairs() const;
  // The first `rows` entries of a pair's vector.
  std::vector<Complex> vector(const RitzPair& pair, int rows) const;

 private:
  // The coordinates of a block's four vectors in the basis, one entry for each basis vector.
  using Coordinates = std::vector<Lanes>;

  Coordinates orthonormalise(Block& block, bool room_left);
  double orthonormalise_lanes(Block& block, const Lanes& lengths, std::span<Lanes> triangle);
  void project(Block& block, std::span<Lanes> coordinates) const;
  void randomise(Block& block, int lane);

  int size_;
  Operator apply_;
  std::vector<Block> basis_;
  std::vector<Coordinates> columns_;  // of the block Hessenberg matrix
  std::uint64_t seed_ = 1;
};

}  // namespace rotordeck::rotor
