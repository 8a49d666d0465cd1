// The shaft as a draughtsman would show it: diameters and radii above, distances from bearing A below.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "shaft1/report/report.hpp"

namespace rotordeck::shaft1 {
namespace {

using report::Anchor;
using report::Pen;
using report::Point;
namespace colour = report::colour;

// In pixels.
constexpr double side_margin = 40;
constexpr double tallest_shaft = 220;
constexpr double label_length = 66;
constexpr double label_pitch = 15;
constexpr double leader_length = 44;
constexpr double bearing_size = 14;

constexpr Pen thin_line{.stroke = colour::muted, .width = 0.7};

// A stretch of one diameter, and the fillet at its left end.
struct Cylinder {
  double from;
  double to;
  double diameter;
  double fillet;
};

std::vector<Cylinder> cylinders_of(const Study& run) {
  const std::vector<Row>& rows = run.shaft.rows;
  std::vector<Cylinder> cylinders;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double diameter = run.analysis.diameters[rows[i].section];
    if (i == 0 || diameter != cylinders.back().diameter) {
      cylinders.push_back({.from = rows[i].x,
                           .to = rows[i].x,
                           .diameter = diameter,
                           .fillet = rows[i].kind == RowKind::right ? rows[i - 1].radius : 0});
    }
    cylinders.back().to = rows[i].x;
  }
  return cylinders;
}

struct Callout {
  Point target;
  std::string text;
  double x = 0;  // of the text
};

constexpr auto most_callouts =
    static_cast<std::size_t>((report::figure_width - 2 * label_pitch) / label_pitch);

// Moves the texts apart where they would overlap. False if some had to be left out.
bool spread(std::vector<Callout>& callouts) {
  const std::size_t count = callouts.size();
  if (count > most_callouts) {
    for (std::size_t i = 1; i < most_callouts; ++i)
      callouts[i] = callouts[i * (count - 1) / (most_callouts - 1)];
    callouts.resize(most_callouts);
  }
  double edge = 0;
  for (Callout& callout : callouts) edge = callout.x = std::max(callout.target.x, edge + label_pitch);
  edge = report::figure_width;
  for (auto callout = callouts.rbegin(); callout != callouts.rend(); ++callout) {
    edge = callout->x = std::min(callout->x, edge - label_pitch);
  }
  return count <= most_callouts;
}

class Drawing {
 public:
  explicit Drawing(const Study& run)
      : run_(run),
        cylinders_(cylinders_of(run)),
        thickest_(*std::max_element(run.analysis.diameters.begin(), run.analysis.diameters.end())),
        scale_(std::min((report::figure_width - 2 * side_margin) / run.shaft.length(),
                        tallest_shaft / thickest_)),
        left_((report::figure_width - scale_ * run.shaft.length()) / 2),
        axis_(10 + label_length + leader_length + scale_ * thickest_ / 2),
        below_(axis_ + scale_ * thickest_ / 2 + leader_length),
        svg_(report::figure_width, below_ + label_length + 80, "Drawing of the shaft") {}

  report::Figure finish() {
    const Shaft& shaft = run_.shaft;
    outline();
    svg_.line({left_ - 24, axis_}, {at(shaft.length()).x + 24, axis_}, {.width = 0.7, .dashes = "14 3 3 3"});
    bearing(0, run_.analysis.diameters.front(), "A");
    const Beam& beam = run_.analysis.beam;
    bearing(shaft.span, run_.analysis.diameters[beam.rows()[beam.row_at_b()].section], "B");
    const bool all_sizes = sizes();
    const bool all_positions = positions();
    const double y = below_ + label_length + 18;
    length(0, shaft.span, y, "span");
    if (shaft.length() > shaft.span) {
      length(shaft.span, shaft.length(), y, "");
      length(0, shaft.length(), y + 26, "overall");
    }
    const bool safe = run_.exact().feasible();
    svg_.text({report::figure_width / 2, y + 52},
              fmt::format("To scale, in inches. Steel, {}. {}", pounds(run_.analysis.weight),
                          safe ? "Holds its limits." : "BREAKS ITS LIMITS when analysed exactly."),
              {.anchor = Anchor::middle, .fill = safe ? colour::muted : colour::limit, .bold = !safe});
    return {"shaft", "The shaft", svg_.finish(),
            all_sizes && all_positions
                ? ""
                : "There is room for only some of the dimensions; the tables have all."};
  }

 private:
  Point at(double x, double radius = 0) const { return {left_ + scale_ * x, axis_ - scale_ * radius}; }

  // From the smaller cylinder up to the shoulder. A radius larger than the step meets the shoulder's edge.
  std::vector<Point> fillet_arc(const Cylinder& smaller, const Cylinder& larger, double radius) const {
    const bool on_left = smaller.from < larger.from;
    const double step = on_left ? larger.from : larger.to;
    const double base = smaller.diameter / 2;
    if (radius == 0) return {at(step, base)};
    const double rise = std::min(radius, larger.diameter / 2 - base);
    const double sweep = std::min(std::acos(1 - rise / radius),
                                  std::asin(std::min((smaller.to - smaller.from) / (2 * radius), 1.0)));
    constexpr int facets = 8;
    std::vector<Point> arc;
    for (int i = 0; i <= facets; ++i) {
      const double angle = sweep * i / facets;
      const double back = radius * (std::sin(sweep) - std::sin(angle));
      arc.push_back(at(on_left ? step - back : step + back, base + radius * (1 - std::cos(angle))));
    }
    return arc;
  }

  Point mirrored(Point point) const { return {point.x, 2 * axis_ - point.y}; }

  void outline() {
    std::vector<Point> edge{at(0, cylinders_.front().diameter / 2)};
    std::vector<Point> shoulders;
    for (std::size_t i = 1; i < cylinders_.size(); ++i) {
      const Cylinder& left = cylinders_[i - 1];
      const Cylinder& right = cylinders_[i];
      const bool up = left.diameter < right.diameter;
      std::vector<Point> step =
          up ? fillet_arc(left, right, right.fillet) : fillet_arc(right, left, right.fillet);
      step.push_back(shoulders.emplace_back(at(right.from, std::max(left.diameter, right.diameter) / 2)));
      if (!up) std::reverse(step.begin(), step.end());
      edge.insert(edge.end(), step.begin(), step.end());
    }
    edge.push_back(at(cylinders_.back().to, cylinders_.back().diameter / 2));
    for (std::size_t i = edge.size(); i-- > 0;) edge.push_back(mirrored(edge[i]));
    svg_.polygon(edge, {.width = 1.3, .fill = colour::steel});
    for (const Point& corner : shoulders) svg_.line(corner, mirrored(corner));
  }

  // A crossed box on each side of the journal.
  void bearing(double x, double diameter, std::string_view name) {
    const Point seat = at(x, diameter / 2);
    const double half = bearing_size / 2;
    for (const double inner : {seat.y, mirrored(seat).y}) {
      const double outer = inner + std::copysign(bearing_size, inner - axis_);
      svg_.rectangle({seat.x - half, inner}, {seat.x + half, outer}, {.fill = "white"});
      svg_.line({seat.x - half, inner}, {seat.x + half, outer});
      svg_.line({seat.x + half, inner}, {seat.x - half, outer});
    }
    svg_.text({seat.x - half - 4, mirrored(seat).y + bearing_size}, name,
              {.anchor = Anchor::end, .size = 13, .bold = true});
  }

  // Upright texts that start at the height `y`, each with a leader to its target.
  bool call_out(std::vector<Callout> callouts, double y) {
    const bool complete = spread(callouts);
    const double inward = y < axis_ ? 1 : -1;
    for (const Callout& callout : callouts) {
      const std::array<Point, 4> leader{callout.target, Point{callout.target.x, y + 20 * inward},
                                        Point{callout.x, y + 8 * inward}, Point{callout.x, y + 3 * inward}};
      svg_.polyline(leader, thin_line);
      svg_.text({callout.x + 4, y}, callout.text,
                {.anchor = y < axis_ ? Anchor::start : Anchor::end, .angle = -90});
    }
    return complete;
  }

  void double_arrow(Point from, Point to) {
    if (std::hypot(to.x - from.x, to.y - from.y) < 20) return svg_.line(from, to, thin_line);
    const Point middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    svg_.arrow(middle, from, thin_line);
    svg_.arrow(middle, to, thin_line);
  }

  bool sizes() {
    const bool with_radii = 2 * cylinders_.size() <= most_callouts;
    std::vector<Callout> callouts;
    for (std::size_t i = 0; i < cylinders_.size(); ++i) {
      const Cylinder& cylinder = cylinders_[i];
      if (with_radii && cylinder.fillet > 0) {
        const double smaller = std::min(cylinder.diameter, cylinders_[i - 1].diameter);
        callouts.push_back({at(cylinder.from, smaller / 2), fmt::format("R {:.3f}", cylinder.fillet)});
      }
      Point top = at((cylinder.from + cylinder.to) / 2, cylinder.diameter / 2);
      const double width = scale_ * (cylinder.to - cylinder.from);
      if (std::abs(top.x - at(run_.shaft.span).x) < bearing_size) top.x += width / 4;
      if (width > 10) double_arrow(top, mirrored(top));
      callouts.push_back({top, fmt::format("Ø {:.3f}", cylinder.diameter)});
    }
    return call_out(std::move(callouts), 10 + label_length) && with_radii;
  }

  bool positions() {
    std::vector<Callout> callouts;
    const auto mark = [&](double x, double diameter) {
      callouts.push_back({mirrored(at(x, diameter / 2)), fmt::format("{:.3f}", x)});
    };
    const double span = run_.shaft.span;
    for (const Cylinder& cylinder : cylinders_) {
      mark(cylinder.from, cylinder.diameter);
      if (cylinder.from < span && span < cylinder.to) mark(span, cylinder.diameter);
    }
    mark(cylinders_.back().to, cylinders_.back().diameter);
    return call_out(std::move(callouts), below_);
  }

  void length(double from, double to, double y, std::string_view name) {
    const double left = at(from).x;
    const double right = at(to).x;
    for (const double x : {left, right}) svg_.line({x, y - 12}, {x, y + 5}, thin_line);
    double_arrow({left, y}, {right, y});
    svg_.text({(left + right) / 2, y - 5},
              fmt::format("{:.3f}{}{}", to - from, name.empty() ? "" : " ", name),
              {.anchor = Anchor::middle});
  }

  const Study& run_;
  std::vector<Cylinder> cylinders_;
  double thickest_;
  double scale_;  // pixels to the inch
  double left_;
  double axis_;
  double below_;  // where the lower texts start
  report::Svg svg_;
};

}  // namespace

report::Figure draw_shaft(const Study& run) {
  return Drawing(run).finish();
}

}  // namespace rotordeck::shaft1
