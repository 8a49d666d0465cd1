#include "rotor/report/train_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "rotor/report/analysis_report.hpp"

namespace rotordeck::rotor {
namespace {

using report::Pen;
using report::Point;
namespace colour = report::colour;

// In pixels.
constexpr double row_height = 150;
constexpr double heading_height = 44;
constexpr double largest_swing = 52;
constexpr double thickest_shaft = 20;  // as a radius
constexpr double largest_disk = 46;
constexpr int most_drawn_orbits = 40;  // on one shaft
constexpr int most_node_numbers = 40;

class TrainPainter {
 public:
  TrainPainter(const Run& run, const std::string& title)
      : rotor_(run.model.rotor),
        system_(run.system),
        svg_(report::figure_width, heading_height + row_height * static_cast<double>(system_.shafts.size()),
             title) {
    svg_.text({report::left_margin, 20}, title, {.size = 14, .bold = true});
    place_nodes();
  }

  // `faint` leaves the train as the background of a mode.
  void machine(bool faint) {
    opacity_ = faint ? 0.3 : 1;
    for (int i = 0; i < std::ssize(system_.shafts); ++i) {
      const Point start = at(system_.shafts[i].node);
      svg_.line({start.x - 14, start.y}, {at(end_of(i) - 1).x + 14, start.y},
                {.stroke = colour::muted, .width = 0.7, .dashes = "14 3 3 3"});
      svg_.text({8, start.y - row_height / 2 + 12},
                fmt::format("{}, speed ratio {:.5g}", shaft_name(rotor_, i), system_.shafts[i].speed_ratio),
                {.size = 11, .fill = colour::muted});
    }
    elements();
    for (const Coupling& coupling : rotor_.couplings) spring(given(coupling.node), given(coupling.node + 1));
    disks(!faint);
    for (const Bearing& bearing : rotor_.bearings) support(bearing);
    for (const GearMesh& mesh : rotor_.meshes) gears(mesh, !faint);
    const int nodes = static_cast<int>(system_.mesh_nodes.size());
    for (int node = 0; node < nodes; node += 1 + nodes / most_node_numbers) {
      svg_.text({given(node).x, given(node).y + row_height / 2 - 12}, std::to_string(node),
                {.anchor = report::Anchor::middle, .size = 10, .fill = colour::muted});
    }
  }

  // Each motion is drawn in proportion to the root of its share of the energy.
  void mode(const DampedMode& mode) {
    constexpr double least_share = 1e-4;  // it would be half a pixel high
    constexpr std::string_view words[] = {"orbits", "twist", "axial motion"};
    double legend = report::left_margin;
    for (const Motion motion : {Motion::lateral, Motion::torsional, Motion::axial}) {
      const int index = static_cast<int>(motion);
      const double share = mode.energy_share[index];
      const auto own = [&](const Orbit& orbit) {
        return motion == Motion::torsional ? orbit.theta : orbit.z;
      };
      double largest = 0;
      for (const Orbit& orbit : mode.orbits)
        largest = std::max(largest, motion == Motion::lateral ? orbit.major() : std::abs(own(orbit)));
      if (share < least_share || largest == 0) continue;
      const double scale = largest_swing * std::sqrt(share / std::ranges::max(mode.energy_share)) / largest;
      const Pen pen{.stroke = colour::series(index), .width = 2};
      svg_.line({legend, 34}, {legend + 20, 34}, pen);
      svg_.text({legend + 26, 38}, fmt::format("{}, {:.3g} % of the energy", words[index], 100 * share),
                {.size = 11});
      legend += 240;
      for (int shaft = 0; shaft < std::ssize(system_.shafts); ++shaft) {
        if (motion == Motion::lateral) {
          orbits(mode, shaft, scale, pen);
          continue;
        }
        std::vector<Point> curve;
        for (int node = system_.shafts[shaft].node; node < end_of(shaft); ++node)
          curve.push_back({at(node).x, at(node).y - scale * own(mode.orbits[node]).real()});
        svg_.polyline(curve, pen);
        if (curve.size() == 1) svg_.circle(curve[0], 2, pen);
        curve.insert(curve.end(), {at(end_of(shaft) - 1), at(system_.shafts[shaft].node)});
        svg_.polygon(curve, {.stroke = "none", .fill = pen.stroke, .opacity = 0.15});
      }
    }
  }

  std::string finish() const { return svg_.finish(); }

 private:
  int end_of(int shaft) const {
    return shaft + 1 < std::ssize(system_.shafts) ? system_.shafts[shaft + 1].node : system_.nodes();
  }
  Point at(int node) const {
    return {x_[node], heading_height + row_height * (shaft_of(system_.shafts, node) + 0.5)};
  }
  Point given(int node) const { return at(system_.mesh_nodes[node]); }
  Pen outline(std::string_view fill = "none") const {
    return {.width = 0.9, .fill = fill, .opacity = opacity_};
  }

  // A coupling without length is given some. A shaft with no z of its own is moved to meet its gear or
  // bearing.
  void place_nodes() {
    std::vector<std::pair<int, int>> joints;
    for (const GearMesh& mesh : rotor_.meshes) joints.emplace_back(std::minmax(mesh.driver, mesh.driven));
    for (const Bearing& bearing : rotor_.bearings) {
      if (bearing.to_node) joints.emplace_back(std::minmax(bearing.node, *bearing.to_node));
    }
    x_.resize(system_.nodes());
    const double usual_length = system_.mean_span_length();
    for (int i = 0; i < std::ssize(system_.shafts); ++i) {
      const int first = system_.shafts[i].node;
      x_[first] = system_.shafts[i].z;
      for (int node = first; node + 1 < end_of(i); ++node)
        x_[node + 1] =
            x_[node] + (system_.spans[node].length > 0 ? system_.spans[node].length : usual_length);
      const auto joint = std::ranges::find_if(joints, [&](const auto& nodes) {
        return shaft_of(rotor_.shafts, nodes.first) < i && shaft_of(rotor_.shafts, nodes.second) == i;
      });
      if (joint == joints.end() || x_[first] != 0) continue;
      const double shift = x_[system_.mesh_nodes[joint->first]] - x_[system_.mesh_nodes[joint->second]];
      for (int node = first; node < end_of(i); ++node) x_[node] += shift;
    }
    const auto [low, high] = std::ranges::minmax(x_);
    const double width = report::figure_width - report::left_margin - 60;
    for (double& x : x_) x = report::left_margin + width * (high > low ? (x - low) / (high - low) : 0.5);
    double widest = 0;
    for (const Element& element : rotor_.elements)
      widest = std::max({widest, element.outer_at(0), element.outer_at(1)});
    radius_per_diameter_ = widest > 0 ? thickest_shaft / widest : 0;
  }

  void elements() {
    for (const Element& element : rotor_.elements) {
      const Point left = given(element.node);
      const Point right = given(element.node + 1);
      // Hundreds of outlines would merge into a black bar.
      const Pen metal{.stroke = right.x - left.x < 5 ? colour::steel : colour::muted,
                      .width = 0.8,
                      .fill = colour::steel,
                      .opacity = opacity_};
      const auto band = [&](double left_from, double right_from, double left_to, double right_to) {
        const auto point = [&](Point on, double diameter) {
          return Point{on.x, on.y + diameter * radius_per_diameter_};
        };
        svg_.polygon(std::array{point(left, left_from), point(right, right_from), point(right, right_to),
                                point(left, left_to)},
                     metal);
      };
      const double outer[] = {element.outer_at(0), element.outer_at(1)};
      if (element.inner_at(0.5) == 0) {
        band(-outer[0], -outer[1], outer[0], outer[1]);
        continue;
      }
      for (const double side : {-1, 1})
        band(side * element.inner_at(0), side * element.inner_at(1), side * outer[0], side * outer[1]);
    }
  }

  void spring(Point from, Point to) {
    constexpr int turns = 8;
    std::vector<Point> points{from};
    for (int i = 0; i <= turns; ++i) {
      const double swing = i == 0 || i == turns ? 0 : i % 2 == 0 ? 7 : -7;
      points.push_back({std::lerp(from.x, to.x, 0.2 + 0.6 * i / turns), from.y + swing});
    }
    points.push_back(to);
    svg_.polyline(points, {.width = 1.3, .opacity = opacity_});
  }

  // The radius of a disk of one thickness grows as the fourth root of its inertia.
  void disks(bool named) {
    double most = 0;
    for (const Disk& disk : rotor_.disks) most = std::max(most, disk.polar_inertia);
    bool raised = false;
    for (const Disk& disk : rotor_.disks) {
      const Point centre = given(disk.node);
      const double radius =
          std::lerp(thickest_shaft, largest_disk, most > 0 ? std::pow(disk.polar_inertia / most, 0.25) : 0.2);
      svg_.rectangle({centre.x - 4, centre.y - radius}, {centre.x + 4, centre.y + radius},
                     outline("#97a3b1"));
      if (!named || disk.name.empty()) continue;
      svg_.text({centre.x, centre.y - radius - (raised ? 16 : 5)}, disk.name,
                {.anchor = report::Anchor::middle, .size = 11});
      raised = !raised;
    }
  }

  void support(const Bearing& bearing) {
    const Point centre = given(bearing.node);
    const double top = centre.y + thickest_shaft;
    svg_.line(centre, {centre.x, top}, outline());
    if (bearing.to_node) {
      svg_.line(centre, given(*bearing.to_node), {.width = 1.2, .dashes = "5 3", .opacity = opacity_});
      svg_.circle({centre.x, top + 6}, 6, outline("#fff"));
    } else if (bearing.seal) {
      svg_.rectangle({centre.x - 5, top}, {centre.x + 5, top + 10}, outline("#fff"));
    } else {
      svg_.polygon(
          std::array<Point, 3>{{{centre.x, top}, {centre.x - 8, top + 14}, {centre.x + 8, top + 14}}},
          outline("#fff"));
    }
  }

  void gears(const GearMesh& mesh, bool named) {
    const Point from = given(mesh.driver);
    const Point to = given(mesh.driven);
    const Pen pen{.stroke = colour::series(3), .width = 2, .opacity = opacity_};
    svg_.arrow(from, to, pen);
    svg_.circle(from, 2.5, pen);
    if (!named) return;
    svg_.text({to.x + 12, to.y + (to.y > from.y ? -0.5 : 0.5) * row_height + 4},
              fmt::format("{} {:g} : {:g}", mesh.name.empty() ? "gears" : mesh.name, mesh.driver_teeth,
                          mesh.driven_teeth),
              {.size = 11, .fill = pen.stroke});
  }

  // y is upward, and x points obliquely out of the page.
  void orbits(const DampedMode& mode, int shaft, double scale, const Pen& pen) {
    constexpr int steps = 24;
    const auto seen = [&](int node, int step) {
      const Complex turn = std::polar(scale, 2 * std::numbers::pi * step / steps);
      const double x = (mode.orbits[node].x * turn).real();
      return Point{at(node).x - 0.4 * x, at(node).y + 0.45 * x - 0.89 * (mode.orbits[node].y * turn).real()};
    };
    const int first = system_.shafts[shaft].node;
    const Pen thin{.stroke = pen.stroke, .width = 0.8, .opacity = 0.7};
    std::vector<Point> line;
    for (int node = first; node < end_of(shaft); ++node) {
      line.push_back(seen(node, 0));
      if ((node - first) % (1 + (end_of(shaft) - first) / most_drawn_orbits) != 0) continue;
      // The gap at the end of the turn shows the sense of the whirl.
      std::vector<Point> orbit{at(node)};
      for (int step = 0; step < steps - 1; ++step) orbit.push_back(seen(node, step));
      svg_.polyline(orbit, thin);
    }
    svg_.polyline(line, pen);
  }

  const Rotor& rotor_;
  const System& system_;
  report::Svg svg_;
  std::vector<double> x_;  // of each node of the mesh
  double radius_per_diameter_ = 0;
  double opacity_ = 1;
};

}  // namespace

report::Figure draw_train(const Run& run) {
  const std::string title = "The train";
  TrainPainter painter(run, title);
  painter.machine(false);
  return {.name = "section",
          .title = title,
          .svg = painter.finish(),
          .caption =
              "The numbers are nodes. Diameters are not to the scale of the lengths, and a larger disk has "
              "more polar inertia. An arrow runs from the driving to the driven gear."};
}

report::Figure draw_train_mode(const Run& run, const DampedMode& mode, std::string name, std::string title) {
  TrainPainter painter(run, title);
  painter.machine(true);
  painter.mode(mode);
  return {.name = std::move(name),
          .title = std::move(title),
          .svg = painter.finish(),
          .caption = mode.bends() ? "The heavy lines show one instant, at which each orbit starts. In the "
                                    "orbits y is upward, and x points out of the page."
                                  : ""};
}

}  // namespace rotordeck::rotor
