// Curves against axes, as SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/svg.hpp"

namespace rotordeck::report {

enum class Trace { line, dashed, markers, rings, line_and_markers, stems };

// A NaN, or a value that a logarithmic axis cannot show, leaves a gap. Long curves are thinned to what
// the picture can resolve, keeping their peaks.
struct Series {
  std::string label{};  // empty: not in the legend
  std::vector<double> x{};
  std::vector<double> y{};
  Trace trace = Trace::line;
  std::optional<std::size_t> colour{};  // by default, its place in the plot
};

struct Axis {
  std::string label{};  // with the unit: "deflection, in"
  bool logarithmic = false;
  std::optional<double> low{};  // by default, what the data need
  std::optional<double> high{};
  bool reversed = false;
};

// A labelled line across the plot. Limits are red; other marks, such as a bearing's place, grey.
struct Mark {
  double at = 0;
  std::string label{};
  bool limit = false;
};

// A shaded range of x, such as the operating speeds.
struct Band {
  double from = 0;
  double to = 0;
  std::string label{};
};

// Words beside a point.
struct Label {
  Point at;
  std::string text;
};

struct Plot {
  std::string name{};  // of the figure's file
  std::string title;
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  std::vector<Mark> x_marks{};  // vertical lines
  std::vector<Mark> y_marks{};  // horizontal lines
  std::vector<Band> bands{};
  std::vector<Label> labels{};
  std::string caption{};
  bool equal_scales = false;  // orbits and polar plots: a square frame with one scale
  double height = 340;
};

Figure draw(const Plot& plot);

}  // namespace rotordeck::report
