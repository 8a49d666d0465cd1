#include "rotor/bearings/film_curve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "formats/units.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// Steps in the logarithm of the speed. Halving stops at the least, where a pad begins to float and the
// coefficients jump.
constexpr double widest_speed_step = 0.9;
constexpr double least_speed_step = 0.002;
constexpr double table_speed_step = 0.02;

// The miss in the middle of a step, over the largest of the four coefficients, above which both halves are
// tried again. The middle point joins the curve, so what remains is several times less.
constexpr double curve_tolerance = 0.003;

double largest_of(const Matrix2& m) {
  return std::abs(std::ranges::max(m, {}, [](double x) { return std::abs(x); }));
}

bool agree(const Matrix2& guess, const Matrix2& solved) {
  return largest_of(plus(guess, -1, solved)) <= curve_tolerance * largest_of(solved);
}

}  // namespace

FilmCurve::FilmCurve(FilmBearing& bearing, const BearingLoad& load, const Range& speeds) {
  const auto solve = [&](double speed) {
    try {
      const auto place = std::ranges::upper_bound(points_, speed, {}, &OperatingPoint::speed);
      return *points_.insert(place, bearing.at(speed, load));
    } catch (const NumericalError& error) {
      throw NumericalError(fmt::format("at {:.6g} rev/min, {}", units::rpm(speed), error.what()));
    }
  };
  const double low = solve(speeds.low).solved_speed;
  const double span = speeds.high > low ? std::log(speeds.high / low) : 0;
  const int steps = span > 1e-6 ? static_cast<int>(std::ceil(span / widest_speed_step)) : 0;
  std::vector<Range> doubtful;
  for (int i = 1; i <= steps; ++i) {
    const double from = points_.back().solved_speed;
    doubtful.push_back({from, solve(i == steps ? speeds.high : low * std::exp(span * i / steps)).speed});
  }
  for (fit(); !doubtful.empty(); fit()) {
    std::vector<Range> halves;
    for (const auto [from, to] : doubtful) {
      if (std::log(to / from) < least_speed_step) continue;
      const double middle = std::sqrt(from * to);
      const Coefficients guess = at(middle);
      const Coefficients solved = solve(middle).coefficients;
      if (agree(guess.stiffness, solved.stiffness) && agree(guess.damping, solved.damping)) continue;
      halves.insert(halves.end(), {{from, middle}, {middle, to}});
    }
    doubtful = std::move(halves);
  }
}

// Each slope is that of the parabola through the nearest three knots, cut back beside a jump.
void FilmCurve::fit() {
  knots_.clear();
  for (const OperatingPoint& point : points_) {
    Knot knot{.log_speed = std::log(point.solved_speed)};
    for (int i = 0; i < 4; ++i) {
      knot.values[i] = point.coefficients.stiffness[i];
      knot.values[4 + i] = point.coefficients.damping[i] * point.solved_speed;
    }
    knot.values[8] = point.min_film;
    if (knots_.empty() || knot.log_speed > knots_.back().log_speed) knots_.push_back(knot);
  }
  const int last = static_cast<int>(knots_.size()) - 1;
  if (last == 0) return;
  for (int k = 0; k <= last; ++k) {
    Knot& knot = knots_[k];
    const Knot& a = knots_[std::max(std::min(k - 1, last - 2), 0)];
    const Knot& b = (&a)[1];
    for (int i = 0; i < 9; ++i) {
      const double before = (b.values[i] - a.values[i]) / (b.log_speed - a.log_speed);
      knot.slopes[i] = before;
      if (last == 1) continue;
      const Knot& c = (&a)[2];
      const double after = (c.values[i] - b.values[i]) / (c.log_speed - b.log_speed);
      const double bend = (after - before) / (c.log_speed - a.log_speed);
      const double gentler =
          std::min(std::abs(k == last ? after : before), std::abs(k == 0 ? before : after));
      const double steepest = 3 * gentler + std::abs(knot.values[i]);
      knot.slopes[i] =
          std::clamp(before + bend * (2 * knot.log_speed - a.log_speed - b.log_speed), -steepest, steepest);
    }
  }
}

double FilmCurve::within_range(double speed) const {
  return std::max(std::min(speed, points_.back().solved_speed), points_.front().solved_speed);
}

// Hermite's cubic.
FilmCurve::Values FilmCurve::values_at(double speed) const {
  if (knots_.size() == 1) return knots_[0].values;
  const double log_speed = std::log(speed);
  const auto to =
      std::ranges::lower_bound(knots_.begin() + 1, knots_.end() - 1, log_speed, {}, &Knot::log_speed);
  const Knot& from = to[-1];
  const double step = to->log_speed - from.log_speed;
  const double t = (log_speed - from.log_speed) / step;
  const Values level = plus(from.values, t * t * (3 - 2 * t), plus(to->values, -1, from.values));
  return plus(plus(level, step * t * (1 - t) * (1 - t), from.slopes), -step * t * t * (1 - t), to->slopes);
}

Coefficients FilmCurve::at(double speed) const {
  const double solved = within_range(speed);
  const Values v = values_at(solved);
  return {.stiffness = {v[0], v[1], v[2], v[3]},
          .damping = plus({}, 1 / solved, Matrix2{v[4], v[5], v[6], v[7]})};
}

double FilmCurve::min_film(double speed) const {
  return values_at(within_range(speed))[8];
}

std::vector<double> FilmCurve::table_speeds() const {
  constexpr int least_rows = 6;  // between two knots
  std::vector<double> speeds;
  for (std::size_t k = 0; k + 1 < knots_.size(); ++k) {
    const double step = knots_[k + 1].log_speed - knots_[k].log_speed;
    const int rows = std::max(least_rows, static_cast<int>(std::ceil(step / table_speed_step)));
    for (int i = 0; i < rows; ++i) speeds.push_back(std::exp(knots_[k].log_speed + step * i / rows));
  }
  speeds.push_back(points_.back().solved_speed);
  return speeds;
}

FilmBearing& FilmCurves::bearing(const Film& film, bool clockwise) {
  for (Solver& solver : solvers_) {
    if (solver.film == film && solver.clockwise == clockwise) return solver.bearing;
  }
  solvers_.push_back({.film = film, .clockwise = clockwise, .bearing = FilmBearing(film, clockwise)});
  return solvers_.back().bearing;
}

const FilmCurve& FilmCurves::curve(const Film& film, bool clockwise, const BearingLoad& load,
                                   const Range& speeds) {
  constexpr double round_off = 1e-8;  // by which the reactions of a symmetric rotor may differ
  FilmBearing& solver = bearing(film, clockwise);
  for (const Solved& known : curves_) {
    if (known.bearing == &solver && known.speeds.low == speeds.low && known.speeds.high == speeds.high &&
        std::abs(known.load.size - load.size) <= round_off * load.size &&
        std::abs(std::remainder(known.load.angle_deg - load.angle_deg, 360)) * degree <= round_off) {
      return known.curve;
    }
  }
  curves_.push_back(
      {.bearing = &solver, .load = load, .speeds = speeds, .curve = FilmCurve(solver, load, speeds)});
  return curves_.back().curve;
}

}  // namespace rotordeck::rotor::bearings
