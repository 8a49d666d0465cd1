#include "shaft1/beam.hpp"

#include <utility>

namespace rotordeck::shaft1 {

Beam::Beam(std::vector<Row> rows, double span) : rows_(std::move(rows)), nodes_(rows_.size()) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (i + 1 < rows_.size()) nodes_[i].length = rows_[i + 1].x - rows_[i].x;
    if (rows_[i].x <= span) row_at_b_ = i;
  }
}

void Beam::load(std::span<const double> own_weight) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    nodes_[i].load = rows_[i].distributed;
    nodes_[i].load.weight += own_weight[rows_[i].section];
  }

  // From the free end to B, so that the moment at the tip is exactly zero.
  for (std::size_t i = rows_.size() - 1; i-- > row_at_b_;) {
    Node& node = nodes_[i];
    const ByCause at_right_end = nodes_[i + 1].shear + rows_[i + 1].point;
    node.shear = at_right_end + node.load * node.length;
    node.moment = nodes_[i + 1].moment - (node.shear + at_right_end) * (node.length / 2);
  }

  const double span = rows_[row_at_b_].x;
  ByCause about_b = nodes_[row_at_b_].moment;
  for (std::size_t i = 0; i < row_at_b_; ++i) {
    const Node& node = nodes_[i];
    const double arm = span - rows_[i].x;
    about_b = about_b + rows_[i].point * arm + node.load * (node.length * (arm - node.length / 2));
  }
  reactions_[0] = about_b * (1 / span);

  ByCause shear = reactions_[0];
  ByCause moment;
  for (std::size_t i = 0; i < row_at_b_; ++i) {
    Node& node = nodes_[i];
    node.shear = shear - rows_[i].point;
    node.moment = moment;
    shear = node.shear - node.load * node.length;
    moment = moment + (node.shear + shear) * (node.length / 2);
  }
  reactions_[1] = nodes_[row_at_b_].shear + rows_[row_at_b_].point - shear;

  for (Node& node : nodes_) {
    const double h = node.length;
    node.area = (node.moment + (node.shear - node.load * (h / 3)) * (h / 2)) * h;
    node.area_moment = (node.moment + (node.shear - node.load * (h / 4)) * (h / 3)) * (h * h / 2);
  }
}

void Beam::bend(std::span<const double> flexibility, const SlopeError& error) {
  // The moment-area theorems give the line from the tangent at A, which is then turned to meet B.
  ByCause slope;
  ByCause deflection;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Node& node = nodes_[i];
    const double compliance = flexibility[rows_[i].section];
    node.flexibility = compliance;
    node.slope = slope;
    node.deflection = deflection;
    deflection = deflection + (slope * node.length - node.area_moment * compliance);
    slope = slope - node.area * compliance;
  }

  const double span = rows_[row_at_b_].x;
  const ByCause offset_at_b = nodes_[row_at_b_].deflection;
  const ByCause turn = offset_at_b * (1 / span) - error.of_slopes;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Node& node = nodes_[i];
    node.slope = node.slope - turn;
    node.deflection = node.deflection - offset_at_b * (rows_[i].x / span);
    if (i > row_at_b_) node.deflection = node.deflection + error.of_overhang * (rows_[i].x - span);
  }
}

Curve Beam::moment_curve(std::size_t row) const {
  const Node& node = nodes_[row];
  const double h = node.length;
  return {rows_[row].x,
          h,
          {in_planes(node.moment), in_planes(node.shear) * h, in_planes(node.load) * (-h * h / 2)}};
}

std::array<ByCause, 5> Beam::deflection_coefficients(std::size_t row) const {
  const Node& node = nodes_[row];
  const double h = node.length;
  const double k = node.flexibility * h * h;
  return {node.deflection, node.slope * h, node.moment * (-k / 2), node.shear * (-k * h / 6),
          node.load * (k * h * h / 24)};
}

Curve Beam::deflection_curve(std::size_t row) const {
  const std::array<ByCause, 5> c = deflection_coefficients(row);
  return {rows_[row].x,
          nodes_[row].length,
          {in_planes(c[0]), in_planes(c[1]), in_planes(c[2]), in_planes(c[3]), in_planes(c[4])}};
}

Peak Beam::peak_deflection(std::size_t first, std::size_t last) const {
  Peak peak;
  for (std::size_t i = first; i <= last; ++i)
    peak.consider({in_planes(nodes_[i].deflection).resultant(), rows_[i].x});
  for (std::size_t i = first; i < last; ++i) {
    if (nodes_[i].length > 0) peak = deflection_curve(i).peak(peak);
  }
  return peak;
}

double Beam::rayleigh_frequency(double gravity) const {
  double work = 0;     // Σ W y
  double inertia = 0;  // Σ W y²
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Node& node = nodes_[i];
    const double point_work = rows_[i].point.weight * node.deflection.weight;
    work += point_work;
    inertia += point_work * node.deflection.weight;
    if (node.load.weight == 0) continue;

    const double weight = node.load.weight * node.length;
    const std::array<ByCause, 5> c = deflection_coefficients(i);
    for (int j = 0; j < 5; ++j) {
      work += weight * c[j].weight / (j + 1);
      for (int k = 0; k < 5; ++k) inertia += weight * c[j].weight * c[k].weight / (j + k + 1);
    }
  }
  return rayleigh_quotient(work, inertia, gravity);
}

}  // namespace rotordeck::shaft1
