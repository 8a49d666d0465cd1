#include "shaft1/stress.hpp"

#include <algorithm>
#include <array>

namespace rotordeck::shaft1 {
namespace {

template <std::size_t Rows, std::size_t Columns>
struct Chart {
  std::array<double, Rows> row_keys;
  std::array<double, Columns> column_keys;
  double factors[Rows][Columns];
};

// Rows by h/r, columns by r/d.
constexpr Chart<7, 8> bending_chart{{0, 0.5, 1, 1.5, 2, 3.5, 10000},
                                    {0, 0.05, 0.1, 0.2, 0.27, 0.5, 1, 10000},
                                    {{1, 1, 1, 1, 1, 1, 1, 1},
                                     {2, 1.61, 1.49, 1.39, 1.34, 1.22, 1.07, 1},
                                     {2, 1.91, 1.70, 1.48, 1.38, 1.22, 1.08, 1},
                                     {2, 2, 1.73, 1.50, 1.39, 1.23, 1.08, 1},
                                     {2, 2, 1.74, 1.52, 1.39, 1.23, 1.09, 1},
                                     {2, 2, 1.76, 1.54, 1.40, 1.23, 1.10, 1},
                                     {2, 2, 2, 2, 2, 2, 2, 2}}};

// Rows by D/d, columns by r/d. Above D/d = 2 the last row holds.
constexpr Chart<5, 11> torsion_chart{{1, 1.09, 1.2, 1.33, 2},
                                     {0, 0.005, 0.01, 0.02, 0.03, 0.04, 0.06, 0.08, 0.1, 0.12, 10000},
                                     {{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
                                      {3, 2.2, 1.88, 1.53, 1.40, 1.30, 1.20, 1.16, 1.15, 1.15, 1},
                                      {3, 3, 2.5, 2.00, 1.75, 1.62, 1.50, 1.40, 1.34, 1.30, 1},
                                      {3, 3, 2.7, 2.16, 1.91, 1.76, 1.60, 1.48, 1.40, 1.35, 1},
                                      {3, 3, 3, 2.25, 2.00, 1.82, 1.65, 1.51, 1.44, 1.39, 1}}};

struct Between {
  std::size_t lower;
  double fraction;  // of the way to the next key

  double blend(double at_lower, double at_next) const { return at_lower + fraction * (at_next - at_lower); }
};

template <std::size_t Count>
Between locate(const std::array<double, Count>& keys, double value) {
  std::size_t lower = 0;
  while (lower + 2 < Count && value > keys[lower + 1]) ++lower;
  return {lower, std::min((value - keys[lower]) / (keys[lower + 1] - keys[lower]), 1.0)};
}

template <std::size_t Rows, std::size_t Columns>
double look_up(const Chart<Rows, Columns>& chart, double row_value, double column_value) {
  const Between row = locate(chart.row_keys, row_value);
  const Between column = locate(chart.column_keys, column_value);
  const auto along = [&](std::size_t i) {
    return column.blend(chart.factors[i][column.lower], chart.factors[i][column.lower + 1]);
  };
  return row.blend(along(row.lower), along(row.lower + 1));
}

}  // namespace

Shoulder::Shoulder(double one_diameter, double other_diameter, double radius) {
  const auto [smaller, larger] = std::minmax(one_diameter, other_diameter);
  radius_ratio_ = radius / smaller;
  height_ratio_ = (larger - smaller) / (2 * radius);
  diameter_ratio_ = larger / smaller;
}

Factors Shoulder::factors() const {
  return {look_up(bending_chart, height_ratio_, radius_ratio_),
          look_up(torsion_chart, diameter_ratio_, radius_ratio_)};
}

bool Shoulder::outside_tables() const {
  constexpr double round_off = 1e-12;  // 0.15 / 3 is on the edge, not past it
  return radius_ratio_ < 0.05 - round_off || height_ratio_ > 3.5 + round_off ||
         diameter_ratio_ > 2 + round_off;
}

}  // namespace rotordeck::shaft1
