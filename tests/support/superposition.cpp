#include "tests/support/superposition.hpp"

#include <algorithm>
#include <cmath>

#include "shaft1/lumped_model.hpp"

namespace rotordeck::shaft1 {
namespace {

constexpr const Constants& constants = historical_constants;

class Superposition {
 public:
  Superposition(const std::vector<Row>& rows, double span, std::span<const double> diameters)
      : moment(rows.size()),
        slope(rows.size()),
        deflection(rows.size()),
        rows_(rows),
        span_(span),
        own_(rows.size()) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      own_[i].flexibility = constants.flexibility(diameters[rows[i].section]);
      if (rows[i].x == span) row_at_b = i;
    }
  }

  void add(double at, double load, double ByCause::*cause) {
    // A load in the span bends only the span; the overhang follows the slope at B.
    const std::size_t last = at <= span_ ? row_at_b : rows_.size() - 1;
    const double reaction_a = load * (span_ - at) / span_;
    const double reaction_b = load - reaction_a;
    for (std::size_t i = 0; i <= last; ++i) {
      const double x = rows_[i].x;
      own_[i].moment = reaction_a * x - load * std::max(x - at, 0.0) + reaction_b * std::max(x - span_, 0.0);
    }
    integrate(last);

    const double tilt = own_[row_at_b].offset / span_;
    const double chord = rows_[last].x / 10000;
    const double offset_at_chord =
        (at > 0 ? reaction_a : 0) * own_[0].flexibility * chord * chord * chord / 6;
    const double slope_at_a = (tilt * chord - offset_at_chord) / chord;
    for (std::size_t i = 0; i <= last; ++i) {
      moment[i].*cause += own_[i].moment;
      slope[i].*cause += slope_at_a - own_[i].turn;
      deflection[i].*cause += tilt * rows_[i].x - own_[i].offset;
    }
    for (std::size_t i = last + 1; i < rows_.size(); ++i) {
      slope[i].*cause += slope_at_a - own_[last].turn;
      deflection[i].*cause += (slope_at_a - own_[last].turn) * (rows_[i].x - span_);
    }
  }

  std::vector<ByCause> moment;
  std::vector<ByCause> slope;
  std::vector<ByCause> deflection;
  std::size_t row_at_b = 0;

 private:
  // One load's figures at a row, and on the interval to its right.
  struct Effect {
    double flexibility = 0;
    double moment = 0;
    double area = 0;
    double area_moment = 0;  // about the interval's right end
    double turn = 0;         // from the tangent at A
    double offset = 0;
  };

  // Like the original, this sums all the areas to the left afresh for each row.
  void integrate(std::size_t last) {
    for (std::size_t i = 0; i < last; ++i) {
      const double h = rows_[i + 1].x - rows_[i].x;
      own_[i].area = (own_[i].moment + own_[i + 1].moment) / 2 * h * own_[i].flexibility;
      own_[i].area_moment = (2 * own_[i].moment + own_[i + 1].moment) / 6 * h * h * own_[i].flexibility;
      own_[i + 1].turn = own_[i].turn + own_[i].area;
    }
    for (std::size_t i = 1; i <= last; ++i) {
      double offset = 0;
      for (std::size_t j = 0; j < i; ++j)
        offset += own_[j].area * (rows_[i].x - rows_[j + 1].x) + own_[j].area_moment;
      own_[i].offset = offset;
    }
  }

  const std::vector<Row>& rows_;
  double span_;
  std::vector<Effect> own_;
};

}  // namespace

Extremes extremes_by_superposition(const std::vector<Row>& lumped_rows, double span,
                                   std::span<const double> diameters) {
  Superposition sum(lumped_rows, span, diameters);
  for (const auto cause : {&ByCause::weight, &ByCause::vertical, &ByCause::horizontal}) {
    for (const Row& row : lumped_rows) {
      if (row.point.*cause != 0) sum.add(row.x, row.point.*cause, cause);
    }
  }

  Extremes found{.slope_a = in_planes(sum.slope[0]).resultant(),
                 .slope_b = in_planes(sum.slope[sum.row_at_b]).resultant()};
  double work = 0;
  double inertia = 0;
  for (std::size_t i = 0; i < lumped_rows.size(); ++i) {
    const Row& row = lumped_rows[i];
    const double diameter = diameters[row.section];
    const double moment = equivalent_moment(in_planes(sum.moment[i]).resultant(), row.torque,
                                            factors_on_left_side(lumped_rows, i, diameters));
    found.stress = std::max(found.stress, moment * constants.unit_stress(diameter));
    found.deflection = std::max(found.deflection, in_planes(sum.deflection[i]).resultant());
    if (i > 0)
      found.twist += row.torque * (row.x - lumped_rows[i - 1].x) * constants.torsional_flexibility(diameter);
    work += row.point.weight * sum.deflection[i].weight;
    inertia += row.point.weight * sum.deflection[i].weight * sum.deflection[i].weight;
  }
  found.critical_speed_rpm = constants.rpm(std::sqrt(constants.gravity * work / inertia));
  return found;
}

}  // namespace rotordeck::shaft1
