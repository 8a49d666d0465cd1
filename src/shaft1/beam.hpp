// An Euler-Bernoulli beam on two rigid bearings, integrated exactly from row to row for all loads at once.
// It is statically determinate: load() needs no stiffness, and bend() may be repeated without it.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "shaft1/planes.hpp"
#include "shaft1/shaft.hpp"

namespace rotordeck::shaft1 {

inline Planes in_planes(const ByCause& value) {
  return {value.downward(), value.horizontal};
}

// The angular frequency from Σ W y and Σ W y². The first is a strain energy, which only the original's slope
// error or round-off can take below zero.
inline double rayleigh_quotient(double work, double inertia, double gravity) {
  return work > 0 && inertia > 0 ? std::sqrt(gravity * work / inertia) : 0;
}

// An error in the slope at A, as the original made one. Exact integration has none.
struct SlopeError {
  ByCause of_slopes;
  ByCause of_overhang;  // the part that also turns the overhang about B
};

class Beam {
 public:
  // The state at a row, and the interval to its right.
  struct Node {
    double flexibility = 0;
    double length = 0;
    ByCause load;  // per length
    ByCause shear;
    ByCause moment;
    ByCause area;         // of the moment diagram
    ByCause area_moment;  // about the interval's right end
    ByCause slope;
    ByCause deflection;
  };

  Beam() = default;
  Beam(std::vector<Row> rows, double span);

  // Finds reactions and moments. `own_weight`, per length for each section, joins the loads of the rows.
  void load(std::span<const double> own_weight);
  // Finds slopes and deflections, given 1/EI for each section.
  void bend(std::span<const double> flexibility, const SlopeError& error = {});

  const std::vector<Row>& rows() const { return rows_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  std::size_t row_at_b() const { return row_at_b_; }
  const std::array<ByCause, 2>& reactions() const { return reactions_; }

  // Over the interval to the right of a row.
  Curve moment_curve(std::size_t row) const;
  Curve deflection_curve(std::size_t row) const;
  // The largest resultant deflection from one row to a later one, between the rows too.
  Peak peak_deflection(std::size_t first, std::size_t last) const;
  // Rayleigh's quotient on the sag under the weights, as an angular frequency.
  double rayleigh_frequency(double gravity) const;

 private:
  std::array<ByCause, 5> deflection_coefficients(std::size_t row) const;

  std::vector<Row> rows_;
  std::vector<Node> nodes_;
  std::size_t row_at_b_ = 0;  // the right one, if there are two
  std::array<ByCause, 2> reactions_;
};

}  // namespace rotordeck::shaft1
