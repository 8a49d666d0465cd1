// Regula falsi with bisection as its safeguard (Dekker, 1969), on all modes at once.
// 1. Find every mode within the circle at the initial speeds.
// 2. Link the modes of neighbouring speeds by their modal assurance.
// 3. Split an interval at the secant's root where a mode's gap changes sign. Halve it where a gap curves
//    enough to have changed sign twice, or where a mode near the boundary has no good link.
// 4. Repeat from 2 until nothing is split. Linking anew tells close modes apart before a root is taken.
#include "rotor/solvers/crossings.hpp"

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr double linked_assurance = 0.9;   // below this, two modes may not be on one branch
constexpr double link_width = 1.0 / 8192;  // of the range; no shorter interval is split for a poor link
constexpr double largest_step = 0.01;  // of an eigenvalue across a bracket; more is a jump, not a crossing
constexpr int secant_rounds = 6;       // after these, every other round bisects, in case the secant stalls

struct SpeedSample {
  double speed = 0;
  Spectrum spectrum;
  std::vector<Match> onward{};  // to the next sample's modes
  std::vector<int> back{};      // to the previous sample's, or -1
  bool linked = false;
};

class SpeedScan {
 public:
  SpeedScan(const System& system, Range range, double radius, Boundary boundary, unsigned threads)
      : system_(system), range_(range), search_{radius}, boundary_(std::move(boundary)), threads_(threads) {
    std::vector<double> speeds = initial_speeds(system, range);
    require_affordable_scan(system, range, radius);
    add_samples({speeds.back()});
    speeds.pop_back();
    search_.dimension = samples_.front().spectrum.dimension;
    most_samples_ = 20 * (speeds.size() + 3 * samples_.front().spectrum.modes.size() + initial_intervals);
    for (int round = 0; !speeds.empty(); ++round) {
      add_samples(speeds);
      if (boundary_.first_only) drop_after_first_negative();
      link();
      speeds.clear();
      for (std::size_t i = 0; i + 1 < samples_.size(); ++i)
        split(i, round > secant_rounds && round % 2 == 1, speeds);
    }
  }

  const std::vector<SpeedSample>& samples() const { return samples_; }

  // The mode of the most negative gap at a sample, or -1.
  int most_negative(const SpeedSample& sample) const {
    int found = -1;
    for (int j = 0; j < std::ssize(sample.spectrum.modes); ++j) {
      if (matters(sample, j) && gap(sample, j) < (found < 0 ? 0 : gap(sample, found))) found = j;
    }
    return found;
  }

  std::vector<ModeAtSpeed> crossings() const {
    std::vector<ModeAtSpeed> found;
    for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
      const SpeedSample& a = samples_[i];
      const SpeedSample& b = samples_[i + 1];
      for (int j = 0; j < std::ssize(a.onward); ++j) {
        const int k = a.onward[j].index;
        if (k < 0 || !(matters(a, j) || matters(b, k)) || (gap(a, j) < 0) == (gap(b, k) < 0)) continue;
        const Complex from = a.spectrum.modes[j].eigenvalue;
        const Complex to = b.spectrum.modes[k].eigenvalue;
        if (std::abs(to - from) > largest_step * std::abs(to)) continue;
        const double share = gap(a, j) / (gap(a, j) - gap(b, k));
        found.push_back({a.speed + share * (b.speed - a.speed), b.spectrum.modes[k]});
        found.back().mode.eigenvalue = from + share * (to - from);
      }
    }
    return found;
  }

 private:
  double gap(const SpeedSample& sample, int mode) const {
    return boundary_.gap(sample.spectrum.modes[mode], sample.speed);
  }
  bool matters(const SpeedSample& sample, int mode) const {
    return boundary_.matters(sample.spectrum.modes[mode]);
  }

  void add_samples(const std::vector<double>& speeds) {
    const std::size_t known = samples_.size();
    if (known + speeds.size() > most_samples_) {
      throw NumericalError(
          "the search over speed does not settle: a mode stays on the line that it should cross, "
          "or the data differ by too many powers of ten");
    }
    samples_.resize(known + speeds.size());
    numerics::parallel_for(speeds.size(), threads_, [&](std::size_t i) {
      samples_[known + i] = {speeds[i], find_modes(system_, speeds[i], search_)};
    });
    std::inplace_merge(samples_.begin(), samples_.begin() + known, samples_.end(),
                       [](const SpeedSample& a, const SpeedSample& b) { return a.speed < b.speed; });
  }

  void drop_after_first_negative() {
    const auto first = std::find_if(samples_.begin(), samples_.end(),
                                    [&](const SpeedSample& sample) { return most_negative(sample) >= 0; });
    if (first != samples_.end()) samples_.erase(first + 1, samples_.end());
  }

  void link() {
    for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
      SpeedSample& a = samples_[i];
      SpeedSample& b = samples_[i + 1];
      if (a.linked && b.linked) continue;
      a.onward = match_modes(a.spectrum.modes, b.spectrum.modes);
      b.back.assign(b.spectrum.modes.size(), -1);
      for (int j = 0; j < std::ssize(a.onward); ++j) {
        if (a.onward[j].index >= 0) b.back[a.onward[j].index] = j;
      }
    }
    for (SpeedSample& sample : samples_) sample.linked = true;
  }

  // The second divided difference of a mode's gap about a sample; 0 where it has no neighbours.
  double curvature(std::size_t i, int mode) const {
    if (i == 0 || i + 1 >= samples_.size()) return 0;
    const SpeedSample& a = samples_[i - 1];
    const SpeedSample& b = samples_[i];
    const SpeedSample& c = samples_[i + 1];
    if (b.back[mode] < 0 || b.onward[mode].index < 0) return 0;
    const double before = (gap(b, mode) - gap(a, b.back[mode])) / (b.speed - a.speed);
    const double after = (gap(c, b.onward[mode].index) - gap(b, mode)) / (c.speed - b.speed);
    return std::abs(after - before) / (c.speed - a.speed);
  }

  // Whether a mode near the boundary appears, vanishes or changes its shape in an interval.
  bool loses_track(const SpeedSample& a, const SpeedSample& b) const {
    const double reach = boundary_.reach(b.speed, b.speed - a.speed);
    for (int j = 0; j < std::ssize(a.onward); ++j) {
      if (a.onward[j].modal_assurance < linked_assurance && matters(a, j) && gap(a, j) < reach) return true;
    }
    for (int k = 0; k < std::ssize(b.back); ++k) {
      const bool known = b.back[k] >= 0 && a.onward[b.back[k]].modal_assurance >= linked_assurance;
      if (!known && matters(b, k) && gap(b, k) < reach) return true;
    }
    return false;
  }

  // Appends the speeds at which interval i must be split, rising.
  void split(std::size_t i, bool halve, std::vector<double>& speeds) const {
    const SpeedSample& a = samples_[i];
    const SpeedSample& b = samples_[i + 1];
    const double width = b.speed - a.speed;
    if (width <= root_width * std::max(b.speed, 1e-3 * range_.high)) return;
    std::vector<double> shares;
    bool uncertain = width > link_width * (range_.high - range_.low) && loses_track(a, b);
    for (int j = 0; j < std::ssize(a.onward); ++j) {
      const int k = a.onward[j].index;
      if (k < 0 || !(matters(a, j) || matters(b, k))) continue;
      const double first = gap(a, j);
      const double second = gap(b, k);
      if ((first < 0) != (second < 0)) {
        shares.push_back(halve ? 0.5 : std::clamp(first / (first - second), 0.01, 0.99));
      } else {
        // Would a parabola through both ends, bent four times as much as was seen nearby, reach the boundary?
        const double bend = 4 * std::max(curvature(i, j), curvature(i + 1, k));
        uncertain =
            uncertain || std::sqrt(std::abs(first)) + std::sqrt(std::abs(second)) < width * std::sqrt(bend);
      }
    }
    if (uncertain || (shares.empty() && boundary_.first_only && most_negative(b) >= 0)) shares.push_back(0.5);
    std::sort(shares.begin(), shares.end());
    shares.erase(std::unique(shares.begin(), shares.end(), [](double x, double y) { return y - x < 0.01; }),
                 shares.end());
    for (const double share : shares) speeds.push_back(a.speed + share * width);
  }

  const System& system_;
  Range range_;
  Search search_;
  Boundary boundary_;
  unsigned threads_;
  std::vector<SpeedSample> samples_;
  std::size_t most_samples_ = 1;  // several times what every mode and table row could need
};

}  // namespace

void require_affordable_scan(const System& system, Range range, double radius) {
  require_affordable(system, radius,
                     initial_speeds(system, range).size() + 10 * system.modes_below(range.high));
}

std::vector<double> initial_speeds(const System& system, Range range, int intervals, std::size_t most_rows) {
  std::vector<double> rows;
  for (const Support& support : system.supports) {
    for (const double speed : support.bearing.knots ? *support.bearing.knots : support.bearing.speeds) {
      if (speed > range.low && speed < range.high) rows.push_back(speed);
    }
  }
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  std::vector<double> speeds = range.divide(intervals + 1);
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / most_rows) speeds.push_back(rows[i]);
  std::sort(speeds.begin(), speeds.end());
  const auto close = [&](double a, double b) { return b - a <= 1e-6 * (range.high - range.low); };
  speeds.erase(std::unique(speeds.begin(), speeds.end(), close), speeds.end());
  speeds.back() = range.high;
  return speeds;
}

Crossings find_crossings(const System& system, Range range, double radius, Boundary boundary,
                         unsigned threads) {
  const SpeedScan scan(system, range, radius, std::move(boundary), threads);
  Crossings result{.found = scan.crossings()};
  const SpeedSample& last = scan.samples().back();
  result.instability.diverges = buckles(system, initial_speeds(system, {range.low, last.speed}));
  for (const SpeedSample& sample : scan.samples()) result.instability.meet(sample.speed, sample.spectrum);
  if (const int mode = scan.most_negative(last); mode >= 0)
    result.beyond_at_end = ModeAtSpeed{.speed = last.speed, .mode = last.spectrum.modes[mode]};
  return result;
}

}  // namespace rotordeck::rotor
