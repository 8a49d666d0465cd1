#include "rotor/peaks.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int first_points = 96;
constexpr double finest_step = 1e-7;  // of the speed
// Samples this close to the chord of ln |det Z| stand within a third of their distance from any eigenvalue.
constexpr double smooth = 0.06;
constexpr double least_prominence = 1.001;
constexpr std::size_t most_speeds = 50'000;  // an undamped resonance takes about a hundred
constexpr std::size_t most_orbits = 5'000'000;

bool bends(const Response& a, const Response& b, const Response& c) {
  const double share = (b.speed - a.speed) / (c.speed - a.speed);
  const double chord = a.log_determinant + share * (c.log_determinant - a.log_determinant);
  return std::abs(b.log_determinant - chord) > smooth;
}

class PeakFinder {
 public:
  PeakFinder(const Excitation& excitation, const std::vector<Response>& curve, std::size_t probe)
      : probe_{excitation.system, excitation.unbalances, excitation.nodes.subspan(probe, 1)}, curve_(curve) {
    for (const Response& response : curve) heights_.push_back(response.nodes[probe].major());
  }

  std::vector<ResponsePeak> find() const {
    const auto& supports = probe_.system.supports;
    const bool supported = std::any_of(supports.begin(), supports.end(), [&](const Support& support) {
      return support.bearing.node == probe_.nodes[0];
    });
    std::vector<ResponsePeak> peaks;
    for (int i = 1; i + 1 < std::ssize(curve_); ++i) {
      const bool summit = heights_[i] > heights_[i - 1] && heights_[i] >= heights_[i + 1];
      // Symmetry may hold a node still, so that its motion is rounding; a stiff bearing's motion is real.
      const bool moves = supported || heights_[i] > 1e-11 * curve_[i].largest;
      if (summit && moves && stands_out(i, -1) && stands_out(i, 1)) peaks.push_back(measure(i));
    }
    return peaks;
  }

 private:
  // Going one way from a summit, the first sample below `level`; -1 if the end or a higher sample comes
  // first.
  int first_below(int summit, int step, double level) const {
    for (int i = summit + step; i >= 0 && i < std::ssize(heights_) && heights_[i] <= heights_[summit];
         i += step) {
      if (heights_[i] < level) return i;
    }
    return -1;
  }

  bool stands_out(int summit, int step) const {
    return first_below(summit, step, heights_[summit] / least_prominence) >= 0;
  }

  std::optional<double> half_power_speed(int summit, int step, const ResponsePeak& peak) const {
    const double level = peak.major / std::numbers::sqrt2;
    const int outer = first_below(summit, step, level);
    if (outer < 0) return std::nullopt;
    const numerics::Sample inner =
        outer - step == summit ? numerics::Sample{peak.speed, peak.major - level}
                               : numerics::Sample{curve_[outer - step].speed, heights_[outer - step] - level};
    return numerics::find_root([&](double speed) { return at_(speed).nodes[0].major() - level; }, inner,
                               {curve_[outer].speed, heights_[outer] - level}, 1e-11);
  }

  ResponsePeak measure(int summit) const {
    const double low = curve_[summit - 1].speed;
    const double high = curve_[summit + 1].speed;
    ResponsePeak peak{.node = probe_.nodes[0], .speed = curve_[summit].speed};
    peak.undamped = high - low < 4 * finest_step * high;
    if (peak.undamped) return peak;
    peak.speed =
        numerics::find_minimum([&](double speed) { return -at_(speed).nodes[0].major(); }, low, high).x;
    const Response top = at_(peak.speed);
    peak.major = top.nodes[0].major();
    for (const Orbit& load : top.loads) peak.loads.push_back(load.major());
    peak.half_power_below = half_power_speed(summit, -1, peak);
    peak.half_power_above = half_power_speed(summit, 1, peak);
    return peak;
  }

  Excitation probe_;
  const std::vector<Response>& curve_;
  std::vector<double> heights_;
  std::function<Response(double)> at_ = response_function(probe_);
};

}  // namespace

std::vector<Response> resolve_response(const Excitation& excitation, Range range, unsigned threads) {
  range.low = std::max(range.low, 1e-6 * range.high);
  if (range.low >= range.high) return {};
  const std::size_t orbits = excitation.nodes.size() + 2 * excitation.system.supports.size() + 10;
  std::vector<Response> curve;
  for (std::vector<double> speeds = range.divide(first_points); !speeds.empty();) {
    const std::size_t known = curve.size();
    if (known + speeds.size() > std::min(most_speeds, most_orbits / orbits)) {
      throw TooLarge("there are too many resonances to resolve; ask for fewer nodes or a narrower range");
    }
    for (Response& response : unbalance_response(excitation, speeds, threads))
      curve.push_back(std::move(response));
    std::inplace_merge(curve.begin(), curve.begin() + known, curve.end(),
                       [](const Response& a, const Response& b) { return a.speed < b.speed; });
    speeds.clear();
    for (std::size_t i = 0; i + 1 < curve.size(); ++i) {
      const bool rough = (i > 0 && bends(curve[i - 1], curve[i], curve[i + 1])) ||
                         (i + 2 < curve.size() && bends(curve[i], curve[i + 1], curve[i + 2]));
      const double width = curve[i + 1].speed - curve[i].speed;
      if (rough && width > finest_step * curve[i + 1].speed) speeds.push_back(curve[i].speed + width / 2);
    }
  }
  return curve;
}

std::vector<ResponsePeak> response_peaks(const Excitation& excitation, const std::vector<Response>& curve,
                                         unsigned threads) {
  std::vector<std::vector<ResponsePeak>> by_node(excitation.nodes.size());
  numerics::parallel_for(by_node.size(), threads, [&](std::size_t probe) {
    by_node[probe] = PeakFinder(excitation, curve, probe).find();
  });
  std::vector<ResponsePeak> peaks;
  for (const auto& found : by_node) peaks.insert(peaks.end(), found.begin(), found.end());
  return peaks;
}

std::optional<double> ResponsePeak::amplification() const {
  if (half_power_below && half_power_above) return speed / (*half_power_above - *half_power_below);
  if (half_power_below) return speed / (2 * (speed - *half_power_below));
  if (half_power_above) return speed / (2 * (*half_power_above - speed));
  return std::nullopt;
}

Separation separation(const ResponsePeak& peak, const MarginsRequest& rules) {
  const auto [low, high] = rules.operating;
  const bool below = peak.speed < (low + high) / 2;
  Separation result;
  if (peak.speed < low) result.actual = 100 * (low - peak.speed) / low;
  if (peak.speed > high) result.actual = 100 * (peak.speed - high) / high;
  const double amplification = peak.amplification().value_or(0);
  if (!peak.undamped && amplification <= rules.amplification_limit) return result;
  const double growth = rules.slope * (peak.undamped ? 1 : 1 - 1 / (amplification - rules.offset));
  const double required = below ? std::min(rules.most_below, rules.base_below + growth)
                                : std::min(rules.most_above, rules.base_above + growth);
  result.required = std::max(required, 0.0);
  result.met = result.actual > 0 && result.actual >= required;
  return result;
}

}  // namespace rotordeck::rotor
