#include "report/shaft_sketch.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "report/curves.hpp"
#include "report/table.hpp"

namespace rotordeck::report {
namespace {

constexpr double half_height = 84;  // of the room for shaft, discs and curves

class SketchPainter {
 public:
  SketchPainter(Svg& svg, const ShaftSketch& sketch, const AxisScale& x, double centre, double scale)
      : svg_(svg), sketch_(sketch), x_(x), centre_(centre), scale_(scale) {}

  void segments() const {
    // Hundreds of outlines would merge into a black bar.
    const Pen metal{sketch_.segments.size() > 150 ? colour::steel : colour::muted, 0.8, colour::steel};
    for (const auto& segment : sketch_.segments) {
      const double from = x_.pixel(segment.from);
      const double to = x_.pixel(segment.to);
      const double outer = scale_ * segment.diameter / 2;
      const double inner = scale_ * segment.bore / 2;
      if (inner <= 0) svg_.rectangle({from, centre_ - outer}, {to, centre_ + outer}, metal);
      for (int side = -1; inner > 0 && side <= 1; side += 2) {
        svg_.rectangle({from, centre_ + side * inner}, {to, centre_ + side * outer}, metal);
      }
    }
  }

  void fitting(const ShaftSketch::Fitting& fitting) {
    const double at = x_.pixel(fitting.at);
    const double radius = radius_at(fitting.at);
    const double below = centre_ + radius;
    const Pen solid{colour::ink, 1, "#fff"};
    switch (fitting.kind) {
      case ShaftSketch::Kind::bearing:
        svg_.polygon(std::array<Point, 3>{{{at, below}, {at - 8, below + 14}, {at + 8, below + 14}}}, solid);
        svg_.line({at - 12, below + 14}, {at + 12, below + 14}, {colour::ink, 2});
        label({at, below + 28}, fitting.label, 1);
        break;
      case ShaftSketch::Kind::damper:
        svg_.rectangle({at - 6, centre_ - radius - 20}, {at + 6, centre_ - radius - 8}, solid);
        svg_.line({at, centre_ - radius}, {at, centre_ - radius - 14});
        svg_.line({at - 4, centre_ - radius - 14}, {at + 4, centre_ - radius - 14}, {colour::ink, 2});
        label({at, centre_ - radius - 25}, fitting.label, -1);
        break;
      case ShaftSketch::Kind::disc: {
        const double rim = std::max(radius + (fitting.diameter > 0 ? 3 : 16), scale_ * fitting.diameter / 2);
        svg_.rectangle({at - 4, centre_ - rim}, {at + 4, centre_ + rim},
                       {colour::ink, 0.8, "#97a3b1", "", 0.8});
        label({at, centre_ - rim - 5}, fitting.label, -1);
        break;
      }
      case ShaftSketch::Kind::force:
        svg_.arrow({at, centre_ - radius - 26}, {at, centre_ - radius}, {colour::limit, 1.5});
        label({at, centre_ - radius - 31}, fitting.label, -1);
        break;
    }
  }

 private:
  double radius_at(double position) const {
    double diameter = 0;
    for (const auto& segment : sketch_.segments) {
      if (segment.from <= position && position <= segment.to) diameter = std::max(diameter, segment.diameter);
    }
    return scale_ * diameter / 2;
  }

  // Moves one row outward if its place is taken, and is left out if that is taken too.
  void label(Point at, std::string_view text, int outward) {
    const double half = text_width(text) / 2;
    for (int row = 0; row < 2 && !text.empty(); ++row, at.y += 12 * outward) {
      const auto overlaps = [&](const Frame& other) {
        return at.x + half > other.left && at.x - half < other.right && std::abs(at.y - other.top) < 11;
      };
      if (std::any_of(labels_.begin(), labels_.end(), overlaps)) continue;
      labels_.push_back({at.x - half, at.x + half, at.y, at.y});
      svg_.text(at, text, {Anchor::middle, 11});
      return;
    }
  }

  Svg& svg_;
  const ShaftSketch& sketch_;
  const AxisScale& x_;
  double centre_;
  double scale_;  // pixels for a unit of diameter
  std::vector<Frame> labels_;
};

// How much the diameters are stretched: 1 unless the shaft would be a hairline or would not fit.
double stretch_of(const ShaftSketch& sketch, double true_scale) {
  double shaft = 0;
  for (const auto& segment : sketch.segments) shaft = std::max(shaft, segment.diameter * true_scale);
  double widest = shaft;
  for (const auto& fitting : sketch.fittings) widest = std::max(widest, fitting.diameter * true_scale);
  if (!(shaft > 0) || !std::isfinite(widest)) return 1;
  const double most = std::min(2 * half_height / widest, 1.5 * half_height / shaft);
  const double wanted = std::min(shaft < 6 ? 12 / shaft : 1, most);
  const double power = std::pow(10.0, std::floor(std::log10(wanted)));
  return std::isnormal(power) ? std::floor(wanted / power) * power : 1;
}

}  // namespace

Figure draw(const ShaftSketch& sketch) {
  const double top = 50 + legend_height(sketch.curves, left_margin);
  const Frame frame{left_margin, figure_width - 50, top, top + 2 * half_height};
  const double centre = top + half_height;
  const double ruler = frame.bottom + 22;

  Extent length;
  for (const auto& segment : sketch.segments) {
    length.include(segment.from);
    length.include(segment.to);
  }
  Extent swing;
  for (const Series& curve : sketch.curves) {
    for (const double value : curve.y) {
      swing.include(value);
      swing.include(-value);
    }
  }
  const AxisScale x({}, length, frame.left, frame.right, false);
  const AxisScale y({}, swing, frame.bottom, frame.top, false);
  const double true_scale = (frame.right - frame.left) / (length.high - length.low);
  const double stretch = stretch_of(sketch, true_scale);

  Svg svg(figure_width, ruler + 42, sketch.title);
  svg.text({left_margin, 20}, sketch.title, {.size = 14, .bold = true});
  draw_legend(svg, sketch.curves, {left_margin, 28});
  SketchPainter painter(svg, sketch, x, centre, true_scale * stretch);
  painter.segments();
  svg.line({frame.left - 16, centre}, {frame.right + 16, centre}, {colour::muted, 0.7, "none", "14 3 3 3"});
  for (std::size_t i = 0; i < std::min<std::size_t>(sketch.fittings.size(), 2000); ++i) {
    painter.fitting(sketch.fittings[i]);
  }
  draw_series(svg, sketch.curves, x, y, frame);

  svg.line({frame.left, ruler}, {frame.right, ruler}, {colour::muted});
  for (const auto& tick : x.ticks()) {
    svg.line({x.pixel(tick.value), ruler}, {x.pixel(tick.value), ruler + 4}, {colour::muted});
    svg.text({x.pixel(tick.value), ruler + 17}, tick.label, {Anchor::middle, 11, colour::muted});
  }
  svg.text({(frame.left + frame.right) / 2, ruler + 35}, sketch.axis_label, {Anchor::middle});
  svg.text({frame.right, ruler + 35}, stretch == 1 ? "to scale" : "diameters \u00d7 " + readable(stretch, 2),
           {Anchor::end, 11, colour::muted});
  return {sketch.name, sketch.title, svg.finish(), sketch.caption};
}

}  // namespace rotordeck::report
