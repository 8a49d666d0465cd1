#include "spindle/global_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "numerics/optimise.hpp"

namespace rotordeck::spindle {
namespace {

constexpr int grid_steps = 6;
constexpr int scan_steps = 30;
constexpr std::size_t regions = 5;
constexpr int most_scans = 3;
constexpr numerics::StopRule descent_stop{.tolerance = 1e-5, .most_evaluations = 200};

/// Stiffness acts by its ratio to the beam's own, so the third coordinate is the logarithm of the ratio.
using Point = std::array<double, 3>;

struct Node {
  std::array<int, 3> index;
  Point point;
  double value;
};

class GlobalSearch {
 public:
  GlobalSearch(const DesignObjective& objective, const Design& lower, const Design& upper)
      : objective_(objective),
        least_ratio_(lower[stiffness_ratio]),
        most_ratio_(upper[stiffness_ratio]),
        bounds_{{lower[0], lower[1], std::log(least_ratio_)}, {upper[0], upper[1], std::log(most_ratio_)}} {}

  Design run() {
    for (const Node& start : lowest_apart(grid())) descend(scan(start.point));
    const auto lower = [](const auto& a, const auto& b) { return a.second < b.second; };
    return design_at(std::min_element(known_.begin(), known_.end(), lower)->first);
  }

 private:
  Design design_at(const Point& point) const {
    return {point[0], point[1], std::clamp(std::exp(point[2]), least_ratio_, most_ratio_)};
  }

  /// Searches from different regions often join, and then cost nothing more.
  double value_at(const Point& point) {
    const auto [entry, fresh] = known_.try_emplace(point);
    if (fresh) entry->second = objective_(design_at(point));
    return entry->second;
  }

  /// About `steps` steps between the limits. Those of a position include the joints, where the objective has
  /// kinks.
  std::vector<double> levels(int axis, int steps) const {
    const double lower = bounds_.lower[axis], upper = bounds_.upper[axis];
    std::vector<double> corners;
    for (int joint = 1; axis != stiffness_ratio && joint * design_pitch < upper; ++joint) {
      if (joint * design_pitch > lower) corners.push_back(joint * design_pitch);
    }
    corners.push_back(upper);
    const int parts = (steps - 1) / std::ssize(corners) + 1;
    std::vector<double> all{lower};
    for (const double corner : corners) {
      const double from = all.back();
      for (int part = 1; part <= parts; ++part) all.push_back(std::lerp(from, corner, 1.0 * part / parts));
    }
    return all;
  }

  std::vector<Node> grid() {
    const std::vector<double> bearings = levels(rear_bearing_position, grid_steps - 1);
    const std::vector<double> dampers = levels(damper_position, grid_steps - 1);
    const std::vector<double> ratios = levels(stiffness_ratio, grid_steps);
    std::vector<Node> nodes;
    for (int i = 0; i < std::ssize(bearings); ++i) {
      for (int j = 0; j < std::ssize(dampers); ++j) {
        for (int k = 0; k < std::ssize(ratios); ++k) {
          const Point point{bearings[i], dampers[j], ratios[k]};
          nodes.push_back({{i, j, k}, point, value_at(point)});
        }
      }
    }
    return nodes;
  }

  /// The lowest nodes, no two of them neighbours, so that each stands for a region of its own.
  static std::vector<Node> lowest_apart(std::vector<Node> nodes) {
    std::stable_sort(nodes.begin(), nodes.end(),
                     [](const Node& a, const Node& b) { return a.value < b.value; });
    std::vector<Node> chosen;
    for (const Node& node : nodes) {
      const auto adjoins = [&](const Node& other) {
        return std::equal(node.index.begin(), node.index.end(), other.index.begin(),
                          [](int a, int b) { return std::abs(a - b) <= 1; });
      };
      if (chosen.size() < regions && std::none_of(chosen.begin(), chosen.end(), adjoins))
        chosen.push_back(node);
    }
    return chosen;
  }

  /// Moves to the lowest level of each axis in turn, which finds pits that are narrower than the grid.
  Point scan(Point best) {
    for (int round = 0; round < most_scans; ++round) {
      for (const int axis : {stiffness_ratio, rear_bearing_position, damper_position}) {
        Point trial = best;
        for (const double level : levels(axis, scan_steps)) {
          trial[axis] = level;
          if (value_at(trial) < value_at(best)) best = trial;
        }
      }
    }
    return best;
  }

  void descend(const Point& start) {
    numerics::minimise_local(
        [this](std::span<const double> x) {
          return value_at({x[0], x[1], x[2]});
        },
        bounds_, start, descent_stop, numerics::LocalMethod::subplex, 1.0 / scan_steps);
  }

  const DesignObjective& objective_;
  double least_ratio_, most_ratio_;
  numerics::Bounds bounds_;
  std::map<Point, double> known_;
};

}  // namespace

Design global_minimum(const DesignObjective& objective, const Design& lower, const Design& upper) {
  return GlobalSearch(objective, lower, upper).run();
}

}  // namespace rotordeck::spindle
