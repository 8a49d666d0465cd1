#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geared/report/report.hpp"
#include "report/table.hpp"

namespace rotordeck::geared {
namespace {

using report::Anchor;
using report::Pen;
using report::Point;
using report::Svg;
namespace colour = report::colour;

constexpr double left_margin = 150;
constexpr double right_margin = 50;
constexpr double row_height = 130;
constexpr double largest_radius = 40;  // pixels

// The distance of every position of a line from its left end.
std::vector<double> distances(const Train& train, const std::vector<LineElement>& elements) {
  std::vector<double> all = {0};
  for (const auto [part, index, station] : elements) {
    all.push_back(all.back() + (part == Part::shaft ? train.shafts[index].length : 0));
  }
  return all;
}

class Drawing {
 public:
  Drawing(const Train& train, const Topology& topology)
      : train_(train),
        topology_(topology),
        svg_(report::figure_width, row_height * topology.lines.size() + 10, "The train") {
    double largest = 0;
    for (const auto& elements : topology.lines) {
      places_.push_back(distances(train, elements));
      for (const auto [part, index, station] : elements) {
        if (part == Part::shaft) largest = std::max(largest, train.shafts[index].diameter);
        if (part == Part::disk) largest = std::max(largest, train.disks[index].diameter);
      }
    }
    align_gears();
    double right = left_;
    for (const auto& places : places_) {
      left_ = std::min(left_, places.front());
      right = std::max(right, places.back());
    }
    if (std::isnormal(right - left_))
      along_ = (report::figure_width - left_margin - right_margin) / (right - left_);
    if (std::isnormal(largest)) across_ = 2 * largest_radius / largest;
  }

  std::string finish() {
    for (std::size_t m = 0; m < train_.meshes.size(); ++m) draw_mesh(m);
    for (std::size_t line = 0; line < topology_.lines.size(); ++line) draw_line(line);
    return svg_.finish();
  }

 private:
  // Shifts each line to the first mesh that joins it to one already placed.
  void align_gears() {
    std::vector<bool> placed(places_.size());
    std::vector<std::size_t> pending = {0};
    placed[0] = true;
    while (!pending.empty()) {
      const std::size_t line = pending.back();
      pending.pop_back();
      for (const auto [part, m, station] : topology_.lines[line]) {
        if (part != Part::mesh) continue;
        const std::size_t own = train_.meshes[m].sides[0].line == static_cast<int>(line + 1) ? 0 : 1;
        const std::size_t mate = train_.meshes[m].sides[1 - own].line - 1;
        if (placed[mate]) continue;
        const auto& gears = topology_.gear_positions[m];
        const double shift = places_[line][gears[own]] - places_[mate][gears[1 - own]];
        for (double& place : places_[mate]) place += shift;
        placed[mate] = true;
        pending.push_back(mate);
      }
    }
  }

  Point at(std::size_t line, std::size_t position) const {
    return {left_margin + along_ * (places_[line][position] - left_), row_height * (line + 0.5) + 5};
  }

  void draw_mesh(std::size_t m) {
    const auto& [driver, driven] = train_.meshes[m].sides;
    const Point from = at(driver.line - 1, topology_.gear_positions[m][0]);
    const Point to = at(driven.line - 1, topology_.gear_positions[m][1]);
    const std::string_view ink = colour::series(1);
    svg_.line(from, to, {.stroke = ink, .width = 3});
    const double y = from.y + std::copysign(row_height / 2, to.y - from.y);
    const double x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
    const bool room_on_right = x < report::figure_width - 220;
    svg_.circle({x, y}, 5, {.stroke = ink, .width = 2, .fill = "white"});
    svg_.text({x + (room_on_right ? 12 : -12), y + 4},
              fmt::format("mesh {}: {} teeth drive {}", m + 1, train_.gear_of(driver).teeth,
                          train_.gear_of(driven).teeth),
              {.anchor = room_on_right ? Anchor::start : Anchor::end, .fill = ink});
  }

  void draw_line(std::size_t line) {
    const std::vector<LineElement>& elements = topology_.lines[line];
    const Point start = at(line, 0);
    svg_.text({10, start.y - 4}, fmt::format("line {}", line + 1), {.bold = true});
    svg_.text({10, start.y + 13}, report::readable(train_.lines[line].rpm) + " rpm", {.fill = colour::muted});
    for (const Part layer : {Part::shaft, Part::disk, Part::bearing}) {
      for (std::size_t p = 0; p < elements.size(); ++p) {
        if (elements[p].part == layer) draw_element(elements[p], at(line, p), at(line, p + 1));
      }
    }
    svg_.line({start.x - 16, start.y}, {at(line, elements.size()).x + 16, start.y},
              {.stroke = colour::muted, .width = 0.7, .dashes = "14 3 3 3"});
    // Each node is labelled with the last station that it has, where there is room.
    double free_from = 0;
    for (std::size_t p = 0; p <= elements.size(); ++p) {
      const Point node = at(line, p);
      if ((p < elements.size() && elements[p].part != Part::shaft) || node.x < free_from) continue;
      svg_.text({node.x + 9, node.y - largest_radius + 6}, std::to_string(topology_.station(line, p)),
                {.size = 11, .fill = colour::muted});
      free_from = node.x + 24;
    }
  }

  void draw_element(const LineElement& element, Point left, Point right) {
    const auto radius = [&](double diameter, double least) {
      return std::max(across_ * diameter / 2, least);
    };
    if (element.part == Part::shaft) {
      const double r = radius(train_.shafts[element.index].diameter, 1.5);
      svg_.rectangle({left.x, left.y - r}, {right.x, right.y + r}, {.fill = colour::steel});
    } else if (element.part == Part::disk) {
      const double r = radius(train_.disks[element.index].diameter, 6);
      svg_.rectangle({left.x - 5, left.y - r}, {left.x + 5, left.y + r}, {.fill = colour::series(0)});
    } else {
      const std::array<Point, 3> triangle = {
          {{left.x, left.y + 4}, {left.x - 11, left.y + 26}, {left.x + 11, left.y + 26}}};
      svg_.polygon(triangle, Pen{.fill = "white"});
    }
  }

  const Train& train_;
  const Topology& topology_;
  Svg svg_;
  std::vector<std::vector<double>> places_;  // inches to the right, by line and position
  double left_ = 0;
  double along_ = 0;  // pixels per inch
  double across_ = 0;
};

}  // namespace

report::Figure draw_train(const Train& train, const Topology& topology) {
  return {
      "train", "The train", Drawing(train, topology).finish(),
      "Bars are disks and triangles bearings; the grey numbers are stations. Lengths and diameters each have "
      "a scale of their own, and the lines are drawn one below another whatever the mesh angles."};
}

}  // namespace rotordeck::geared
