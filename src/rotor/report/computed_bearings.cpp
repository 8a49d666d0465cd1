#include "rotor/report/computed_bearings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/text/strings.hpp"
#include "rotor/analyses/bearing_states.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/report/film_figures.hpp"

namespace rotordeck::rotor {
namespace {

using bearings::FilmLimits;

constexpr NoticeEntry bearing_catalogue[] = {
    {"film-held",
     "A speed lies below that at which the least film falls to 0.03 of the clearance, or below 1 rad/s.",
     "The figures of the higher of those two speeds are used. The real journal rests or rubs there."},
    {"film-unloaded", "A film's load is so small that its Sommerfeld number would exceed 1000.",
     "The load is raised to give 1000, downward if there is none. An unloaded round bore is apt to whirl."},
    {"film-thin", "The least film is below 5 um plus 0.00004 of the diameter (Trumpler, 1966).",
     "Every film is thin while the rotor starts. At a running speed it is a danger."},
    {"film-overloaded", "The load exceeds 3.5 MPa on the bearing's length times its diameter.",
     "Pads and pivots then yield, which the model leaves out. It is a danger."},
    {"film-turbulent", "The film's Reynolds number exceeds 500.",
     "The model is laminar, so the real loss and temperature are higher."},
    {"oil-hot", "The oil is above 120 C, and its hottest point is well above that.",
     "At a running speed it is a danger."},
    {"pad-floats", "A tilting pad carries no load, and may flutter.",
     "It adds no force or coefficient. More preload keeps it loaded."},
    {"not-short",
     "A short bearing or a damper's land is longer than half its diameter, or a short bearing's eccentricity "
     "exceeds 0.7.",
     "The formulas then overrate the film. For a bearing, use type=plain."},
    {"orbit-large",
     "In the response, an orbit exceeds half of the least film, or a damper's assumed orbit by 0.2 of its "
     "clearance.",
     "Linear coefficients do not hold there. An orbit beyond the whole film or clearance is a danger."},
    {"loads-assume-alignment", "The loads come from the statics of a rotor on more than two bearings.",
     "They are those of bearings in line. The journals' rise and any misalignment change them."}};

// Words for the speeds at which a limit is crossed; empty if there is none. If the analyses run through the
// speeds between the states, each end is interpolated.
std::string speeds_beyond(const std::vector<FilmState>& states, bearings::Limit FilmLimits::*which,
                          bool continuous) {
  const auto crossed = [&](const FilmState& state) { return (state.limits.*which).crossed; };
  const auto edge = [&](const FilmState& beyond, const FilmState& within) {
    const bearings::Limit &a = beyond.limits.*which, &b = within.limits.*which;
    const double share = std::log(a.limit / a.figure) / std::log(b.figure / a.figure);
    if (!continuous || a.limit != b.limit || !(share >= 0 && share <= 1))
      return rpm_text(beyond.point.speed, 4);
    return "about " + rpm_text(beyond.point.solved_speed *
                                   std::pow(within.point.solved_speed / beyond.point.solved_speed, share),
                               2);
  };
  std::vector<std::string> spans;
  for (auto first = states.begin(); (first = std::find_if(first, states.end(), crossed)) != states.end();) {
    const auto end = std::find_if_not(first, states.end(), crossed);
    const std::string from = first == states.begin() ? rpm_text(first->point.speed) : edge(*first, first[-1]);
    const std::string to = end == states.end() ? rpm_text(end[-1].point.speed) : edge(end[-1], *end);
    spans.push_back(from == to ? "at " + from : fmt::format("from {} to {}", from, to));
    first = end;
  }
  return spans.empty() ? "" : formats::join(spans, " and ") + " rev/min";
}

class ComputedBearingsReport final : public Report {
 public:
  explicit ComputedBearingsReport(const Run& run) : Report(run) {
    for (std::size_t i = 0; i < rotor_.bearings.size(); ++i) {
      const BearingDesign* design = rotor_.bearings[i].design.get();
      if (design == nullptr) continue;
      const std::string name = support_name(rotor_, i);
      if (const std::vector<FilmState> states = film_states(run, i); !states.empty())
        judge_film(name, states, run.computed->each[i].curve.has_value());
      if (design->damper) judge_damper(name, *design->damper);
      if (design->pedestal_damper) judge_damper("the damper under " + name, *design->pedestal_damper);
    }
    for (const LargestOrbit& orbit : largest_orbits(run)) judge_orbit(orbit);
    const auto count = std::ranges::count(rotor_.bearings, false, &Bearing::seal);
    if (run.computed->loads_from_statics && count > 2) {
      notices_.push_back(
          {"loads-assume-alignment", fmt::format("The loads are those of {} bearings in line; the journals' "
                                                 "rise and any misalignment change them.",
                                                 count)});
    }
  }

  void add_json(Json&) const override {}
  void add_tables(Tables&) const override {}
  void add_figures(Figures& figures) const override { add_film_figures(run_, figures); }
  std::string danger() const override { return formats::join(dangers_, "; "); }
  void add_notices(std::vector<Notice>& found) const override {
    found.insert(found.end(), notices_.begin(), notices_.end());
  }

 private:
  void judge_film(const std::string& name, const std::vector<FilmState>& states, bool continuous) {
    // Gives the notice if the limit is crossed. {0} is the bearing, {1} the speeds, {2} the limit.
    const auto note = [&](const char* id, bearings::Limit FilmLimits::*which, Unit shown, const char* words) {
      const auto beyond =
          std::ranges::find_if(states, [&](const FilmState& state) { return (state.limits.*which).crossed; });
      if (beyond == states.end()) return;
      notices_.push_back({id, fmt::format(fmt::runtime(words), name, speeds_beyond(states, which, continuous),
                                          with_unit((beyond->limits.*which).limit, shown))});
    };
    const FilmLimits& first = states.front().limits;
    note("film-held", &FilmLimits::held, unit(Quantity::speed),
         "The film of {0} has not formed below {2}, so the figures of that speed are used there.");
    note("film-unloaded", &FilmLimits::unloaded, {},
         "The load on {0} is next to none {1}; it is raised to give a Sommerfeld number of 1000.");
    note("film-thin", &FilmLimits::thin, shown_.film, "The least film of {0} is below {2} {1}.");
    note("film-turbulent", &FilmLimits::turbulent, {},
         "The Reynolds number of {0} exceeds {2} {1}, so its loss and temperature are underrated.");
    note("oil-hot", &FilmLimits::hot, unit(Quantity::temperature), "The oil in {0} is above {2} {1}.");
    note("pad-floats", &FilmLimits::floating, {}, "A pad of {0} carries no load {1}, and may flutter.");
    if (first.too_long.crossed) {
      note_long(name, first.too_long);
    } else {
      note("not-short", &FilmLimits::too_eccentric, {},
           "The eccentricity of {0} exceeds {2} {1}, where the short bearing's formulas overrate the film.");
    }
    if (first.overloaded.crossed) {
      notices_.push_back(
          {"film-overloaded",
           fmt::format("The load on {} is {} of its projected area; above {} pads and pivots yield.", name,
                       with_unit(first.overloaded.figure, shown_.pressure),
                       with_unit(first.overloaded.limit, shown_.pressure))});
      dangers_.push_back(name + " is overloaded");
    }
    if (const auto thin = worst_when_running(states, &FilmLimits::thin); thin && thin->limit.crossed)
      dangers_.push_back(
          fmt::format("the film of {} is too thin at {} rev/min", name, rpm_text(thin->speed)));
    if (const auto hot = worst_when_running(states, &FilmLimits::hot); hot && hot->limit.crossed)
      dangers_.push_back(fmt::format("the oil in {} is too hot at {} rev/min", name, rpm_text(hot->speed)));
  }

  void note_long(const std::string& name, const bearings::Limit& length) {
    notices_.push_back({"not-short", fmt::format("The length of {} is {:.2f} of its diameter; beyond {:g} "
                                                 "the formulas for a short film overrate it.",
                                                 name, length.figure, length.limit)});
  }

  void judge_damper(const std::string& name, const Damper& damper) {
    const bearings::DamperLimits limits = bearings::damper_limits(damper);
    if (limits.too_long.crossed) note_long(name, limits.too_long);
    if (!limits.hot.crossed) return;
    notices_.push_back({"oil-hot", fmt::format("The oil in {} is above {}.", name,
                                               with_unit(limits.hot.limit, unit(Quantity::temperature)))});
    dangers_.push_back(fmt::format("the oil in {} is too hot", name));
  }

  void judge_orbit(const LargestOrbit& orbit) {
    if (!orbit.too_large) return;
    const std::string name =
        (orbit.in_pedestal ? "the damper under " : "") + support_name(rotor_, orbit.bearing);
    const auto [low, high] = *orbit.too_large;
    notices_.push_back(
        {"orbit-large",
         fmt::format("The orbit in {} is {} at {} rev/min, where linear coefficients hold only up to {}{}.",
                     name, with_unit(orbit.worst.limit.figure, shown_.film), rpm_text(orbit.worst.speed, 4),
                     with_unit(orbit.worst.limit.limit, shown_.film),
                     low < high ? fmt::format("; it is too large between {} and {} rev/min", rpm_text(low, 3),
                                              rpm_text(high, 3))
                                : "")});
    if (orbit.closes_gap) dangers_.push_back(fmt::format("the orbit in {} is larger than its film", name));
  }

  FilmUnitsShown shown_ = film_units(run_.model.units);
  std::vector<Notice> notices_;
  std::vector<std::string> dangers_;
};

}  // namespace

std::unique_ptr<Report> computed_bearings_report(const Run& run) {
  return std::make_unique<ComputedBearingsReport>(run);
}

std::span<const NoticeEntry> bearing_notices() {
  return bearing_catalogue;
}

}  // namespace rotordeck::rotor
