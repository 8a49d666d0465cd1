#include "geared/run_up.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/roots.hpp"

namespace rotordeck::geared {
namespace {

constexpr double faintest_peak = 1e-7;  // of the largest amplitude; below it lies round-off
constexpr double least_rise = 1e-9;
constexpr int boundary_halvings = 10;

double speed_ratio(const Model& model, double rpm) {
  return rpm / std::abs(model.train.lines[0].rpm);
}

double amplitude(const Reading& reading, bool lateral) {
  return lateral ? reading.lateral : reading.torsion;
}

class Sweep {
 public:
  Sweep(const Model& model, const FrequencyList& frequencies, Cut cut)
      : model_(model), solver_(model, frequencies), cut_(cut) {}

  RunUp::Point at(double rpm) const {
    const States states = solver_.solve(speed_ratio(model_, rpm)).states;
    RunUp::Point point = {rpm};
    for (std::size_t f = 0; f < states.size(); ++f)
      point.readings.push_back(read_at(model_, states, f, cut_));
    return point;
  }

 private:
  const Model& model_;
  ResponseSolver solver_;
  Cut cut_;
};

// Three speeds of which the middle one has the largest amplitude.
struct Bracket {
  RunUp::Peak peak;
  RunUp::Range range;
  double share = 0;  // of the largest amplitude of its kind
};

void add_brackets(const std::vector<const RunUp::Point*>& grid, bool lateral,
                  std::vector<Bracket>& brackets) {
  const std::size_t frequencies = grid[0]->readings.size();
  const auto size = [&](std::size_t i, std::size_t f) { return amplitude(grid[i]->readings[f], lateral); };
  double largest = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    for (std::size_t f = 1; f < frequencies; ++f) largest = std::max(largest, size(i, f));
  }
  for (std::size_t f = 1; f < frequencies; ++f) {
    for (std::size_t i = 1; i + 1 < grid.size(); ++i) {
      const double top = size(i, f);
      const auto [low, high] = std::minmax({size(i - 1, f), size(i + 1, f)});
      if (top <= faintest_peak * largest || top < high || top < low * (1 + least_rise)) continue;
      brackets.push_back({{grid[i]->rpm, f, lateral, grid[i]->readings[f]},
                          {grid[i - 1]->rpm, grid[i + 1]->rpm},
                          top / largest});
    }
  }
}

// Near a resonance the inverse square of the amplitude is a parabola, however sharp the peak.
RunUp::Peak climb(const Sweep& sweep, const Bracket& bracket) {
  RunUp::Peak best = bracket.peak;
  const double start = amplitude(best.reading, best.lateral);
  const auto inverse_square = [&](double rpm) {
    const Reading reading = sweep.at(rpm).readings[best.frequency];
    const double size = amplitude(reading, best.lateral);
    if (size > amplitude(best.reading, best.lateral)) best = {rpm, best.frequency, best.lateral, reading};
    return std::pow(start / std::max(size, faintest_peak * start), 2);
  };
  numerics::find_minimum(inverse_square, bracket.range.from, bracket.range.to);
  return best;
}

void add_peaks(RunUp& result, const Sweep& sweep) {
  const auto& points = result.points;
  if (points.size() < 2) return;
  // A speed just inside each end shows a peak that lies between the end and its neighbour.
  const auto inside = [&](const RunUp::Point& end, const RunUp::Point& next) {
    return sweep.at(end.rpm + 1e-4 * (next.rpm - end.rpm));
  };
  const RunUp::Point first = inside(points[0], points[1]);
  const RunUp::Point last = inside(points.back(), points[points.size() - 2]);
  std::vector<const RunUp::Point*> grid;
  grid.reserve(points.size() + 2);
  for (const RunUp::Point& point : points) grid.push_back(&point);
  grid.insert(grid.begin() + 1, &first);
  grid.insert(grid.end() - 1, &last);

  std::vector<Bracket> brackets;
  add_brackets(grid, false, brackets);
  add_brackets(grid, true, brackets);
  std::stable_sort(brackets.begin(), brackets.end(),
                   [](const auto& a, const auto& b) { return a.share > b.share; });
  result.peaks_left_out = brackets.size() - std::min(brackets.size(), most_peaks);
  brackets.resize(brackets.size() - result.peaks_left_out);
  for (const Bracket& bracket : brackets) result.peaks.push_back(climb(sweep, bracket));
  std::stable_sort(result.peaks.begin(), result.peaks.end(),
                   [](const auto& a, const auto& b) { return a.rpm < b.rpm; });
}

}  // namespace

RunUp run_up(const Model& model, const FrequencyList& frequencies, Cut cut,
             const std::vector<double>& speeds) {
  const Sweep sweep(model, frequencies, cut);
  RunUp result;
  for (const double rpm : speeds) result.points.push_back(sweep.at(rpm));
  add_peaks(result, sweep);
  return result;
}

void add_stability(RunUp& run_up, const Model& model, const FloquetTest& test) {
  const auto worst = [&](double rpm) {
    const std::vector<Stability> groups = test.at(speed_ratio(model, rpm));
    return *std::max_element(groups.begin(), groups.end(),
                             [](const auto& a, const auto& b) { return a.multiplier < b.multiplier; });
  };
  const auto boundary = [&](double stable, double unstable) {
    for (int i = 0; i < boundary_halvings; ++i) {
      const double middle = (stable + unstable) / 2;
      (worst(middle).stable() ? stable : unstable) = middle;
    }
    return (stable + unstable) / 2;
  };
  bool was_stable = true;
  for (std::size_t i = 0; i < run_up.points.size(); ++i) {
    const double rpm = run_up.points[i].rpm;
    const Stability here = worst(rpm);
    run_up.points[i].multiplier = here.multiplier;
    if (was_stable && !here.stable())
      run_up.unstable.push_back({i == 0 ? rpm : boundary(run_up.points[i - 1].rpm, rpm), rpm});
    if (!was_stable)
      run_up.unstable.back().to = here.stable() ? boundary(rpm, run_up.points[i - 1].rpm) : rpm;
    was_stable = here.stable();
  }
}

}  // namespace rotordeck::geared
