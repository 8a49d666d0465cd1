// Drawing series and their legend; shared by plots and shaft sketches.
#pragma once

#include <vector>

#include "report/axis_scale.hpp"

namespace rotordeck::report {

struct Frame {
  double left = 0;
  double right = 0;
  double top = 0;
  double bottom = 0;
};

// Clipped to the frame.
void draw_series(Svg& svg, const std::vector<Series>& series, const AxisScale& x, const AxisScale& y,
                 const Frame& frame);

// The legend runs in rows from `corner`, as wide as the figure allows.
double legend_height(const std::vector<Series>& series, double left);
void draw_legend(Svg& svg, const std::vector<Series>& series, Point corner);

// About how wide `text` is at 12 pixels.
double text_width(std::string_view text);

}  // namespace rotordeck::report
