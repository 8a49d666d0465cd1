// A line-printer chart in the manner of PLOT, from IBM's Scientific Subroutine Package.
#pragma once

#include <vector>

#include "report/printer.hpp"

namespace rotordeck::tension {

struct ChartPoint {
  double base = 0;   // runs down the page
  double value = 0;  // runs across 101 columns; a point that is not finite is left out
  int curve = 1;     // the digit that marks it; a later point prints over an earlier one
};

void print_chart(report::Printer& printer, int number, const std::vector<ChartPoint>& points, int lines);

}  // namespace rotordeck::tension
