#include "rotor/analyses/usual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "formats/rotor/schema.hpp"
#include "rotor/solvers/stability.hpp"

namespace rotordeck::rotor {
namespace {

// The speeds that all tables cover: they were computed for the speeds at which the machine runs.
std::optional<Range> tabulated_range(const Rotor& rotor) {
  Range common{.low = 0, .high = std::numeric_limits<double>::infinity()};
  for (const Bearing& bearing : rotor.bearings) {
    if (bearing.speeds.size() < 2) continue;
    const double ratio = std::abs(rotor.ratio_at(bearing.node));
    common = {.low = std::max(common.low, bearing.speeds.front() / ratio),
              .high = std::min(common.high, bearing.speeds.back() / ratio)};
  }
  constexpr double least_ratio = 1.01;  // tables that barely overlap give no range
  const bool usable = std::isfinite(common.high) && common.high > least_ratio * common.low;
  return usable ? std::optional(common) : std::nullopt;
}

void ask_for(Json& analyses, const char* name, Json keys) {
  for (const Key& key : record_named(name).keys) {
    if (!key.default_value) continue;
    keys.emplace(std::string(key.name),
                 key.type == Type::flag ? Json(*key.default_value != 0) : Json(*key.default_value));
  }
  analyses[name] = std::move(keys);
}

// The motion wherever an excitation acts, and the loads in the couplings.
Json usual_harmonic_keys(const Rotor& rotor, Range range) {
  std::set<int> nodes, sections;
  for (const HarmonicLoad& load : rotor.excitations) nodes.insert(load.node);
  for (const Coupling& coupling : rotor.couplings) sections.insert(coupling.node);
  return {{"range", Json::array({std::max(range.low, range.high / 100), range.high})},
          {"nodes", nodes},
          {"sections", sections}};
}

}  // namespace

std::optional<SpeedScale> speed_scale(const System& system) {
  const std::vector<DampedMode> modes = lowest_modes(system, 0, 4, 10).modes;  // two in each plane
  if (modes.empty()) return std::nullopt;
  const double beyond = 1.25 * modes.back().frequency() / system.fastest_ratio() / units::per_minute;
  const double step = std::pow(10.0, std::floor(std::log10(beyond)) - 1);
  return SpeedScale{.lowest_frequency = modes.front().frequency(),
                    .top_rpm = step * std::ceil(beyond / step)};
}

Json usual_analyses(const Rotor& rotor, const System& system) {
  std::optional<Range> range = tabulated_range(rotor);
  if (!range) {
    if (const auto scale = speed_scale(system)) range = Range{0, scale->top_rpm * units::per_minute};
  }
  const double first = range ? range->low : 0;
  Json analyses = Json::object();
  if (rotor.motions.lateral && holds_in_bending(system, first)) ask_for(analyses, "static", Json::object());
  ask_for(analyses, "modes", {{"speeds", Json::array({first})}, {"count", usual_campbell_modes}});
  if (!range) return analyses;
  const Json ends = Json::array({range->low, range->high});
  ask_for(analyses, "campbell",
          {{"range", ends}, {"points", usual_campbell_points}, {"modes", usual_campbell_modes}});
  ask_for(analyses, "critical_speeds", {{"range", ends}});
  if (highest_driven_frequency(system) > 0) ask_for(analyses, "instability_onset", {{"range", ends}});
  if (!rotor.excitations.empty()) ask_for(analyses, "harmonic_response", usual_harmonic_keys(rotor, *range));
  if (!rotor.motions.lateral || (rotor.unbalances.empty() && rotor.bows.empty())) return analyses;
  const int loaded = rotor.unbalances.empty() ? rotor.bows.front().node : rotor.unbalances.front().node;
  std::set<int> nodes;
  for (const Unbalance& unbalance : rotor.unbalances) nodes.insert(unbalance.node);
  for (const Bow& bow : rotor.bows) nodes.insert(bow.node);
  for (const Bearing& bearing : rotor.bearings) {
    if (!bearing.seal) nodes.insert(bearing.node);
  }
  ask_for(analyses, "unbalance_response",
          {{"nodes", nodes}, {"range", ends}, {"shaft", shaft_of(rotor.shafts, loaded)}});
  return analyses;
}

}  // namespace rotordeck::rotor
