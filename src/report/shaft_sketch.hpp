// A side view of a shaft with its supports and discs, and curves such as mode shapes over it.
#pragma once

#include <string>
#include <vector>

#include "report/plot.hpp"

namespace rotordeck::report {

struct ShaftSketch {
  struct Segment {
    double from = 0;
    double to = 0;
    double diameter = 0;
    double bore = 0;
  };
  enum class Kind { bearing, damper, disc, force };
  struct Fitting {
    Kind kind = Kind::bearing;
    double at = 0;
    std::string label{};
    double diameter = 0;  // of a disc; 0 draws a symbol
  };

  std::string name;  // of the figure's file
  std::string title;
  std::string axis_label;  // "position, in"
  std::vector<Segment> segments{};
  std::vector<Fitting> fittings{};
  // About the centre line, with one common scale that makes the largest fill the picture.
  std::vector<Series> curves{};
  std::string caption{};
};

// Diameters are to scale where that can be seen; otherwise the picture says how much they are stretched.
Figure draw(const ShaftSketch& sketch);

}  // namespace rotordeck::report
