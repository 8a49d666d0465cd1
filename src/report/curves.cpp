#include "report/curves.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::report {
namespace {

constexpr double legend_row = 18;
constexpr double legend_sample = 22;
constexpr std::size_t most_markers = 4000;

Pen pen_of(const std::vector<Series>& series, std::size_t index) {
  return {.stroke = colour::series(series[index].colour.value_or(index)),
          .width = 1.6,
          .dashes = series[index].trace == Trace::dashed ? "6 4" : ""};
}

bool has_line(Trace trace) {
  return trace == Trace::line || trace == Trace::dashed || trace == Trace::line_and_markers;
}

void draw_marker(Svg& svg, Point at, Trace trace, const Pen& pen) {
  if (trace == Trace::rings) svg.circle(at, 4.5, pen);
  if (trace == Trace::markers || trace == Trace::line_and_markers || trace == Trace::stems) {
    svg.circle(at, 2.8, {.stroke = "none", .fill = pen.stroke});
  }
}

// Of the points that share half a pixel's width, keeps the first, the two extremes and the last.
std::vector<Point> thinned(const std::vector<Point>& points) {
  if (points.size() < 2000) return points;
  std::vector<Point> kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto end =
        std::find_if(first, points.end(), [&](Point p) { return std::abs(p.x - first->x) > 0.5; });
    const auto [low, high] = std::minmax_element(first, end, [](Point a, Point b) { return a.y < b.y; });
    auto last = end;
    for (const auto at : {first, std::min(low, high), std::max(low, high), end - 1}) {
      if (at != last) kept.push_back(*at);
      last = at;
    }
    first = end;
  }
  return kept;
}

// Liang and Barsky's clipping. False if none of the segment is inside.
bool clip(Point& a, Point& b, const Frame& frame) {
  const Point step{b.x - a.x, b.y - a.y};
  if (!std::isfinite(step.x) || !std::isfinite(step.y)) return false;
  double enter = 0;
  double leave = 1;
  const auto edge = [&](double outward, double room) {
    room += 0.01;
    if (outward < 0) enter = std::max(enter, room / outward);
    if (outward > 0) leave = std::min(leave, room / outward);
    return outward != 0 || room >= 0;
  };
  const bool inside = edge(-step.x, a.x - frame.left) && edge(step.x, frame.right - a.x) &&
                      edge(-step.y, a.y - frame.top) && edge(step.y, frame.bottom - a.y);
  if (!inside || enter > leave) return false;
  if (leave < 1) b = {a.x + leave * step.x, a.y + leave * step.y};
  if (enter > 0) a = {a.x + enter * step.x, a.y + enter * step.y};
  return true;
}

void draw_line(Svg& svg, const std::vector<Point>& points, const Frame& frame, const Pen& pen) {
  std::vector<Point> run;
  for (std::size_t i = 1; i < points.size(); ++i) {
    Point from = points[i - 1];
    Point to = points[i];
    if (!clip(from, to, frame)) continue;
    if (run.empty() || run.back().x != from.x || run.back().y != from.y) {
      svg.polyline(thinned(run), pen);
      run = {from};
    }
    run.push_back(to);
  }
  svg.polyline(thinned(run), pen);
}

// Where each entry of the legend starts, relative to its corner.
std::vector<std::pair<std::size_t, Point>> legend_entries(const std::vector<Series>& series, double left) {
  std::vector<std::pair<std::size_t, Point>> entries;
  Point at;
  for (std::size_t i = 0; i < series.size() && entries.size() < 40; ++i) {
    if (series[i].label.empty()) continue;
    const double width = legend_sample + 22 + text_width(series[i].label);
    if (at.x > 0 && left + at.x + width > figure_width) at = {0, at.y + legend_row};
    entries.emplace_back(i, at);
    at.x += width;
  }
  return entries;
}

}  // namespace

double text_width(std::string_view text) {
  return 6.8 * static_cast<double>(text.size());
}

void draw_series(Svg& svg, const std::vector<Series>& series, const AxisScale& x, const AxisScale& y,
                 const Frame& frame) {
  const double base = y.shows(0) ? y.pixel(0) : frame.bottom;
  for (std::size_t index = 0; index < series.size(); ++index) {
    const Series& curve = series[index];
    const Pen pen = pen_of(series, index);
    std::vector<Point> points(std::min(curve.x.size(), curve.y.size()));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = {x.pixel(curve.x[i]), y.pixel(curve.y[i])};
    if (has_line(curve.trace)) draw_line(svg, points, frame, pen);

    std::vector<Point> marked;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (x.shows(curve.x[i]) && y.shows(curve.y[i])) marked.push_back(points[i]);
    }
    for (const Point& point : marked.size() > most_markers ? thinned(marked) : marked) {
      if (curve.trace == Trace::stems) svg.line({point.x, base}, point, pen);
      draw_marker(svg, point, curve.trace, pen);
    }
  }
}

double legend_height(const std::vector<Series>& series, double left) {
  const auto entries = legend_entries(series, left);
  return entries.empty() ? 0 : entries.back().second.y + legend_row;
}

void draw_legend(Svg& svg, const std::vector<Series>& series, Point corner) {
  for (const auto& [index, offset] : legend_entries(series, corner.x)) {
    const Point at{corner.x + offset.x, corner.y + offset.y + legend_row / 2};
    const Pen pen = pen_of(series, index);
    if (has_line(series[index].trace)) svg.line(at, {at.x + legend_sample, at.y}, pen);
    draw_marker(svg, {at.x + legend_sample / 2, at.y}, series[index].trace, pen);
    svg.text({at.x + legend_sample + 6, at.y + 4}, series[index].label);
  }
}

}  // namespace rotordeck::report
