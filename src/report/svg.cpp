#include "report/svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/text/encoding.hpp"

namespace rotordeck::report {
namespace {

// A point that cannot be drawn goes far off the canvas instead of making the document invalid.
std::string pixels(double value) {
  constexpr double far = 1e6;
  const double rounded = std::round((std::isnan(value) ? -far : std::clamp(value, -far, far)) * 100) / 100;
  return fmt::format("{}", rounded == 0 ? 0 : rounded);
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string safe;
  safe.reserve(text.size());
  for (const char c : formats::valid_utf8(text)) {
    switch (c) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      case '\'':
        safe += "&#39;";
        break;
      default:
        safe += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return safe;
}

std::string_view colour::series(std::size_t index) {
  // Okabe and Ito's set, without its yellow, and two darker ones.
  static constexpr std::array<std::string_view, 8> palette = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                              "#e69f00", "#56b4e9", "#5d3a9b", "#333333"};
  return palette[index % palette.size()];
}

Svg::Svg(double width, double height, std::string_view title)
    : text_(fmt::format("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
                        "height=\"{1}\" role=\"img\" font-family=\"system-ui,sans-serif\" "
                        "stroke-linejoin=\"round\">\n<title>{2}</title>\n"
                        "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n",
                        pixels(width), pixels(height), escape_markup(title))) {}

void Svg::close_with(const Pen& pen) {
  text_ += fmt::format(R"( fill="{}" stroke="{}")", pen.fill, pen.stroke);
  if (pen.width != 1) text_ += fmt::format(R"( stroke-width="{}")", pixels(pen.width));
  if (!pen.dashes.empty()) text_ += fmt::format(R"( stroke-dasharray="{}")", pen.dashes);
  if (pen.opacity != 1) text_ += fmt::format(R"( opacity="{}")", pixels(pen.opacity));
  text_ += "/>\n";
}

void Svg::line(Point from, Point to, const Pen& pen) {
  text_ += fmt::format(R"(<line x1="{}" y1="{}" x2="{}" y2="{}")", pixels(from.x), pixels(from.y),
                       pixels(to.x), pixels(to.y));
  close_with(pen);
}

void Svg::points_element(std::string_view tag, std::span<const Point> points, const Pen& pen) {
  if (points.empty()) return;
  text_ += fmt::format("<{} points=\"", tag);
  for (const Point& point : points) text_ += pixels(point.x) + ',' + pixels(point.y) + ' ';
  text_.back() = '"';
  close_with(pen);
}

void Svg::polyline(std::span<const Point> points, const Pen& pen) {
  points_element("polyline", points, pen);
}

void Svg::polygon(std::span<const Point> points, const Pen& pen) {
  points_element("polygon", points, pen);
}

void Svg::rectangle(Point corner, Point opposite, const Pen& pen) {
  text_ += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}")",
                       pixels(std::min(corner.x, opposite.x)), pixels(std::min(corner.y, opposite.y)),
                       pixels(std::abs(opposite.x - corner.x)), pixels(std::abs(opposite.y - corner.y)));
  close_with(pen);
}

void Svg::circle(Point centre, double radius, const Pen& pen) {
  text_ += fmt::format(R"(<circle cx="{}" cy="{}" r="{}")", pixels(centre.x), pixels(centre.y),
                       pixels(std::abs(radius)));
  close_with(pen);
}

void Svg::path(std::string_view commands, const Pen& pen) {
  text_ += fmt::format(R"(<path d="{}")", escape_markup(commands));
  close_with(pen);
}

void Svg::arrow(Point from, Point to, const Pen& pen) {
  const double length = std::hypot(to.x - from.x, to.y - from.y);
  if (!(length > 0)) return;
  const double barb = std::min(length, 6 + 2 * pen.width);
  const Point along{(to.x - from.x) / length * barb, (to.y - from.y) / length * barb};
  const Point base{to.x - along.x, to.y - along.y};
  line(from, base, pen);
  const std::array<Point, 3> tip = {to, Point{base.x - along.y / 3, base.y + along.x / 3},
                                    Point{base.x + along.y / 3, base.y - along.x / 3}};
  polygon(tip, {.stroke = "none", .fill = pen.stroke, .opacity = pen.opacity});
}

void Svg::text(Point baseline, std::string_view words, const Font& font) {
  if (words.empty()) return;
  const std::string x = pixels(baseline.x);
  const std::string y = pixels(baseline.y);
  text_ += fmt::format(R"(<text x="{}" y="{}" font-size="{}" fill="{}")", x, y, pixels(font.size), font.fill);
  if (font.anchor == Anchor::middle) text_ += R"( text-anchor="middle")";
  if (font.anchor == Anchor::end) text_ += R"( text-anchor="end")";
  if (font.bold) text_ += R"( font-weight="600")";
  if (font.angle != 0) text_ += fmt::format(" transform=\"rotate({} {} {})\"", pixels(font.angle), x, y);
  text_ += '>' + escape_markup(words) + "</text>\n";
}

std::string Svg::finish() const {
  return text_ + "</svg>\n";
}

}  // namespace rotordeck::report
