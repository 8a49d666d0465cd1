#include "rotor/analyses/stability_screen.hpp"

#include <algorithm>
#include <numeric>

#include "formats/errors.hpp"
#include "numerics/parallel.hpp"
#include "numerics/roots.hpp"

namespace rotordeck::rotor {
namespace {

constexpr double least_forward_share = 0.25;  // takes in the flat orbits of unequal bearings
constexpr double most_screened_log_dec = 10;
constexpr int most_modes_tried = 64;
// The threshold is bracketed by steps of this factor, from this share of the anticipated cross-coupling.
constexpr double threshold_step = 1.5;
constexpr double first_threshold_step = 0.25;

// Alford (1965), with the density ratio of Wachel and von Nimitz (1981).
double cross_coupling_of(const Stage& stage, double speed) {
  return stage.beta * stage.density_ratio * stage.power / (speed * stage.diameter * stage.width);
}

// The rotor at the screen's speed, with the cross-coupling in place of its seals.
class CoupledRotor {
 public:
  CoupledRotor(const Run& run, const ScreenRequest& request, const std::vector<double>& stages)
      : request_(request) {
    Rotor rotor = run.model.rotor;
    std::erase_if(rotor.bearings, [](const Bearing& bearing) { return bearing.seal; });
    first_coupled_ = rotor.bearings.size();
    const auto couple = [&](int node, double share) {
      const double cross = rotor.reversed ? -share : share;
      rotor.bearings.push_back({.node = node, .table = {{.stiffness = {0, cross, -cross, 0}}}, .seal = true});
    };
    if (request.node) couple(*request.node, 1);
    const double total = std::reduce(stages.begin(), stages.end());
    for (std::size_t i = 0; !request.node && i < stages.size(); ++i)
      couple(rotor.stages[i].node, stages[i] / total);
    per_unit_ = assemble_divided(rotor, run.divisions);
  }

  System under(double cross_coupling) const {
    System system = per_unit_;
    for (Support& support : std::span(system.supports).subspan(first_coupled_)) {
      for (double& entry : support.bearing.table[0].stiffness) entry *= cross_coupling;
    }
    return system;
  }

  Spectrum modes(const System& system) const {
    return modes_up_to(system, request_.speed, request_.max_frequency, most_screened_log_dec);
  }

  // The least damped forward mode up to the highest frequency, or else the lowest.
  DampedMode screened_mode(double cross_coupling) const {
    const System system = under(cross_coupling);
    const auto is_backward = [](const DampedMode& mode) { return mode.forward_share <= least_forward_share; };
    std::vector<DampedMode> found = modes(system).modes;
    std::erase_if(found, is_backward);
    if (!found.empty()) return std::ranges::min(found, {}, &DampedMode::log_dec);
    for (int count = 2; count <= most_modes_tried; count *= 2) {
      found = lowest_modes(system, request_.speed, count, most_screened_log_dec).modes;
      if (const auto first = std::ranges::find_if_not(found, is_backward); first != found.end())
        return *first;
      if (std::ssize(found) < count) break;
    }
    throw NumericalError("the rotor has no forward mode with a log decrement below 10");
  }

  Screen::Point point(double cross_coupling) const {
    const DampedMode mode = screened_mode(cross_coupling);
    return {.cross_coupling = cross_coupling, .log_dec = mode.log_dec(), .frequency = mode.frequency()};
  }

 private:
  ScreenRequest request_;
  System per_unit_;  // with a cross-coupling of 1 N/m
  std::size_t first_coupled_ = 0;
};

// The known points, by rising cross-coupling, join the steps so that the threshold cannot contradict them.
std::optional<double> threshold_of(const CoupledRotor& rotor, std::vector<Screen::Point> known,
                                   double anticipated) {
  const auto log_dec = [&](double cross_coupling) { return rotor.point(cross_coupling).log_dec; };
  std::ranges::sort(known, {}, &Screen::Point::cross_coupling);
  numerics::Sample last{0, known.front().log_dec};
  if (last.value <= 0) return 0.0;
  auto next_known = known.begin();
  for (const double end = furthest_threshold * anticipated; last.x < end;) {
    while (next_known != known.end() && next_known->cross_coupling <= last.x) ++next_known;
    const double step = std::min(end, std::max(first_threshold_step * anticipated, threshold_step * last.x));
    const numerics::Sample next = next_known != known.end() && next_known->cross_coupling <= step
                                      ? numerics::Sample{next_known->cross_coupling, next_known->log_dec}
                                      : numerics::Sample{step, log_dec(step)};
    if (next.value == 0) return next.x;
    if (next.value < 0) return numerics::find_root(log_dec, last, next, 1e-7);
    last = next;
  }
  return std::nullopt;
}

}  // namespace

ScreenAnalysis::ScreenAnalysis(const AnalysisKeys& keys, const Rotor&) {
  request = {.speed = keys.get("speed"),
             .node = keys.find<int>("node"),
             .anticipated = keys.find("anticipated"),
             .max_frequency = keys.find("max_frequency").value_or(keys.get("speed")),
             .points = keys.get<int>("points"),
             .min_log_dec = keys.get("min_log_dec"),
             .min_ratio = keys.get("min_ratio")};
}

void ScreenAnalysis::validate(const Run& run) const {
  constexpr int threshold_searches = 40;
  require_affordable(run.system, radius_for(run.system, request.max_frequency, most_screened_log_dec),
                     request.points + threshold_searches);
}

void ScreenAnalysis::solve(const Run& run, unsigned threads) {
  Screen screen;
  for (const Stage& stage : run.model.rotor.stages)
    screen.stages.push_back(cross_coupling_of(stage, request.speed));
  const double anticipated =
      request.anticipated.value_or(std::reduce(screen.stages.begin(), screen.stages.end()));
  const CoupledRotor rotor(run, request, screen.stages);
  const System loaded = rotor.under(anticipated);
  instability.diverges = buckles(loaded, speeds());
  instability.meet(request.speed, rotor.modes(loaded));
  const DampedMode mode = rotor.screened_mode(anticipated);
  demand.add(request.speed, mode.eigenvalue);
  screen.anticipated = {
      .cross_coupling = anticipated, .log_dec = mode.log_dec(), .frequency = mode.frequency()};

  const std::vector<double> steps = Range{0, 10 * anticipated}.divide(request.points);
  screen.curve.resize(steps.size());
  numerics::parallel_for(steps.size(), threads,
                         [&](std::size_t i) { screen.curve[i] = rotor.point(steps[i]); });
  std::vector<Screen::Point> known = screen.curve;
  known.push_back(screen.anticipated);
  screen.threshold = threshold_of(rotor, std::move(known), anticipated);
  if (screen.threshold) screen.ratio = *screen.threshold / anticipated;
  screen.damping_met = mode.log_dec() >= request.min_log_dec;
  screen.ratio_met = !screen.ratio || *screen.ratio >= request.min_ratio;
  result = std::move(screen);
}

}  // namespace rotordeck::rotor
