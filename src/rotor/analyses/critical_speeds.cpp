#include "rotor/analyses/critical_speeds.hpp"

#include <algorithm>
#include <iterator>

#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {

namespace {

// The circle is wider than needed, so that modes enter it well away from the boundary.
constexpr double circle_margin = 1.3;

std::vector<ModeAtSpeed> speeds_of_order(const System& system, const CriticalSpeedsRequest& request,
                                         double order, unsigned threads, Instability* met) {
  const double wanted = radius_for(system, order * request.range.high, request.max_log_dec);
  const double steepest = order + 2 * system.fastest_ratio();  // of a gap against the speed
  const double deepest = 1.5 * std::max(request.max_log_dec, 1.0);
  Boundary boundary{
      .gap = [=](const DampedMode& mode, double speed) { return mode.frequency() - order * speed; },
      .matters =
          [=](const DampedMode& mode) {
            return mode.log_dec() < deepest && std::abs(mode.eigenvalue) < 1.15 * wanted;
          },
      .reach = [=](double speed, double width) { return order * speed / 4 + steepest * width; }};
  Crossings crossings =
      find_crossings(system, request.range, circle_margin * wanted, std::move(boundary), threads);
  if (met != nullptr) met->merge(crossings.instability);
  std::vector<ModeAtSpeed> found = std::move(crossings.found);
  std::erase_if(found,
                [&](const ModeAtSpeed& critical) { return critical.mode.log_dec() >= request.max_log_dec; });
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.speed < b.speed; });
  // Where two speeds differ only by rounding, backward whirl comes first.
  for (std::size_t i = 1; i < found.size(); ++i) {
    const bool equal = found[i].speed - found[i - 1].speed < 1e-8 * found[i].speed;
    if (equal && found[i].mode.forward_share < found[i - 1].mode.forward_share)
      std::swap(found[i - 1].mode, found[i].mode);
  }
  for (ModeAtSpeed& critical : found) critical.order = order;
  return found;
}

}  // namespace

std::vector<ModeAtSpeed> critical_speeds(const System& system, const CriticalSpeedsRequest& request,
                                         unsigned threads, Instability* met) {
  std::vector<ModeAtSpeed> found;
  for (const double order : request.orders)
    std::ranges::move(speeds_of_order(system, request, order, threads, met), std::back_inserter(found));
  std::ranges::stable_sort(found, {}, &ModeAtSpeed::speed);
  return found;
}

CriticalSpeedsAnalysis::CriticalSpeedsAnalysis(const AnalysisKeys& keys, const Rotor& rotor) {
  request = {.range = keys.get<Range>("range"),
             .max_log_dec = keys.get("max_log_dec"),
             .orders = orders_of(keys, rotor)};
}

void CriticalSpeedsAnalysis::validate(const Run& run) const {
  constexpr std::size_t most_orders = 200;
  if (request.orders.size() > most_orders)
    throw TooLarge("this would take hours; ask for at most 200 orders");
  require_affordable_scan(run.system, request.range,
                          circle_margin * radius_for(run.system, request.orders.back() * request.range.high,
                                                     request.max_log_dec));
}

void CriticalSpeedsAnalysis::solve(const Run& run, unsigned threads) {
  result = critical_speeds(run.system, request, threads, &instability);
  for (const ModeAtSpeed& critical : *result) demand.add(critical.speed, critical.mode.eigenvalue);
  demand.add_limit(request.range.high, request.orders.back() * request.range.high);
}

}  // namespace rotordeck::rotor
