// A small SVG canvas, in pixels with y downward. All text is escaped.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace rotordeck::report {

// For HTML and XML alike. Control characters, which XML forbids, become blanks.
std::string escape_markup(std::string_view text);

namespace colour {
inline constexpr std::string_view ink = "#1c2430";
inline constexpr std::string_view muted = "#66707d";
inline constexpr std::string_view grid = "#e2e6eb";
inline constexpr std::string_view steel = "#d5dce4";
inline constexpr std::string_view limit = "#c62828";
// The colour of curve `index`, from a set that colour-blind readers can tell apart.
std::string_view series(std::size_t index);
}  // namespace colour

struct Point {
  double x = 0;
  double y = 0;
};

struct Pen {
  std::string_view stroke = colour::ink;  // or "none"
  double width = 1;
  std::string_view fill = "none";
  std::string_view dashes{};  // "6 4"; a centre line is "14 3 3 3"
  double opacity = 1;
};

enum class Anchor { start, middle, end };

struct Font {
  Anchor anchor = Anchor::start;
  double size = 12;
  std::string_view fill = colour::ink;
  double angle = 0;  // degrees, clockwise
  bool bold = false;
};

class Svg {
 public:
  // `title` names the picture for screen readers.
  Svg(double width, double height, std::string_view title);

  void line(Point from, Point to, const Pen& pen = {});
  void polyline(std::span<const Point> points, const Pen& pen = {});
  void polygon(std::span<const Point> points, const Pen& pen = {});
  void rectangle(Point corner, Point opposite, const Pen& pen = {});
  void circle(Point centre, double radius, const Pen& pen = {});
  void path(std::string_view commands, const Pen& pen = {});
  void arrow(Point from, Point to, const Pen& pen = {});
  void text(Point baseline, std::string_view words, const Font& font = {});

  // A document that stands alone as a file and can be put into a page as it is.
  std::string finish() const;

 private:
  void points_element(std::string_view tag, std::span<const Point> points, const Pen& pen);
  void close_with(const Pen& pen);

  std::string text_;
};

// A finished picture. `--svg DIR` and `--out DIR` write it as NAME.svg.
struct Figure {
  std::string name;
  std::string title;
  std::string svg;
  std::string caption{};
};

inline constexpr double figure_width = 900;  // fills the page's column
inline constexpr double left_margin = 88;    // the same in every figure, so that their axes line up on a page

}  // namespace rotordeck::report
