#include "rotor/report/film_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/rotor/schema.hpp"
#include "rotor/analyses/bearing_states.hpp"
#include "rotor/analyses/computed_bearings.hpp"
#include "rotor/bearings/plane.hpp"
#include "rotor/report/computed_bearings.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::size_t most_drawn_films = 24;
constexpr double least_drawn_share = 0.01;  // of the largest of four coefficients: the grid's own error

// Polar coordinates on the canvas, with y upward.
struct Dial {
  report::Point centre;

  report::Point at(double radius, double angle_deg) const {
    const auto [x, y] = bearings::direction(angle_deg * bearings::degree);
    return {centre.x + radius * x, centre.y - radius * y};
  }

  std::vector<report::Point> arc(double radius, double from_deg, double to_deg) const {
    std::vector<report::Point> points;
    const int steps = 2 + static_cast<int>(std::abs(to_deg - from_deg) / 3);
    for (const double angle : Range{from_deg, to_deg}.divide(steps)) points.push_back(at(radius, angle));
    return points;
  }
};

// On the left the section at one speed, and on the right the locus over all of them. Sizes are in pixels.
class FilmDrawing {
 public:
  FilmDrawing(const Film& film, bool clockwise, Units units, const std::string& title)
      : film_(film),
        clockwise_(clockwise),
        shown_(film_units(units)),
        force_(deck_unit(Quantity::force, units)),
        svg_(report::figure_width, 420, title) {}

  void section(const bearings::OperatingPoint& point, const std::vector<bearings::PadPressure>& pads) {
    svg_.text({section_.centre.x, 20},
              fmt::format("Pressure in the mid-plane at {} rev/min", rpm_text(point.solved_speed)), heading_);
    for (const bearings::PadPressure& pad : pads) draw_pressure(pad, point.peak_pressure);
    double widest = film_.clearance;
    for (const bearings::PadPressure& pad : pads) {
      for (std::size_t i = 0; i < pad.films.size(); ++i)
        widest = std::max(widest, clearance_at(pad, i, point));
    }
    const double scale = gap / widest;
    for (const bearings::PadPressure& pad : pads) draw_pad(pad, point, scale);
    for (int i = 0; film_.type == FilmType::tilting && i < film_.pads; ++i) {
      const double angle = pivot_deg(i);
      const report::Point pivot[] = {section_.at(back, angle), section_.at(back + 9, angle - 3),
                                     section_.at(back + 9, angle + 3)};
      svg_.polygon(pivot,
                   {.fill = std::ranges::count(point.floating_pads, i) > 0 ? "white" : report::colour::ink});
    }
    const Dial journal{{section_.centre.x + scale * point.x, section_.centre.y - scale * point.y}};
    svg_.circle(journal.centre, bore - gap, {.fill = "#f3f5f8"});
    svg_.arrow(journal.centre, journal.at(52, point.load.angle_deg), {.width = 2});
    const bool downward = std::sin(point.load.angle_deg * bearings::degree) <= 0;
    svg_.text({journal.centre.x, journal.centre.y + (downward ? -8 : 17)}, with_unit(point.load.size, force_),
              centred_);
    const double sense = clockwise_ ? -1 : 1;
    const double opposite = point.load.angle_deg + 180;
    svg_.polyline(journal.arc(56, opposite - 35 * sense, opposite + 25 * sense),
                  {.stroke = report::colour::muted});
    svg_.arrow(journal.at(56, opposite + 25 * sense), journal.at(56, opposite + 37 * sense),
               {.stroke = report::colour::muted});
    svg_.text({section_.centre.x, 410},
              fmt::format("peak pressure {}, least film {}", with_unit(point.peak_pressure, shown_.pressure),
                          with_unit(point.min_film, shown_.film)),
              centred_);
  }

  void locus(const std::vector<FilmState>& states, const bearings::OperatingPoint& drawn) {
    double furthest = 1;
    for (const FilmState& state : states) furthest = std::max(furthest, state.point.eccentricity);
    const double radius = 160 / furthest;
    svg_.text({locus_.centre.x, 20}, "Locus of the journal's centre", heading_);
    for (const double share : {0.25, 0.5, 0.75})
      svg_.circle(locus_.centre, share * radius, {.stroke = report::colour::grid});
    for (const double angle : {0, 90})
      svg_.line(locus_.at(170, angle), locus_.at(-170, angle),
                {.stroke = report::colour::muted, .width = 0.6, .dashes = "14 3 3 3"});
    svg_.circle(locus_.centre, radius, {.stroke = report::colour::muted});
    svg_.text({locus_.centre.x + 175, locus_.centre.y + 4}, "x");
    svg_.text({locus_.centre.x, locus_.centre.y - 175}, "y", centred_);
    const auto place = [&](const bearings::OperatingPoint& point) {
      return report::Point{locus_.centre.x + radius * point.x / film_.clearance,
                           locus_.centre.y - radius * point.y / film_.clearance};
    };
    std::vector<report::Point> path(states.size());
    std::ranges::transform(states, path.begin(), [&](const FilmState& state) { return place(state.point); });
    const std::string_view blue = report::colour::series(0);
    svg_.polyline(path, {.stroke = blue, .width = 2});
    // The speed of the section first, then the ends, then whatever else has room.
    std::vector<const bearings::OperatingPoint*> wanted{&drawn, &states.front().point, &states.back().point};
    for (const FilmState& state : states) wanted.push_back(&state.point);
    std::vector<report::Point> labelled;
    for (const bearings::OperatingPoint* point : wanted) {
      const report::Point at = place(*point);
      const auto is_near = [&](report::Point other) {
        return std::abs(other.y - at.y) < 22 && std::abs(other.x - at.x) < 60;
      };
      if (std::ranges::any_of(labelled, is_near)) continue;
      labelled.push_back(at);
      svg_.circle(at, 3.5, {.stroke = blue, .width = 1.5, .fill = point == &drawn ? blue : "white"});
      svg_.text({at.x + (clockwise_ ? -9 : 9), at.y + 4},
                rpm_text(point->solved_speed, point == &drawn ? 5 : 3),
                {.anchor = clockwise_ ? report::Anchor::end : report::Anchor::start, .size = 11});
    }
    svg_.text({locus_.centre.x, 410},
              fmt::format("speeds in rev/min; the outer circle is the assembled clearance, {}",
                          with_unit(film_.clearance, shown_.film)),
              centred_);
  }

  std::string finish() const { return svg_.finish(); }

 private:
  static constexpr double bore = 91;
  static constexpr double gap = 16;
  static constexpr double back = 100;  // of the pads
  static constexpr double peak = 80;

  double pivot_deg(int pad) const { return film_.pad_angle_deg + 360.0 * pad / film_.pads; }

  // The pad's distance from a centred journal.
  static double clearance_at(const bearings::PadPressure& pad, std::size_t index,
                             const bearings::OperatingPoint& point) {
    return pad.films[index] +
           bearings::dot({point.x, point.y}, bearings::direction(pad.angles_deg[index] * bearings::degree));
  }

  void draw_pad(const bearings::PadPressure& pad, const bearings::OperatingPoint& point, double scale) {
    if (pad.angles_deg.empty()) return;
    std::vector<report::Point> outline = section_.arc(back, pad.angles_deg.back(), pad.angles_deg.front());
    for (std::size_t i = 0; i < pad.films.size(); ++i)
      outline.push_back(section_.at(bore - gap + scale * clearance_at(pad, i, point), pad.angles_deg[i]));
    svg_.polygon(outline, {.fill = report::colour::steel});
  }

  void draw_pressure(const bearings::PadPressure& pad, double highest) {
    if (pad.pressures.empty() || !(std::ranges::max(pad.pressures) > 0)) return;
    std::vector<report::Point> outline;
    outline.reserve(pad.pressures.size());
    for (std::size_t i = 0; i < pad.pressures.size(); ++i)
      outline.push_back(section_.at(back + peak * pad.pressures[i] / highest, pad.angles_deg[i]));
    const std::string_view colour = report::colour::series(1);
    svg_.polygon(joined(outline, section_.arc(back, pad.angles_deg.back(), pad.angles_deg.front())),
                 {.stroke = "none", .fill = colour, .opacity = 0.3});
    svg_.polyline(outline, {.stroke = colour, .width = 1.5});
  }

  const Film& film_;
  bool clockwise_;
  FilmUnitsShown shown_;
  Unit force_;
  report::Svg svg_;
  Dial section_{{240, 214}};
  Dial locus_{{660, 218}};
  report::Font centred_{.anchor = report::Anchor::middle};
  report::Font heading_{.anchor = report::Anchor::middle, .size = 13, .bold = true};
};

report::Figure film_section(const Run& run, std::size_t index, const Film& film,
                            const std::vector<FilmState>& states) {
  const ComputedBearing& computed = run.computed->each[index];
  const bool clockwise = spin_of(run.model.rotor, computed.typed).clockwise;
  const auto running =
      std::find_if(states.rbegin(), states.rend(), [](const FilmState& state) { return state.running; });
  const bearings::OperatingPoint& point = (running == states.rend() ? states.back() : *running).point;
  const std::string title = "The film of " + support_name(run.model.rotor, index);
  FilmDrawing drawing(film, clockwise, run.model.units, title);
  try {
    drawing.section(point, bearings::FilmBearing(film, clockwise).pressures(point.speed, computed.load));
  } catch (const NumericalError&) {
    // The point was found from its neighbour, and not from scratch. The rest of the figure stands.
    drawing.section(point, {});
  }
  drawing.locus(states, point);
  return {.name = fmt::format("bearing-{}-film", index),
          .title = title,
          .svg = drawing.finish(),
          .caption = fmt::format("Seen from +z, with the clearance enlarged. The straight arrow is the load, "
                                 "and the curved one the spin.{}",
                                 point.floating_pads.empty() ? "" : " A pad on a hollow pivot floats.")};
}

using CoefficientRows = std::vector<std::pair<double, Coefficients>>;  // by rising speed

// The solved points, with the curve between them where there is one.
CoefficientRows film_rows(const ComputedBearing& computed, const std::vector<FilmState>& states) {
  CoefficientRows rows;
  for (const FilmState& state : states) rows.emplace_back(state.point.speed, state.point.coefficients);
  if (!computed.curve) return rows;
  for (const double speed : computed.curve->table_speeds()) {
    if (speed > states.front().point.speed && speed < states.back().point.speed)
      rows.emplace_back(speed, computed.curve->at(speed));
  }
  std::ranges::stable_sort(rows, {}, &CoefficientRows::value_type::first);
  return rows;
}

// They span decades between starting and running, so the axis is logarithmic.
report::Figure coefficient_plot(const Run& run, std::size_t index, const CoefficientRows& rows,
                                bool damping) {
  const Unit unit = deck_unit(damping ? Quantity::damping : Quantity::stiffness, run.model.units);
  const char* kind = damping ? "damping" : "stiffness";
  report::Plot plot{.name = fmt::format("bearing-{}-{}", index, kind),
                    .title = fmt::format("The film's {} in {}", kind, support_name(run.model.rotor, index)),
                    .x = {"speed, rev/min"},
                    .y = {.label = fmt::format("{}, {}", kind, unit.name), .logarithmic = true},
                    .caption = "A negative coefficient is dashed. One below 1 % of the largest is left out.",
                    .height = 300};
  for (std::size_t i = 0; i < 4; ++i) {
    for (const double sign : {1, -1}) {
      report::Series series{
          .label = fmt::format("{}{}", sign > 0 ? "" : "-", coefficient_names[damping ? 4 + i : i]),
          .trace = sign > 0 ? report::Trace::line : report::Trace::dashed,
          .colour = i};
      bool shown = false;
      for (const auto& [speed, row] : rows) {
        const std::array<double, 4>& four = damping ? row.damping : row.stiffness;
        const bool real = sign * four[i] > least_drawn_share * std::ranges::max(four);
        add_point(series, in_rpm(speed),
                  real ? sign * four[i] / unit.size : std::numeric_limits<double>::quiet_NaN());
        shown = shown || real;
      }
      if (shown) plot.series.push_back(std::move(series));
    }
  }
  return draw(plot);
}

}  // namespace

void add_film_figures(const Run& run, Figures& figures) {
  std::size_t drawn = 0;
  for (std::size_t i = 0; i < run.computed->each.size() && drawn < most_drawn_films; ++i) {
    const ComputedBearing& computed = run.computed->each[i];
    const std::vector<FilmState> states = film_states(run, i);
    if (states.empty()) continue;
    ++drawn;
    if (const auto& film = computed.typed.design->film)
      figures.main.push_back(film_section(run, i, *film, states));
    if (states.size() == 1) continue;
    const CoefficientRows rows = film_rows(computed, states);
    for (const bool damping : {false, true}) figures.main.push_back(coefficient_plot(run, i, rows, damping));
  }
}

}  // namespace rotordeck::rotor
