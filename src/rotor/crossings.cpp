// The whole low spectrum is found at a set of speeds, and modes are linked from each speed to the next. An
// interval is split wherever a mode crosses the line, bends enough to have crossed it twice, or cannot be
// recognised. Links are made anew after each split, so close modes are told apart before a root is taken.
#include "rotor/crossings.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "rotor/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int first_intervals = 24;
constexpr std::size_t most_table_speeds = 500;

constexpr double root_width = 1e-6;        // of the speed; interpolation then leaves about its square
constexpr double link_width = 1.0 / 8192;  // of the range
constexpr double same_shape = 0.9;
// A log decrement above minus this is rounding noise, not instability.
constexpr double least_growth = 1e-7;

struct Line {
  // The signed distance of a mode from the line, at a speed.
  std::function<double(const Mode&, double)> gap;
  std::function<bool(const Mode&)> matters;
  // The gap that a mode could close within an interval: from its upper speed and its width.
  std::function<double(double, double)> reach;
  bool first_only = false;  // stop at the first speed with a negative gap
};

struct Sample {
  double speed = 0;
  Spectrum spectrum;
  std::vector<Match> onward{};  // to the next sample's modes
  std::vector<int> back{};      // to the previous sample's, or -1
  bool linked = false;
};

// The ends, an even grid, and the rows of the bearings' tables, where branches have corners.
std::vector<double> first_speeds(const System& system, Range range) {
  std::vector<double> rows;
  for (const Support& support : system.supports) {
    for (const double speed : support.bearing.speeds) {
      if (speed > range.low && speed < range.high) rows.push_back(speed);
    }
  }
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  std::vector<double> speeds = range.divide(first_intervals + 1);
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / most_table_speeds)
    speeds.push_back(rows[i]);
  std::sort(speeds.begin(), speeds.end());
  const auto close = [&](double a, double b) { return b - a <= 1e-6 * (range.high - range.low); };
  speeds.erase(std::unique(speeds.begin(), speeds.end(), close), speeds.end());
  speeds.back() = range.high;
  return speeds;
}

class Scan {
 public:
  Scan(const System& system, Range range, double radius, Line line, unsigned threads)
      : system_(system), range_(range), search_{radius}, line_(std::move(line)), threads_(threads) {
    std::vector<double> speeds = first_speeds(system, range);
    require_affordable(system, radius, speeds.size() + 10 * system.modes_below(range.high));
    add_samples({speeds.back()});
    speeds.pop_back();
    search_.dimension = samples_.front().spectrum.dimension;
    most_samples_ = 20 * (speeds.size() + 3 * samples_.front().spectrum.modes.size() + first_intervals);
    for (int round = 0; !speeds.empty(); ++round) {
      add_samples(speeds);
      if (line_.first_only) drop_after_first_negative();
      link();
      speeds.clear();
      // Should the secant creep, every other round halves.
      for (std::size_t i = 0; i + 1 < samples_.size(); ++i) split(i, round > 6 && round % 2 == 1, speeds);
    }
  }

  const std::vector<Sample>& samples() const { return samples_; }

  // The mode of the most negative gap at a sample, or -1.
  int most_negative(const Sample& sample) const {
    int found = -1;
    for (int j = 0; j < std::ssize(sample.spectrum.modes); ++j) {
      if (matters(sample, j) && gap(sample, j) < (found < 0 ? 0 : gap(sample, found))) found = j;
    }
    return found;
  }

  std::vector<ModeAtSpeed> crossings() const {
    std::vector<ModeAtSpeed> found;
    for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
      const Sample& a = samples_[i];
      const Sample& b = samples_[i + 1];
      for (int j = 0; j < std::ssize(a.onward); ++j) {
        const int k = a.onward[j].index;
        if (k < 0 || !(matters(a, j) || matters(b, k)) || (gap(a, j) < 0) == (gap(b, k) < 0)) continue;
        const Complex from = a.spectrum.modes[j].eigenvalue;
        const Complex to = b.spectrum.modes[k].eigenvalue;
        if (std::abs(to - from) > 0.01 * std::abs(to)) continue;  // a jump is no crossing
        const double share = gap(a, j) / (gap(a, j) - gap(b, k));
        found.push_back({a.speed + share * (b.speed - a.speed), b.spectrum.modes[k]});
        found.back().mode.eigenvalue = from + share * (to - from);
      }
    }
    return found;
  }

 private:
  double gap(const Sample& sample, int mode) const {
    return line_.gap(sample.spectrum.modes[mode], sample.speed);
  }
  bool matters(const Sample& sample, int mode) const { return line_.matters(sample.spectrum.modes[mode]); }

  void add_samples(const std::vector<double>& speeds) {
    const std::size_t known = samples_.size();
    if (known + speeds.size() > most_samples_) {
      throw NoResult(
          "the search over speed does not settle: a mode stays on the line that it should cross, "
          "or the data differ by too many powers of ten");
    }
    samples_.resize(known + speeds.size());
    numerics::parallel_for(speeds.size(), threads_, [&](std::size_t i) {
      samples_[known + i] = {speeds[i], find_modes(system_, speeds[i], search_)};
    });
    std::inplace_merge(samples_.begin(), samples_.begin() + known, samples_.end(),
                       [](const Sample& a, const Sample& b) { return a.speed < b.speed; });
  }

  void drop_after_first_negative() {
    const auto first = std::find_if(samples_.begin(), samples_.end(),
                                    [&](const Sample& sample) { return most_negative(sample) >= 0; });
    if (first != samples_.end()) samples_.erase(first + 1, samples_.end());
  }

  void link() {
    for (std::size_t i = 0; i + 1 < samples_.size(); ++i) {
      Sample& a = samples_[i];
      Sample& b = samples_[i + 1];
      if (a.linked && b.linked) continue;
      a.onward = match_modes(a.spectrum.modes, b.spectrum.modes);
      b.back.assign(b.spectrum.modes.size(), -1);
      for (int j = 0; j < std::ssize(a.onward); ++j) {
        if (a.onward[j].index >= 0) b.back[a.onward[j].index] = j;
      }
    }
    for (Sample& sample : samples_) sample.linked = true;
  }

  // The second divided difference of a mode's gap about a sample; 0 where it has no neighbours.
  double curvature(std::size_t i, int mode) const {
    if (i == 0 || i + 1 >= samples_.size()) return 0;
    const Sample& a = samples_[i - 1];
    const Sample& b = samples_[i];
    const Sample& c = samples_[i + 1];
    if (b.back[mode] < 0 || b.onward[mode].index < 0) return 0;
    const double before = (gap(b, mode) - gap(a, b.back[mode])) / (b.speed - a.speed);
    const double after = (gap(c, b.onward[mode].index) - gap(b, mode)) / (c.speed - b.speed);
    return std::abs(after - before) / (c.speed - a.speed);
  }

  // Whether a mode near the line appears, vanishes or changes its shape in an interval.
  bool loses_track(const Sample& a, const Sample& b) const {
    const double reach = line_.reach(b.speed, b.speed - a.speed);
    for (int j = 0; j < std::ssize(a.onward); ++j) {
      if (a.onward[j].likeness < same_shape && matters(a, j) && gap(a, j) < reach) return true;
    }
    for (int k = 0; k < std::ssize(b.back); ++k) {
      const bool known = b.back[k] >= 0 && a.onward[b.back[k]].likeness >= same_shape;
      if (!known && matters(b, k) && gap(b, k) < reach) return true;
    }
    return false;
  }

  // Appends the speeds at which interval i must be split, rising.
  void split(std::size_t i, bool halve, std::vector<double>& speeds) const {
    const Sample& a = samples_[i];
    const Sample& b = samples_[i + 1];
    const double width = b.speed - a.speed;
    if (width <= root_width * std::max(b.speed, 1e-3 * range_.high)) return;
    std::vector<double> shares;
    bool doubt = width > link_width * (range_.high - range_.low) && loses_track(a, b);
    for (int j = 0; j < std::ssize(a.onward); ++j) {
      const int k = a.onward[j].index;
      if (k < 0 || !(matters(a, j) || matters(b, k))) continue;
      const double first = gap(a, j);
      const double second = gap(b, k);
      if ((first < 0) != (second < 0)) {
        shares.push_back(halve ? 0.5 : std::clamp(first / (first - second), 0.01, 0.99));
      } else {
        // Would a parabola through both ends, bent four times as much as was seen nearby, reach the line?
        const double bend = 4 * std::max(curvature(i, j), curvature(i + 1, k));
        doubt = doubt || std::sqrt(std::abs(first)) + std::sqrt(std::abs(second)) < width * std::sqrt(bend);
      }
    }
    if (doubt || (shares.empty() && line_.first_only && most_negative(b) >= 0)) shares.push_back(0.5);
    std::sort(shares.begin(), shares.end());
    shares.erase(std::unique(shares.begin(), shares.end(), [](double x, double y) { return y - x < 0.01; }),
                 shares.end());
    for (const double share : shares) speeds.push_back(a.speed + share * width);
  }

  const System& system_;
  Range range_;
  Search search_;
  Line line_;
  unsigned threads_;
  std::vector<Sample> samples_;
  std::size_t most_samples_ = 1;  // several times what every mode and table row could need
};

// Above this frequency the coefficients take more energy from any orbit than they feed to it.
double highest_driven_frequency(const Coefficients& row) {
  const double circulatory = std::abs(row.stiffness[1] - row.stiffness[2]) / 2;
  const double cross = (row.damping[1] + row.damping[2]) / 2;
  const double determinant = row.damping[0] * row.damping[3] - cross * cross;
  const bool absorbs = row.damping[0] >= 0 && row.damping[3] >= 0 && determinant >= 0;
  if (absorbs && circulatory == 0) return 0;
  return absorbs && determinant > 0 ? circulatory / std::sqrt(determinant)
                                    : std::numeric_limits<double>::infinity();
}

// Twice the top speed and the lowest eight modes; up to four times that where a bearing can drive it.
double frequency_to_examine(const System& system, Range range) {
  double usual = 2 * range.high;
  for (const Mode& mode : lowest_modes(system, range.low, 8, 10).modes)
    usual = std::max(usual, 1.2 * mode.frequency());
  double driven = 0;
  for (const Support& support : system.supports) {
    const Bearing& bearing = support.bearing;
    for (const Coefficients& row : bearing.table) driven = std::max(driven, highest_driven_frequency(row));
    if (bearing.pedestal) driven = std::max(driven, highest_driven_frequency(bearing.pedestal->mount));
  }
  return std::clamp(driven, usual, 4 * usual);
}

}  // namespace

std::vector<ModeAtSpeed> critical_speeds(const System& system, const CriticalSpeedsRequest& request,
                                         unsigned threads) {
  // The circle is wider than needed, so that modes enter it well away from the line.
  const double wanted = radius_for(system, request.range.high, request.max_log_dec);
  const double deepest = 1.5 * std::max(request.max_log_dec, 1.0);
  Line line{.gap = [](const Mode& mode, double speed) { return mode.frequency() - speed; },
            .matters =
                [=](const Mode& mode) {
                  return mode.log_dec() < deepest && std::abs(mode.eigenvalue) < 1.15 * wanted;
                },
            .reach = [](double speed, double width) { return speed / 4 + 3 * width; }};
  std::vector<ModeAtSpeed> found =
      Scan(system, request.range, 1.3 * wanted, std::move(line), threads).crossings();
  std::erase_if(found,
                [&](const ModeAtSpeed& critical) { return critical.mode.log_dec() >= request.max_log_dec; });
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.speed < b.speed; });
  for (std::size_t i = 1; i < found.size(); ++i) {
    const bool level = found[i].speed - found[i - 1].speed < 1e-8 * found[i].speed;
    if (level && found[i].mode.forward_share < found[i - 1].mode.forward_share)
      std::swap(found[i - 1].mode, found[i].mode);
  }
  return found;
}

Onset instability_onset(const System& system, const OnsetRequest& request, unsigned threads) {
  const double highest =
      request.max_frequency ? *request.max_frequency : frequency_to_examine(system, request.range);
  const double wanted = highest * std::hypot(1, 10 / (2 * std::numbers::pi));
  Line line{.gap = [](const Mode& mode, double) { return mode.log_dec() + least_growth; },
            .matters = [=](const Mode& mode) { return mode.frequency() <= highest && mode.log_dec() < 10; },
            .reach = [](double, double) { return 1.0; },
            .first_only = true};
  const Scan scan(system, request.range, wanted, std::move(line), threads);

  Onset onset{.max_frequency = highest};
  for (const Sample& sample : scan.samples()) onset.diverges = onset.diverges || sample.spectrum.diverges;
  const Sample& last = scan.samples().back();
  const int unstable = scan.most_negative(last);
  if (unstable < 0) return onset;
  ModeAtSpeed first{last.speed, last.spectrum.modes[unstable]};
  for (const ModeAtSpeed& crossing : scan.crossings()) {
    if (crossing.speed >= first.speed || crossing.speed < (1 - 2 * root_width) * last.speed) continue;
    first = crossing;
    first.mode.eigenvalue.real(0);
  }
  onset.first_unstable = std::move(first);
  return onset;
}

std::optional<ModeAtSpeed> least_damped_mode(const System& system, Range range, unsigned threads) {
  const std::vector<double> speeds = first_speeds(system, range);
  require_affordable(system, radius_for(system, 2 * range.high, 10), speeds.size());
  std::vector<std::optional<ModeAtSpeed>> least(speeds.size());
  const auto keep_lesser = [](std::optional<ModeAtSpeed>& kept, const ModeAtSpeed& other) {
    if (!kept || other.mode.log_dec() < kept->mode.log_dec()) kept = other;
  };
  numerics::parallel_for(speeds.size(), threads, [&](std::size_t i) {
    for (Mode& mode : modes_up_to(system, speeds[i], 2 * range.high, 10).modes) {
      keep_lesser(least[i], {speeds[i], std::move(mode)});
    }
  });
  std::optional<ModeAtSpeed> overall;
  for (const auto& candidate : least) {
    if (candidate) keep_lesser(overall, *candidate);
  }
  return overall;
}

}  // namespace rotordeck::rotor
