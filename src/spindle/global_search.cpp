#include "spindle/global_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "numerics/optimise.hpp"

namespace rotordeck::spindle {
namespace {

constexpr int grid_steps = 6;
constexpr int scan_steps = 30;
constexpr std::size_t start_count = 5;
constexpr int most_rounds = 3;
constexpr numerics::StopRule descent_stop{.tolerance = 1e-5, .most_evaluations = 200};

// Up to ratios of about 1000, the basin of a minimum is about a tenth of its ratio wide, whatever the limits.
constexpr double basin_width = 0.1;
constexpr std::size_t valley_count = 3;
constexpr int most_ratio_steps = 300;
constexpr double worthwhile_gain = 1e-6;  // relative

// Stiffness acts by its ratio to the beam's own, so the third coordinate is the logarithm of the ratio.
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
    for (const Node& start : lowest_apart(grid())) descend(scan(start.point), bounds_);
    for (const Point& minimum : minima_along_ratio(lowest())) follow_valley(minimum);
    return design_at(lowest());
  }

 private:
  Design design_at(const Point& point) const {
    return {point[0], point[1], std::clamp(std::exp(point[2]), least_ratio_, most_ratio_)};
  }

  // Evaluates in a fixed order, so that the list of evaluations does not depend on the compiler.
  bool is_lower(const Point& point, const Point& other) {
    const double reference = value_at(other);
    return value_at(point) < reference;
  }

  Point lowest() const {
    const auto lower = [](const auto& a, const auto& b) { return a.second < b.second; };
    return std::min_element(known_.begin(), known_.end(), lower)->first;
  }

  // Searches from different regions often join, and then cost nothing more.
  double value_at(const Point& point) {
    const auto [entry, fresh] = known_.try_emplace(point);
    if (fresh) entry->second = objective_(design_at(point));
    return entry->second;
  }

  // About `steps` steps between the limits. Those of a position include the joints, where the objective has
  // kinks.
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

  std::vector<double> fine_levels(int axis) const {
    if (axis != stiffness_ratio) return levels(axis, scan_steps);
    const double range = bounds_.upper[axis] - bounds_.lower[axis];
    return levels(axis, std::clamp(static_cast<int>(2 * range / basin_width), scan_steps, most_ratio_steps));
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

  // The lowest nodes, no two of them neighbours, so that each stands for a region of its own.
  static std::vector<Node> lowest_apart(std::vector<Node> nodes) {
    std::stable_sort(nodes.begin(), nodes.end(),
                     [](const Node& a, const Node& b) { return a.value < b.value; });
    std::vector<Node> chosen;
    for (const Node& node : nodes) {
      const auto adjoins = [&](const Node& other) {
        return std::equal(node.index.begin(), node.index.end(), other.index.begin(),
                          [](int a, int b) { return std::abs(a - b) <= 1; });
      };
      if (chosen.size() < start_count && std::none_of(chosen.begin(), chosen.end(), adjoins))
        chosen.push_back(node);
    }
    return chosen;
  }

  // Moves to the lowest level of each axis in turn, which finds basins that are narrower than the grid.
  Point scan(Point best) {
    for (int round = 0; round < most_rounds; ++round) {
      for (const int axis : {stiffness_ratio, rear_bearing_position, damper_position}) {
        Point trial = best;
        for (const double level : fine_levels(axis)) {
          trial[axis] = level;
          if (is_lower(trial, best)) best = trial;
        }
      }
    }
    return best;
  }

  Point descend(const Point& start, const numerics::Bounds& within) {
    const auto objective = [this](std::span<const double> x) { return value_at({x[0], x[1], x[2]}); };
    const numerics::Minimum found =
        numerics::minimise_local(objective, within, start, descent_stop, 1.0 / scan_steps);
    return {found.x[0], found.x[1], found.x[2]};
  }

  // Finds the best ratio nearby, with the positions held.
  Point minimise_ratio(const Point& point) {
    const auto [bearing, damper, ratio] = point;
    return descend(point, {{bearing, damper, std::max(ratio - basin_width, bounds_.lower[stiffness_ratio])},
                           {bearing, damper, std::min(ratio + basin_width, bounds_.upper[stiffness_ratio])}});
  }

  // The lowest local minima along the ratio. A scan alone can misjudge which of two sharp ones is lower.
  std::vector<Point> minima_along_ratio(const Point& best) {
    std::vector<Point> line{best}, minima;
    for (const double ratio : fine_levels(stiffness_ratio)) line.push_back({best[0], best[1], ratio});
    std::sort(line.begin(), line.end());
    line.erase(std::unique(line.begin(), line.end()), line.end());
    for (std::size_t i = 0; i < line.size(); ++i) {
      const bool falls = i == 0 || is_lower(line[i], line[i - 1]);
      const bool stops = i + 1 == line.size() || !is_lower(line[i + 1], line[i]);
      if (falls && stops) minima.push_back(minimise_ratio(line[i]));
    }
    std::stable_sort(minima.begin(), minima.end(),
                     [this](const Point& a, const Point& b) { return is_lower(a, b); });
    minima.resize(std::min(minima.size(), valley_count));
    return minima;
  }

  // Where two peaks are equally high, the objective has a sharp valley whose ratio drifts with the
  // positions. Scans and descents stall on its floor, so this tunes the ratio anew at each position.
  void follow_valley(Point best) {
    for (int round = 0; round < most_rounds; ++round) {
      const double before = value_at(best);
      for (const int axis : {rear_bearing_position, damper_position}) {
        Point trial = best;
        for (const double level : levels(axis, grid_steps - 1)) {
          trial[axis] = level;
          if (const Point tuned = minimise_ratio(trial); is_lower(tuned, best)) best = tuned;
        }
      }
      if (before - value_at(best) <= worthwhile_gain * std::abs(before)) return;
      best = descend(best, bounds_);
    }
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
