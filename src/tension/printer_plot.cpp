#include "tension/printer_plot.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

namespace rotordeck::tension {
namespace {

constexpr int columns = 101;

struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  }
  long cell(double x, int cells) const {
    return high > low ? std::lround((x - low) / (high - low) * (cells - 1)) : 0;
  }
  double at(int cell, int cells) const { return low + (high - low) * cell / (cells - 1); }
  bool suits_fixed_form() const { return std::max(-low, high) < 1e3 && (high == low || high - low > 0.01); }
};

}  // namespace

void print_chart(report::Printer& printer, int number, const std::vector<ChartPoint>& points, int lines) {
  printer.write("1H1,60X,' CHART ',I3//", number);
  Range bases;
  Range values;
  for (const auto& point : points) {
    bases.include(point.base);
    if (std::isfinite(point.value)) values.include(point.value);
  }
  if (values.low > values.high) return;

  std::vector<std::string> rows(lines);
  std::vector<double> labels(lines);
  for (const auto& point : points) {
    if (!std::isfinite(point.value)) continue;
    const long row = bases.cell(point.base, lines);
    rows[row].resize(columns, ' ');
    rows[row][values.cell(point.value, columns)] = static_cast<char>('0' + point.curve);
    labels[row] = point.base;
  }
  for (int row = 0; row < lines; ++row) {
    if (rows[row].empty()) {
      printer.line();
    } else {
      printer.write(bases.high < 1e6 ? "1X,F11.4,5X,A" : "1X,1P,E11.4,5X,A", labels[row], rows[row]);
    }
  }

  std::vector<double> ticks;
  for (int tick = 0; tick <= 10; ++tick) ticks.push_back(values.at(tick, 11));
  printer.write("17X,10('.',9X),'.'");
  printer.write(values.suits_fixed_form() ? "1H0,9X,11F10.4" : "1H0,9X,1P,11E10.2", ticks);
}

}  // namespace rotordeck::tension
