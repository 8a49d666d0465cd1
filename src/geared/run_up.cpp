#include "geared/run_up.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::geared {
namespace {

constexpr double faintest_peak = 1e-7;   // of the largest amplitude; below it lies round-off
constexpr double least_rise = 1e-9;      // a flat response has no peaks, whatever its round-off
constexpr double least_dip = 1e-4;       // of the parabola below, so that a predicted rise is at most 100
constexpr double end_offset = 1e-4;      // of a step of the grid
constexpr double narrowest_peak = 1e-6;  // of its speed; no real damping is so small
constexpr int boundary_halvings = 10;    // finds the edge of an unstable range to a thousandth of a step

double speed_ratio(const Model& model, double rpm) {
  return rpm / std::abs(model.train.lines[0].rpm);
}

double amplitude(const Amplitudes& response, bool lateral) {
  return lateral ? response.lateral : response.torsion;
}

class Sweep {
 public:
  Sweep(const Model& model, const FrequencyList& frequencies, Cut cut)
      : model_(model), solver_(model, frequencies), cut_(cut) {}

  RunUp::Point at(double rpm) {
    const States states = solver_.solve(speed_ratio(model_, rpm)).states;
    RunUp::Point point = {rpm};
    for (std::size_t f = 0; f < states.size(); ++f)
      point.responses.push_back(amplitudes_at(model_, states, f, cut_));
    return point;
  }

 private:
  const Model& model_;
  ResponseSolver solver_;
  Cut cut_;
};

// Three speeds of which the middle one has the largest amplitude.
struct Bracket {
  const RunUp::Point* middle = nullptr;
  std::size_t frequency = 0;
  bool lateral = false;
  RunUp::Range range;
  double share = 0;  // its likely height, over the largest amplitude of its kind on the grid
};

// Near a resonance the inverse square of the amplitude is a parabola, however sharp the peak. Returns the
// peak that the parabola through three amplitudes predicts, as a multiple of the middle one.
double likely_rise(const std::array<double, 3>& rpm, const std::array<double, 3>& sizes) {
  const auto chord = [&](std::size_t end) {
    return (std::pow(sizes[1] / std::max(sizes[end], faintest_peak * sizes[1]), 2) - 1) / (rpm[end] - rpm[1]);
  };
  const double curvature = (chord(2) - chord(0)) / (rpm[2] - rpm[0]);
  const double slope = chord(2) - curvature * (rpm[2] - rpm[1]);
  return 1 / std::sqrt(std::max(least_dip, 1 - slope * slope / (4 * curvature)));
}

void add_brackets(const std::vector<const RunUp::Point*>& grid, bool lateral,
                  std::vector<Bracket>& brackets) {
  const std::size_t frequencies = grid[0]->responses.size();
  const auto size = [&](std::size_t i, std::size_t f) { return amplitude(grid[i]->responses[f], lateral); };
  double largest = 0;
  for (std::size_t i = 0; i < grid.size(); ++i) {
    for (std::size_t f = 1; f < frequencies; ++f) largest = std::max(largest, size(i, f));
  }
  for (std::size_t f = 1; f < frequencies; ++f) {
    for (std::size_t i = 1; i + 1 < grid.size(); ++i) {
      const double top = size(i, f);
      const auto [low, high] = std::minmax({size(i - 1, f), size(i + 1, f)});
      if (top <= faintest_peak * largest || top < high || top < low * (1 + least_rise)) continue;
      brackets.push_back({.middle = grid[i],
                          .frequency = f,
                          .lateral = lateral,
                          .range = {.from = grid[i - 1]->rpm, .to = grid[i + 1]->rpm},
                          .share = top / largest *
                                   likely_rise({grid[i - 1]->rpm, grid[i]->rpm, grid[i + 1]->rpm},
                                               {size(i - 1, f), top, size(i + 1, f)})});
    }
  }
}

// Searches the bracket for the peak. One that halves within narrowest_peak is a pole, and has no amplitude.
RunUp::Peak refine_peak(Sweep& sweep, const Bracket& bracket) {
  RunUp::Peak peak = {.rpm = bracket.middle->rpm, .frequency = bracket.frequency, .lateral = bracket.lateral};
  Amplitudes best = bracket.middle->responses[peak.frequency];
  const double start = amplitude(best, peak.lateral);
  const auto size_at = [&](double rpm) {
    const Amplitudes response = sweep.at(rpm).responses[peak.frequency];
    if (amplitude(response, peak.lateral) > amplitude(best, peak.lateral)) {
      peak.rpm = rpm;
      best = response;
    }
    return std::max(amplitude(response, peak.lateral), faintest_peak * start);
  };
  try {
    numerics::find_minimum([&](double rpm) { return std::pow(start / size_at(rpm), 2); }, bracket.range.from,
                           bracket.range.to);
    const double beside = size_at(peak.rpm * (1 + narrowest_peak));
    if (2 * beside > amplitude(best, peak.lateral)) peak.response = best;
  } catch (const NumericalError&) {
    peak.response.reset();  // the search came so near a pole that the equations are singular
  }
  return peak;
}

void add_peaks(RunUp& result, Sweep& sweep) {
  const auto& points = result.points;
  if (points.size() < 2) return;
  // A speed just inside each end shows a peak that lies between the end and its neighbour.
  const auto inside = [&](const RunUp::Point& end, const RunUp::Point& next) {
    return sweep.at(end.rpm + end_offset * (next.rpm - end.rpm));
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
  for (const Bracket& bracket : brackets) result.peaks.push_back(refine_peak(sweep, bracket));
  std::stable_sort(result.peaks.begin(), result.peaks.end(),
                   [](const auto& a, const auto& b) { return a.rpm < b.rpm; });
}

}  // namespace

RunUp run_up(const Model& model, const FrequencyList& frequencies, Cut cut,
             const std::vector<double>& speeds) {
  Sweep sweep(model, frequencies, cut);
  RunUp result;
  for (const double rpm : speeds) {
    try {
      result.points.push_back(sweep.at(rpm));
    } catch (const NumericalError& error) {
      throw NumericalError(fmt::format("at {:.9g} rpm of the run-up, {}", rpm, error.what()));
    }
  }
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
