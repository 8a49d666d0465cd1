// The opening table: what was checked, and whether it holds.
#include <fmt/core.h>

#include <algorithm>

#include "rotor/analyses/bearing_states.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/analyses/margins.hpp"
#include "rotor/analyses/onset.hpp"
#include "rotor/analyses/stability_screen.hpp"
#include "rotor/report/computed_bearings.hpp"
#include "rotor/report/notices.hpp"

namespace rotordeck::rotor {
namespace {

class Checks {
 public:
  explicit Checks(const Run& run) : run_(run) {}

  void add_to(Tables& tables) {
    if (run_.computed) {
      add_films();
      add_orbits();
    }
    add_stability();
    add_screen();
    add_margins();
    if (made_.table.rows.empty()) return;
    made_.table.note =
        "Each line gives the worst case. These checks are a guide to design; they do not show compliance "
        "with any standard.";
    made_.table.leading = true;
    made_.add_to(tables.main);
  }

 private:
  void add(const char* check, std::optional<bool> holds, const std::string& found = {},
           const std::string& required = {}, const std::string& where = {}) {
    made_.row({check, !holds ? "not checked" : *holds ? "holds" : "FAILS", found, required, where});
  }

  std::string place(std::size_t bearing, double speed) const {
    return fmt::format("{}, {} rev/min", support_name(run_.model.rotor, bearing), rpm_text(speed));
  }

  void add_films() {
    using bearings::FilmLimits;
    for (std::size_t i = 0; i < run_.computed->each.size(); ++i) {
      const BearingDesign* design = as_typed(run_, i).design.get();
      if (design != nullptr && design->film) films_.emplace_back(i, film_states(run_, i));
    }
    if (films_.empty()) return;
    add_limit("least film", &FilmLimits::thin, shown_.film);
    add_limit("specific load", &FilmLimits::overloaded, shown_.pressure);
    add_limit("oil temperature", &FilmLimits::hot, deck_unit(Quantity::temperature, run_.model.units));
    add_limit("laminar film (Reynolds number)", &FilmLimits::turbulent, {});
  }

  void add_limit(const char* check, bearings::Limit bearings::FilmLimits::*which, Unit unit) {
    const bool least = which == &bearings::FilmLimits::thin;
    const auto severity = [&](const LimitAtSpeed& at) {
      return (least ? -1 : 1) * at.limit.figure / at.limit.limit;
    };
    std::optional<LimitAtSpeed> worst;
    std::size_t worst_bearing = 0;
    bool all_known = true;
    for (const auto& [bearing, states] : films_) {
      const std::optional<LimitAtSpeed> found = worst_when_running(states, which);
      all_known = all_known && found;
      if (!found || (worst && severity(*found) <= severity(*worst))) continue;
      worst = found;
      worst_bearing = bearing;
    }
    if (!worst || !(all_known || worst->limit.crossed)) return add(check, std::nullopt);
    add(check, !worst->limit.crossed, with_unit(worst->limit.figure, unit),
        (least ? "at least " : "at most ") + with_unit(worst->limit.limit, unit),
        place(worst_bearing, worst->speed));
  }

  void add_orbits() {
    const std::vector<LargestOrbit> orbits = largest_orbits(run_);
    if (orbits.empty()) return;
    const LargestOrbit worst = std::ranges::max(orbits, {}, [](const LargestOrbit& orbit) {
      return orbit.worst.limit.figure / orbit.worst.limit.limit;
    });
    const auto& [limit, speed] = worst.worst;
    add("orbit in the film", !limit.crossed, with_unit(limit.figure, shown_.film),
        "at most " + with_unit(limit.limit, shown_.film),
        (worst.in_pedestal ? "under " : "") + place(worst.bearing, speed));
  }

  // Only the search for the onset looks at every speed of a range.
  void add_stability() {
    if (!run_.has_shaft()) return;
    const Instability met = instability_of(run_);
    const auto* onset = run_.find<OnsetAnalysis>();
    if (met.found()) {
      add("no unstable mode", false, met.whirl ? "whirl" : "divergence", "none",
          met.whirl ? rpm_text(met.whirl->speed) + " rev/min" : "");
    } else if (onset != nullptr && onset->result) {
      add("no unstable mode", true, "none", "none", range_text(onset->request.range));
    } else if (onset != nullptr || run_.find<MarginsAnalysis>() == nullptr) {
      add("no unstable mode", std::nullopt, "", "", onset != nullptr ? "" : "ask for instability_onset");
    }
  }

  void add_screen() {
    const auto* analysis = run_.find<ScreenAnalysis>();
    if (analysis == nullptr) return;
    if (!analysis->result) return add("stability screen", std::nullopt);
    const Screen& screen = *analysis->result;
    const std::string where = rpm_text(analysis->request.speed) + " rev/min";
    add("log decrement under cross-coupling", screen.damping_met,
        fmt::format("{:.3f}", screen.anticipated.log_dec),
        fmt::format("at least {:g}", analysis->request.min_log_dec), where);
    add("threshold over anticipated", screen.ratio_met,
        screen.ratio ? fmt::format("{:.2f}", *screen.ratio) : fmt::format("over {:g}", furthest_threshold),
        fmt::format("at least {:g}", analysis->request.min_ratio), where);
  }

  void add_margins() {
    const auto* analysis = run_.find<MarginsAnalysis>();
    if (analysis == nullptr) return;
    const Margins margins = analysis->result.value_or(Margins{});
    const auto& least = margins.least_damped;
    const std::string operating = range_text(analysis->request.operating);
    add("log decrement in operation", margins.damping_met,
        least ? fmt::format("{:.3f}", least->mode.log_dec()) : "",
        fmt::format("above {:g}", analysis->request.least_log_dec),
        least ? rpm_text(least->speed) + " rev/min" : operating);
    const auto too_near = std::ranges::count(margins.separations, std::optional(false), &Separation::met);
    add("separation of sharp peaks", margins.separations_met,
        margins.separations_met ? fmt::format("{} too near", too_near) : "", "none too near", operating);
  }

  static std::string range_text(Range range) {
    return fmt::format("{} to {} rev/min", rpm_text(range.low), rpm_text(range.high));
  }

  const Run& run_;
  FilmUnitsShown shown_ = film_units(run_.model.units);
  std::vector<std::pair<std::size_t, std::vector<FilmState>>> films_;  // each with its bearing's index
  TableMaker made_{
      "checks", "What was checked", {{"check"}, {"verdict"}, {"found"}, {"required"}, {"where"}}};
};

}  // namespace

void add_checks(const Run& run, Tables& tables) {
  if (run.computed || run.find<ScreenAnalysis>() != nullptr) Checks(run).add_to(tables);
}

}  // namespace rotordeck::rotor
