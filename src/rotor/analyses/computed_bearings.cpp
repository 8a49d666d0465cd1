#include "rotor/analyses/computed_bearings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/deck/item.hpp"
#include "formats/units.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/analyses/prescribed_unbalance.hpp"
#include "rotor/analyses/stability_screen.hpp"
#include "rotor/analyses/statics.hpp"
#include "rotor/analyses/usual.hpp"
#include "rotor/bearings/formulas.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor {
namespace {

// In N/m. The elimination along the shaft never subtracts it from itself, so it costs no digits.
constexpr double rigid_stiffness = 1e22;
constexpr double no_load = 1e-9;  // of the largest reaction; less is rounding
// A response looks this far beyond its range for the half-power speeds of a peak.
constexpr double response_reach = 1.5;

bool takes_static_load(const Bearing& bearing) {
  return bearing.design && bearing.design->carries_load() && !bearing.design->load;
}

// The force of the shaft on each support, x then y. Nothing if the rotor is not held.
std::optional<std::vector<bearings::Vector2>> static_loads(const Run& run) {
  const Json usual = {{"gravity", units::standard_gravity}};
  const auto* asked = run.find<StaticAnalysis>();
  const StaticRequest request =
      asked != nullptr ? asked->request : StaticAnalysis(AnalysisKeys(usual), run.model.rotor).request;
  const System system = static_system(run, request);
  if (!system.restrained(request.speed)) return std::nullopt;
  std::vector<bearings::Vector2> loads;
  for (const Sag::Reaction& reaction : static_sag(system, run.model.rotor.forces, request).reactions)
    loads.push_back({-reaction.force[0], -reaction.force[1]});
  return loads;
}

std::vector<BearingLoad> bearing_loads(const Run& run) {
  const std::vector<Bearing>& all = run.model.rotor.bearings;
  std::vector<BearingLoad> loads(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].design) loads[i] = all[i].design->load.value_or(BearingLoad{});
  }
  const auto first = std::ranges::find_if(all, takes_static_load);
  if (first == all.end()) return loads;
  const auto forces = static_loads(run);
  if (!forces) {
    throw FieldError(formats::indexed("bearings", first - all.begin()),
                     "the bearings leave the rotor free to fall or tilt, so each needs its 'load'");
  }
  const double least = no_load * bearings::norm(std::ranges::max(*forces, {}, bearings::norm));
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!takes_static_load(all[i])) continue;
    bearings::Vector2 force = (*forces)[i];
    for (double& part : force) part = std::abs(part) > least ? part : 0;
    if (force != bearings::Vector2{}) {
      loads[i] = {.size = bearings::norm(force),
                  .angle_deg = bearings::within_turn(std::atan2(force[1], force[0]) / bearings::degree)};
    } else if (all[i].design->rolling) {
      throw FieldError(
          formats::indexed("bearings", i),
          "the statics leaves this rolling bearing without load, and so without stiffness; give its 'load'");
    }
  }
  return loads;
}

void take_in(std::optional<Range>& range, const std::vector<double>& speeds) {
  for (const double speed : speeds)
    range = range ? Range{std::min(range->low, speed), std::max(range->high, speed)} : Range{speed, speed};
}

std::optional<Range> running_speeds(const Run& run) {
  std::optional<Range> stated;
  if (const auto* margins = run.find<MarginsAnalysis>()) take_in(stated, margins->speeds());
  if (const auto* screen = run.find<ScreenAnalysis>()) take_in(stated, screen->speeds());
  if (const auto* prescribed = run.find<PrescribedAnalysis>()) take_in(stated, prescribed->speeds());
  if (stated) return stated;
  std::optional<Range> all;
  for (const auto& analysis : run.analyses) {
    if (analysis.get() != run.find<StaticAnalysis>()) take_in(all, analysis->speeds());
  }
  return all && all->high > 0 ? std::optional(Range{all->high, all->high}) : std::nullopt;
}

class Tabulator {
 public:
  Tabulator(const Run& run, std::optional<Range> running) : rotor_(run.model.rotor), running_(running) {
    for (const auto& analysis : run.analyses) {
      if (analysis->reads_films()) take_in(asked_, analysis->speeds());
    }
    covered_ = asked_;
    if (const auto* response = run.find<UnbalanceAnalysis>()) {
      const auto [low, high] = std::ranges::minmax(response->request.speeds);
      take_in(covered_, {low / response_reach, high * response_reach});
    }
  }

  Bearing tabulate(ComputedBearing& computed) {
    Bearing bearing = computed.typed;
    const BearingDesign& design = *bearing.design;
    const JournalSpin spin = spin_of(rotor_, bearing);
    if (design.pedestal_damper && bearing.pedestal) {
      const Coefficients at_unit_speed = bearings::damper_coefficients(*design.pedestal_damper, 1);
      bearing.pedestal->mount.damping =
          bearings::plus(bearing.pedestal->mount.damping, 1, at_unit_speed.damping);
      bearing.pedestal->stiffness_per_speed = at_unit_speed.stiffness[0];
    }
    std::vector<double> knots = bearing.speeds;
    std::vector<double> rows;
    if (design.film && covered_) {
      const bearings::FilmCurve& curve = solve_film(computed, *design.film, spin, *covered_);
      rows = curve.table_speeds();
      for (const bearings::OperatingPoint& point : curve.points()) knots.push_back(point.solved_speed);
    } else if (design.damper && design.damper->cavitated && covered_) {
      rows = {0, spin.ratio * covered_->high};
    }
    bearing.knots = std::move(knots);
    bearing.speeds.insert(bearing.speeds.end(), rows.begin(), rows.end());
    std::ranges::sort(bearing.speeds);
    bearing.speeds.erase(std::unique(bearing.speeds.begin(), bearing.speeds.end()), bearing.speeds.end());
    bearing.table.clear();
    for (const double speed : bearing.speeds.empty() ? std::vector{0.0} : bearing.speeds)
      bearing.table.push_back(
          coefficients_with(computed, speed, computed.curve ? computed.curve->at(speed) : Coefficients{}));
    return bearing;
  }

 private:
  const bearings::FilmCurve& solve_film(ComputedBearing& computed, const Film& film, JournalSpin spin,
                                        Range covered) {
    const auto own = [&](Range range) { return Range{spin.ratio * range.low, spin.ratio * range.high}; };
    const bearings::FilmCurve& curve =
        computed.curve.emplace(films_.curve(film, spin.clockwise, computed.load, own(covered)));
    const Range asked = own(asked_.value_or(covered));
    const Range running = own(running_.value_or(covered));
    const auto is_asked = [&](double speed) { return speed >= asked.low && speed <= asked.high; };
    for (const bearings::OperatingPoint& point : curve.points()) {
      if (is_asked(point.speed)) computed.points.push_back(point);
    }
    // The limits are judged at these very speeds.
    for (const double speed : {asked.low, asked.high, running.low, running.high}) {
      if (!is_asked(speed) ||
          std::ranges::count(computed.points, speed, &bearings::OperatingPoint::speed) > 0)
        continue;
      computed.points.push_back(films_.bearing(film, spin.clockwise).at(speed, computed.load));
    }
    return curve;
  }

  const Rotor& rotor_;
  std::optional<Range> running_;
  std::optional<Range> asked_;
  std::optional<Range> covered_;
  bearings::FilmCurves films_;
};

}  // namespace

JournalSpin spin_of(const Rotor& rotor, const Bearing& bearing) {
  const double ratio = rotor.ratio_at(bearing.node);
  return {.ratio = std::abs(ratio), .clockwise = rotor.reversed != (ratio < 0)};
}

bool has_designs(const Rotor& rotor) {
  return std::ranges::any_of(rotor.bearings,
                             [](const Bearing& bearing) { return bearing.design != nullptr; });
}

const Bearing& as_typed(const Run& run, std::size_t index) {
  return run.computed ? run.computed->each[index].typed : run.model.rotor.bearings[index];
}

Rotor on_rigid_bearings(const Run& run) {
  Rotor rotor = run.model.rotor;
  for (std::size_t i = 0; i < rotor.bearings.size(); ++i) {
    Bearing& bearing = rotor.bearings[i] = as_typed(run, i);
    if (!bearing.design || !bearing.design->carries_load()) continue;
    bearing.table = {{.stiffness = {rigid_stiffness, 0, 0, rigid_stiffness}}};
    bearing.speeds.clear();
  }
  return rotor;
}

void check_bearing_loads(const Run& run) {
  bearing_loads(run);
}

void compute_bearings(Run& run) {
  Rotor& rotor = run.model.rotor;
  const std::vector<BearingLoad> loads = bearing_loads(run);
  ComputedBearings computed{.running = running_speeds(run),
                            .loads_from_statics = std::ranges::any_of(rotor.bearings, takes_static_load)};
  Tabulator tabulator(run, computed.running);
  for (std::size_t i = 0; i < rotor.bearings.size(); ++i) {
    computed.each.push_back({.typed = rotor.bearings[i], .load = loads[i]});
    try {
      if (rotor.bearings[i].design) rotor.bearings[i] = tabulator.tabulate(computed.each.back());
    } catch (const NumericalError& error) {
      if (computed.failure.empty())
        computed.failure = fmt::format("in {}, {}", bearing_name(rotor, i), error.what());
    }
  }
  run.computed = std::make_shared<const ComputedBearings>(std::move(computed));
  if (run.has_shaft()) run.system = assemble_divided(rotor, run.divisions);
}

void require_coefficients(const Run& run, const Analysis& analysis) {
  if (run.computed && !run.computed->failure.empty() && analysis.reads_films())
    throw NumericalError(run.computed->failure);
}

Coefficients coefficients_with(const ComputedBearing& bearing, double own_speed, const Coefficients& film) {
  Coefficients sum = bearing.typed.at(own_speed);
  const BearingDesign* design = bearing.typed.design.get();
  if (design == nullptr) return sum;
  const Coefficients part = design->rolling  ? bearings::rolling_coefficients(*design->rolling, bearing.load)
                            : design->damper ? bearings::damper_coefficients(*design->damper, own_speed)
                                             : film;
  sum.stiffness = bearings::plus(sum.stiffness, 1, part.stiffness);
  sum.damping = bearings::plus(sum.damping, 1, part.damping);
  return sum;
}

std::string bearing_name(const Rotor& rotor, std::size_t index) {
  const std::string& name = rotor.bearings[index].name;
  return name.empty() ? formats::indexed("bearings", index) : name;
}

// The range is that of the rotor on rigid bearings, since the films cannot be solved before it is known.
Json usual_on_computed_bearings(const Run& run) {
  const Rotor rigid = on_rigid_bearings(run);
  Json analyses = usual_analyses(rigid, assemble_divided(rigid, run.divisions));
  if (!analyses.contains("campbell")) return analyses;
  const Json range = analyses["campbell"]["range"];
  analyses["bearing_performance"] = {{"range", range}};
  analyses["instability_onset"] = {{"range", range}};
  return analyses;
}

}  // namespace rotordeck::rotor
