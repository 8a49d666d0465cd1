// The peaks depend only on the lowest and the highest of the speeds asked for.
// 1. Sample the range evenly, and halve the intervals wherever ln |det Z| departs from its chord. It does so
//    near every eigenvalue, however sharp the resonance or faint its excitation.
// 2. Locate each local maximum and its half-power speeds by the methods of Brent (1973).
#include "rotor/analyses/unbalance_response.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int first_points = 96;
constexpr double finest_step = 1e-7;  // of the speed
// Samples this close to the chord of ln |det Z| stand within a third of their distance from any eigenvalue.
constexpr double most_deviation = 0.06;
constexpr double least_prominence = 1.001;   // a maximum that stands out less is taken for rounding
constexpr std::size_t most_speeds = 50'000;  // an undamped resonance takes about a hundred
constexpr std::size_t most_orbits = 5'000'000;

bool bends(const Response& a, const Response& b, const Response& c) {
  const double share = (b.speed - a.speed) / (c.speed - a.speed);
  const double chord = a.log_determinant + share * (c.log_determinant - a.log_determinant);
  return std::abs(b.log_determinant - chord) > most_deviation;
}

class PeakFinder {
 public:
  PeakFinder(const Excitation& excitation, const std::vector<Response>& curve, std::size_t probe)
      : probe_{excitation.system, excitation.unbalances, excitation.nodes.subspan(probe, 1), excitation.order,
               excitation.bow},
        curve_(curve) {
    for (const Response& response : curve) heights_.push_back(response.nodes[probe].major());
  }

  std::vector<ResponsePeak> find() const {
    const auto& supports = probe_.system.supports;
    const bool supported = std::any_of(supports.begin(), supports.end(), [&](const Support& support) {
      return support.bearing.node == probe_.system.mesh_nodes[probe_.nodes[0]];
    });
    std::vector<ResponsePeak> peaks;
    for (int i = 1; i + 1 < std::ssize(curve_); ++i) {
      const bool maximum = heights_[i] > heights_[i - 1] && heights_[i] >= heights_[i + 1];
      // Symmetry may hold a node still, so that its motion is rounding; a stiff bearing's motion is real.
      const bool moves = supported || heights_[i] > 1e-11 * curve_[i].largest;
      if (maximum && moves && is_prominent(i, -1) && is_prominent(i, 1)) peaks.push_back(measure(i));
    }
    return peaks;
  }

 private:
  // Going one way from a maximum, the first sample below `level`; -1 if the end or a higher sample comes
  // first.
  int first_below(int maximum, int step, double level) const {
    for (int i = maximum + step; i >= 0 && i < std::ssize(heights_) && heights_[i] <= heights_[maximum];
         i += step) {
      if (heights_[i] < level) return i;
    }
    return -1;
  }

  bool is_prominent(int maximum, int step) const {
    return first_below(maximum, step, heights_[maximum] / least_prominence) >= 0;
  }

  std::optional<double> half_power_speed(int maximum, int step, const ResponsePeak& peak) const {
    const double level = peak.major / std::numbers::sqrt2;
    const int outer = first_below(maximum, step, level);
    if (outer < 0) return std::nullopt;
    const numerics::Sample inner = outer - step == maximum ? numerics::Sample{peak.speed, peak.major - level}
                                                           : numerics::Sample{curve_[outer - step].speed,
                                                                              heights_[outer - step] - level};
    return numerics::find_root([&](double speed) { return at_(speed).nodes[0].major() - level; }, inner,
                               {curve_[outer].speed, heights_[outer] - level}, 1e-11);
  }

  ResponsePeak measure(int maximum) const {
    const double low = curve_[maximum - 1].speed;
    const double high = curve_[maximum + 1].speed;
    ResponsePeak peak{.node = probe_.nodes[0], .speed = curve_[maximum].speed};
    peak.undamped = high - low < 4 * finest_step * high;
    if (peak.undamped) return peak;
    peak.speed =
        numerics::find_minimum([&](double speed) { return -at_(speed).nodes[0].major(); }, low, high).x;
    const Response top = at_(peak.speed);
    peak.major = top.nodes[0].major();
    for (const Orbit& load : top.loads) peak.loads.push_back(load.major());
    peak.half_power_below = half_power_speed(maximum, -1, peak);
    peak.half_power_above = half_power_speed(maximum, 1, peak);
    return peak;
  }

  Excitation probe_;
  const std::vector<Response>& curve_;
  std::vector<double> heights_;
  std::function<Response(double)> at_ = response_function(probe_);
};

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
      const bool unresolved = (i > 0 && bends(curve[i - 1], curve[i], curve[i + 1])) ||
                              (i + 2 < curve.size() && bends(curve[i], curve[i + 1], curve[i + 2]));
      const double width = curve[i + 1].speed - curve[i].speed;
      if (unresolved && width > finest_step * curve[i + 1].speed)
        speeds.push_back(curve[i].speed + width / 2);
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

// A range may be too narrow to show how sharp a peak is. The peak stays unmeasured if this fails too.
void measure_beyond(const Excitation& excitation, Range range, std::vector<ResponsePeak>& peaks,
                    unsigned threads) {
  constexpr double widening = 1.5;    // reaches the half-power speeds of any amplification above 1.5
  constexpr double same_peak = 1e-4;  // of the speed
  const auto unmeasured = [](const ResponsePeak& peak) { return !peak.undamped && !peak.amplification(); };
  if (std::ranges::none_of(peaks, unmeasured)) return;
  std::vector<Response> curve;
  try {
    curve = resolve_response(excitation, {range.low / widening, range.high * widening}, threads);
  } catch (const TooLarge&) {
    return;
  }
  for (const ResponsePeak& wider : response_peaks(excitation, curve, threads)) {
    for (ResponsePeak& peak : peaks) {
      if (!unmeasured(peak) || peak.node != wider.node || std::abs(wider.speed / peak.speed - 1) > same_peak)
        continue;
      peak.half_power_below = wider.half_power_below;
      peak.half_power_above = wider.half_power_above;
    }
  }
}

}  // namespace

std::optional<double> ResponsePeak::amplification() const {
  if (half_power_below && half_power_above) return speed / (*half_power_above - *half_power_below);
  if (half_power_below) return speed / (2 * (speed - *half_power_below));
  if (half_power_above) return speed / (2 * (*half_power_above - speed));
  return std::nullopt;
}

UnbalanceResults analyse_unbalance(const System& system, const Rotor& rotor, const ResponseRequest& request,
                                   unsigned threads, const Divisions& divisions) {
  const std::vector<Load> bow =
      rotor.bows.empty() ? std::vector<Load>()
                         : bow_loads(system, bowed_spans(divided(rotor, divisions)), request.order);
  const Excitation excitation{.system = system,
                              .unbalances = rotor.unbalances,
                              .nodes = request.nodes,
                              .order = request.order,
                              .bow = bow};
  const auto [lowest, highest] = std::minmax_element(request.speeds.begin(), request.speeds.end());
  UnbalanceResults results{.at_speeds = unbalance_response(excitation, request.speeds, threads),
                           .curve = resolve_response(excitation, {*lowest, *highest}, threads)};
  results.peaks = response_peaks(excitation, results.curve, threads);
  measure_beyond(excitation, {*lowest, *highest}, results.peaks, threads);
  return results;
}

UnbalanceAnalysis::UnbalanceAnalysis(const AnalysisKeys& keys, const Rotor& rotor) {
  request = {.nodes = keys.get<std::vector<int>>("nodes"),
             .speeds = keys.speeds(),
             .angles_deg = keys.find<std::vector<double>>("angles_deg").value_or(std::vector<double>()),
             .order = std::abs(rotor.shafts[keys.find<int>("shaft").value_or(0)].speed_ratio)};
}

void UnbalanceAnalysis::validate(const Run& run) const {
  const std::size_t at_each_speed =
      request.nodes.size() * (1 + request.angles_deg.size()) + run.system.supports.size();
  if (1.0 * request.speeds.size() * at_each_speed > most_reported_orbits) {
    throw TooLarge("the response would hold over a million orbits; ask for fewer speeds or nodes");
  }
}

void UnbalanceAnalysis::solve(const Run& run, unsigned threads) {
  const auto [lowest, highest] = std::ranges::minmax(request.speeds);
  instability = survey_stability(run.system, {lowest, highest}, threads);
  result = analyse_unbalance(run.system, run.model.rotor, request, threads, run.divisions);
  demand.add_limit(highest, request.order * highest);
}

}  // namespace rotordeck::rotor
