// The map from an axis's values to pixels, and its ticks.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "report/plot.hpp"

namespace rotordeck::report {

// The values that an axis must show.
struct Extent {
  bool logarithmic = false;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value);
};

class AxisScale {
 public:
  struct Tick {
    double value = 0;
    std::string label;  // empty for a minor tick
  };

  // `rounded` widens the ends that the axis leaves open to the next tick.
  AxisScale(const Axis& axis, Extent extent, double start_pixel, double end_pixel, bool rounded);

  double pixel(double value) const;  // NaN if the axis cannot show such a value
  bool shows(double value) const;
  std::vector<Tick> ticks() const;

 private:
  double transformed(double value) const;

  bool logarithmic_;
  double low_ = 0;  // transformed, as is step_
  double high_ = 1;
  double step_ = 1;
  double start_;
  double end_;
};

}  // namespace rotordeck::report
