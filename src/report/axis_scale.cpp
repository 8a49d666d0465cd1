#include "report/axis_scale.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/table.hpp"

namespace rotordeck::report {
namespace {

constexpr double slack = 1e-9;

// The least of 1, 2 or 5 times a power of ten that is not below `step`.
double round_step(double step) {
  const double power = std::pow(10.0, std::floor(std::log10(step)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= step * (1 - slack)) return factor * power;
  }
  return 10 * power;
}

std::string tick_label(double value, double largest) {
  if (value == 0 || (largest < 1e7 && largest >= 1e-3)) return readable(value, 9);
  const int exponent = static_cast<int>(std::floor(std::log10(std::abs(value)) + slack));
  return fmt::format("{:.8g}e{}", value / std::pow(10.0, exponent), exponent);
}

}  // namespace

void Extent::include(double value) {
  if (!(std::abs(value) < 1e300) || (logarithmic && value <= 0)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

AxisScale::AxisScale(const Axis& axis, Extent extent, double start_pixel, double end_pixel, bool rounded)
    : logarithmic_(axis.logarithmic), start_(start_pixel), end_(end_pixel) {
  if (axis.reversed) std::swap(start_, end_);
  low_ = transformed(axis.low.value_or(extent.low));
  high_ = transformed(axis.high.value_or(extent.high));
  if (!std::isfinite(low_)) low_ = std::isfinite(high_) ? high_ - 1 : 0;
  if (!std::isfinite(high_)) high_ = low_ + 1;
  if (logarithmic_ && !axis.low) low_ = std::max(low_, high_ - 14);  // below that is round-off
  if (!(high_ - low_ > std::max(1e-290, 1e-8 * std::abs(high_)))) {
    const double margin = std::abs(low_) > 1e-280 ? std::abs(low_) / 10 : 1;
    high_ = low_ + margin;
    if (!axis.low) low_ -= margin;
  }
  const double spacing = start_pixel < end_pixel ? 70 : 34;  // labels side by side need more room
  step_ = round_step((high_ - low_) / std::max(2.0, std::abs(end_ - start_) / spacing));
  if (logarithmic_) step_ = std::max(step_, 1.0);
  if (rounded && !axis.low) low_ = std::floor(low_ / step_ + slack) * step_;
  if (rounded && !axis.high) high_ = std::ceil(high_ / step_ - slack) * step_;
}

double AxisScale::transformed(double value) const {
  if (!logarithmic_) return value;
  return value > 0 ? std::log10(value) : std::numeric_limits<double>::quiet_NaN();
}

double AxisScale::pixel(double value) const {
  return start_ + (transformed(value) - low_) / (high_ - low_) * (end_ - start_);
}

bool AxisScale::shows(double value) const {
  const double share = (transformed(value) - low_) / (high_ - low_);
  return share >= -1e-6 && share <= 1 + 1e-6;
}

std::vector<AxisScale::Tick> AxisScale::ticks() const {
  std::vector<Tick> ticks;
  const double first = std::floor(low_ / step_);
  const int count = static_cast<int>(std::ceil(high_ / step_) - first);
  for (int i = 0; i <= count; ++i) {
    const double at = (first + i) * step_;
    if (!logarithmic_) {
      if (shows(at)) ticks.push_back({at, tick_label(at, std::max(-low_, high_))});
      continue;
    }
    const double decades = high_ - low_;
    for (int digit = 1; digit <= (step_ == 1 && decades <= 7 ? 9 : 1); ++digit) {
      const double value = digit * std::pow(10.0, at);
      const bool labelled = digit == 1 || decades < 0.8 || (decades < 2.1 && (digit == 2 || digit == 5));
      if (shows(value)) ticks.push_back({value, labelled ? tick_label(value, value) : ""});
    }
  }
  return ticks;
}

}  // namespace rotordeck::report
