#include "report/plot.hpp"

#include <algorithm>
#include <cmath>

#include "report/axis_scale.hpp"
#include "report/curves.hpp"

namespace rotordeck::report {
namespace {

constexpr double right_margin = 30;
constexpr double title_height = 30;
constexpr double bottom_margin = 46;
constexpr double square_side = 380;

std::pair<Extent, Extent> extents(const Plot& plot) {
  Extent x{plot.x.logarithmic};
  Extent y{plot.y.logarithmic};
  for (const Series& series : plot.series) {
    for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
      x.include(series.x[i]);
      if (series.x[i] < plot.x.low.value_or(series.x[i]) || series.x[i] > plot.x.high.value_or(series.x[i]))
        continue;
      y.include(series.y[i]);
    }
    if (series.trace == Trace::stems) y.include(0);
  }
  // A limit must not lie on the frame, where it would not be seen.
  for (const Mark& mark : plot.y_marks) {
    y.include(mark.at);
    if (mark.limit) y.include(mark.at * 1.08);
  }
  if (plot.equal_scales && x.low <= x.high && y.low <= y.high) {
    const double half = 0.55 * std::max(x.high - x.low, y.high - y.low);
    for (Extent* extent : {&x, &y}) {
      const double middle = (extent->low + extent->high) / 2;
      *extent = {false, middle - half, middle + half};
    }
  }
  return {x, y};
}

void draw_axes(Svg& svg, const Plot& plot, const AxisScale& x, const AxisScale& y, const Frame& frame) {
  const auto grid = [](const AxisScale::Tick& tick) {
    return Pen{.stroke = tick.value == 0 ? "#aab2bc" : colour::grid, .width = tick.label.empty() ? 0.5 : 1};
  };
  for (const auto& tick : x.ticks()) {
    const double at = x.pixel(tick.value);
    svg.line({at, frame.top}, {at, frame.bottom}, grid(tick));
    svg.text({at, frame.bottom + 16}, tick.label, {Anchor::middle, 11, colour::muted});
  }
  for (const auto& tick : y.ticks()) {
    const double at = y.pixel(tick.value);
    svg.line({frame.left, at}, {frame.right, at}, grid(tick));
    svg.text({frame.left - 6, at + 4}, tick.label, {Anchor::end, 11, colour::muted});
  }
  svg.rectangle({frame.left, frame.top}, {frame.right, frame.bottom}, {colour::muted});
  svg.text({(frame.left + frame.right) / 2, frame.bottom + 36}, plot.x.label, {Anchor::middle});
  svg.text({frame.left - 70, (frame.top + frame.bottom) / 2}, plot.y.label,
           {.anchor = Anchor::middle, .angle = -90});
}

void draw_bands(Svg& svg, const Plot& plot, const AxisScale& x, const Frame& frame) {
  for (const Band& band : plot.bands) {
    const double from = std::clamp(x.pixel(band.from), frame.left, frame.right);
    const double to = std::clamp(x.pixel(band.to), frame.left, frame.right);
    if (!(std::abs(to - from) > 0)) continue;
    svg.rectangle({from, frame.top}, {to, frame.bottom}, {.stroke = "none", .fill = "#e9f2e6"});
    svg.text({(from + to) / 2, frame.bottom - 6}, band.label, {Anchor::middle, 11, "#3d6b35"});
  }
}

// Words to the right of a point, or to its left where they would leave the frame.
void draw_beside(Svg& svg, Point at, std::string_view text, std::string_view fill, const Frame& frame) {
  const bool flip = at.x + text_width(text) > frame.right;
  svg.text({at.x + (flip ? -5 : 5), std::max(at.y, frame.top + 13)}, text,
           {flip ? Anchor::end : Anchor::start, 11, fill});
}

void draw_marks(Svg& svg, const Plot& plot, const AxisScale& x, const AxisScale& y, const Frame& frame) {
  const auto pen = [](const Mark& mark) {
    return Pen{.stroke = mark.limit ? colour::limit : colour::muted, .dashes = mark.limit ? "8 4" : "3 3"};
  };
  double taken = -1e9;  // how far right the labels of the first row reach
  int row = 0;
  for (const Mark& mark : plot.x_marks) {
    if (!x.shows(mark.at)) continue;
    const double at = x.pixel(mark.at);
    svg.line({at, frame.top}, {at, frame.bottom}, pen(mark));
    row = at < taken ? (row + 1) % 4 : 0;
    if (row == 0) taken = at + text_width(mark.label);
    draw_beside(svg, {at, frame.top + 13 * (row + 1)}, mark.label, pen(mark).stroke, frame);
  }
  for (const Mark& mark : plot.y_marks) {
    if (!y.shows(mark.at)) continue;
    const double at = y.pixel(mark.at);
    svg.line({frame.left, at}, {frame.right, at}, pen(mark));
    draw_beside(svg, {frame.right, at - 5}, mark.label, pen(mark).stroke, frame);
  }
  for (const Label& label : plot.labels) {
    if (!x.shows(label.at.x) || !y.shows(label.at.y)) continue;
    draw_beside(svg, {x.pixel(label.at.x), y.pixel(label.at.y) - 6}, label.text, colour::ink, frame);
  }
}

}  // namespace

Figure draw(const Plot& plot) {
  const double top = title_height + legend_height(plot.series, left_margin) + 4;
  const double inner = plot.equal_scales ? square_side : plot.height - title_height - bottom_margin;
  const Frame frame{left_margin, plot.equal_scales ? left_margin + inner : figure_width - right_margin, top,
                    top + inner};
  const auto [x_extent, y_extent] = extents(plot);
  const bool only_lines = std::all_of(plot.series.begin(), plot.series.end(), [](const Series& series) {
    return series.trace == Trace::line || series.trace == Trace::dashed;
  });
  const AxisScale x(plot.x, x_extent, frame.left, frame.right, !only_lines && !plot.equal_scales);
  const AxisScale y(plot.y, y_extent, frame.bottom, frame.top, !plot.equal_scales);

  Svg svg(figure_width, frame.bottom + bottom_margin, plot.title);
  svg.text({left_margin, 20}, plot.title, {.size = 14, .bold = true});
  draw_legend(svg, plot.series, {left_margin, title_height - 2});
  draw_bands(svg, plot, x, frame);
  draw_axes(svg, plot, x, y, frame);
  draw_series(svg, plot.series, x, y, frame);
  draw_marks(svg, plot, x, y, frame);
  return {plot.name, plot.title, svg.finish(), plot.caption};
}

}  // namespace rotordeck::report
