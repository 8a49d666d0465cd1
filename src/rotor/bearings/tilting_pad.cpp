#include "rotor/bearings/tilting_pad.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <deque>
#include <limits>

#include "rotor/bearings/rising_root.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// A pad without moment, scaled to a film of 1 at its pivot. Its clearance is then exp(closure).
//
// Neither the tilt nor the closure runs one way through all such states: the tilt falls again under a heavy
// load, and the closure turns back where the pad begins to float. The wedge, which is the scaled tilt times
// exp(closure), does, and so it orders them.
struct Balanced {
  enum Figure { closure, load, stiffness, damping, log_min_film, peak, loss, side_flow, inlet_flow, count };

  double wedge = 0;
  std::array<double, count> figures{};
};

Gap scaled_gap(double wedge, double closure) {
  return {.clearance = std::exp(closure), .shift = {std::expm1(closure), wedge * std::exp(-closure)}};
}

// About a central pivot, the closure is of the order of the wedge's square.
double closure_scale(double wedge) {
  return std::min(1.0, wedge * wedge);
}

// Leaves its pressure in the solver.
double closure_without_moment(PadSolver& solver, const PadShape& shape, double wedge, double guess,
                              double tolerance) {
  const auto forward_of_pivot = [&](double closure) -> Residual {
    const Gap gap = scaled_gap(wedge, closure);
    if (gap.at(thinnest_place(shape, gap)) <= 0) return {.value = -std::numeric_limits<double>::infinity()};
    const FilmFigures film = solver.solve(gap);
    // Thickening a film in proportion leaves its centre of pressure, so the change of the clearance counts as
    // one of the shift.
    const Vector2 change{1, -2 * gap.shift[1]};
    const Matrix2& k = film.stiffness;
    const Vector2 growth{dot({k[0], k[1]}, change), dot({k[2], k[3]}, change)};
    return {.value = -film.load[1] / film.load[0],
            .slope = cross(growth, film.load) / (film.load[0] * film.load[0])};
  };
  return rising_root(forward_of_pivot, guess, tolerance * closure_scale(wedge), "a pad's tilt");
}

Balanced balanced(double wedge, double closure, const FilmFigures& film) {
  const auto z = [&](int i) { return std::complex(film.stiffness[i], film.damping[i]); };
  const std::complex<double> reduced = z(0) - z(1) * z(2) / z(3);
  return {.wedge = wedge,
          .figures = {closure, film.load[0], reduced.real(), reduced.imag(), std::log(film.min_film),
                      film.peak_pressure, film.power_loss, film.side_flow, film.inlet_flow}};
}

// The figures go as polynomials of a small wedge and as powers of a large one, so they are smooth in this.
double wedge_scale(const PadShape& shape, double wedge) {
  return std::log1p(2 * wedge * shape.arc());
}

// Lagrange's polynomial through the four states round the interval that starts at `index`, or all there are.
Balanced between(const std::deque<Balanced>& states, const PadShape& shape, int index, double wedge) {
  const int size = static_cast<int>(states.size());
  const int count = std::min(size, 4);
  const int first = std::clamp(index - 1, 0, size - count);
  std::array<double, 4> distance{};
  const double here = wedge_scale(shape, wedge);
  for (int i = 0; i < count; ++i) distance[i] = wedge_scale(shape, states[first + i].wedge) - here;
  Balanced state{.wedge = wedge};
  for (int i = 0; i < count; ++i) {
    double weight = 1;
    for (int j = 0; j < count; ++j) {
      if (j != i) weight *= distance[j] / (distance[j] - distance[i]);
    }
    state.figures = plus(state.figures, weight, states[first + i].figures);
  }
  return state;
}

// By rising wedge: from a pad that floats, or is further off than a journal can go, to the least film.
std::deque<Balanced> balanced_states(const PadShape& shape, double least_film, int fineness) {
  constexpr double least_wedge = 1e-4;
  constexpr double widest_film = 3.2;  // over the pad's clearance; between three pads a journal can reach 3
  constexpr std::size_t most_states = 1000;
  const auto ratio = [&](double wedge) {
    const double from_middle = std::log(wedge * shape.arc()) - 0.5;
    return std::exp(std::min(0.3 + 0.025 * from_middle * from_middle, from_middle > 0 ? 0.5 : 2.0) /
                    fineness);
  };
  const auto closure = [](const Balanced& state) { return state.figures[Balanced::closure]; };
  PadSolver rough(shape, rough_grid(shape));
  PadSolver solver(shape, usual_grid(shape, fineness));
  double rough_error = 0;  // at the last state; it changes slowly, so one fine solution mostly does
  const auto balance = [&](double wedge, double guess) {
    const double start = closure_without_moment(rough, shape, wedge, guess, 1e-4);
    solver.start_from(rough);
    const double found =
        closure_without_moment(solver, shape, wedge, start - rough_error * closure_scale(wedge), 3e-4);
    rough_error = (start - found) / closure_scale(wedge);
    return balanced(wedge, found, solver.finish());
  };
  std::deque<Balanced> states{balance(4 / shape.arc(), 1)};
  const auto next = [&](int index, double wedge) {
    if (states.size() > most_states)
      throw NumericalError("the pads' tilt cannot be followed over their loads");
    return balance(wedge, closure(between(states, shape, index, wedge)));
  };
  while (states.size() < 4 ||
         states.back().figures[Balanced::log_min_film] - closure(states.back()) > std::log(least_film)) {
    states.push_back(next(static_cast<int>(states.size()), states.back().wedge * ratio(states.back().wedge)));
  }
  while (states[0].wedge > least_wedge && closure(states[0]) > -std::log(widest_film) &&
         closure(states[0]) < closure(states[1])) {
    states.push_front(next(0, states[0].wedge / ratio(states[0].wedge)));
  }
  return states;
}

TiltedPad unscaled(const Balanced& state, double pad_clearance) {
  const auto& f = state.figures;
  const Gap gap = scaled_gap(state.wedge, f[Balanced::closure]);
  const double h = pad_clearance / gap.clearance;  // at the pivot
  return {.gap = {.clearance = pad_clearance, .shift = plus({}, h, gap.shift)},
          .film = {.load = {f[Balanced::load] / (h * h), 0},
                   .stiffness = {f[Balanced::stiffness] / (h * h * h), 0, 0, 0},
                   .damping = {f[Balanced::damping] / (h * h * h), 0, 0, 0},
                   .min_film = std::exp(f[Balanced::log_min_film]) * h,
                   .peak_pressure = f[Balanced::peak] / (h * h),
                   .power_loss = f[Balanced::loss] / h,
                   .side_flow = f[Balanced::side_flow] * h,
                   .inlet_flow = f[Balanced::inlet_flow] * h},
          .bearing_share = 1};
}

TiltedPad blend(const TiltedPad& from, const TiltedPad& to, double share) {
  const auto number = [&](double FilmFigures::*f) { return std::lerp(from.film.*f, to.film.*f, share); };
  const auto list = [&](const auto& a, const auto& b) { return plus(a, share, plus(b, -1, a)); };
  return {.gap = {.clearance = std::lerp(from.gap.clearance, to.gap.clearance, share),
                  .shift = list(from.gap.shift, to.gap.shift)},
          .film = {.load = list(from.film.load, to.film.load),
                   .stiffness = list(from.film.stiffness, to.film.stiffness),
                   .damping = list(from.film.damping, to.film.damping),
                   .min_film = number(&FilmFigures::min_film),
                   .peak_pressure = number(&FilmFigures::peak_pressure),
                   .power_loss = number(&FilmFigures::power_loss),
                   .side_flow = number(&FilmFigures::side_flow),
                   .inlet_flow = number(&FilmFigures::inlet_flow)},
          .bearing_share = std::lerp(from.bearing_share, to.bearing_share, share)};
}

}  // namespace

TiltingPad::TiltingPad(const PadShape& shape, double pad_clearance, double least_film, int fineness)
    : shape_(shape) {
  constexpr int rows_per_state = 24;  // so close that straight lines between them lose nothing
  const std::deque<Balanced> states = balanced_states(shape, least_film / pad_clearance, fineness);
  // From the heaviest load down, until the pad turns back: beyond that lie the smaller, unstable tilts.
  for (int k = static_cast<int>(states.size() - 1) * rows_per_state; k > 0; --k) {
    const int index = (k - 1) / rows_per_state;
    const double onward = static_cast<double>(k - index * rows_per_state) / rows_per_state;
    const double wedge =
        states[index].wedge * std::pow(states[index + 1].wedge / states[index].wedge, onward);
    const TiltedPad row = unscaled(between(states, shape, index, wedge), pad_clearance);
    if (!rows_.empty() && row.gap.shift[0] >= rows_.back().gap.shift[0]) break;
    rows_.push_back(row);
  }
  if (rows_.size() < 2) throw NumericalError("the pads find no stable tilt");
  std::ranges::reverse(rows_);

  // A central pivot floats until its film is this share below the pad's clearance, so that round-off cannot
  // decide the state of a pad that stands square to the load.
  constexpr double central_margin = 1e-6;
  constexpr double verge = 1e-3;  // of the first row's shift: the stretch over which the pad takes up load
  const bool central = shape.leading == -shape.trailing;
  const double unshifted = 1 - pad_clearance + (central ? central_margin * pad_clearance : 0);
  for (const TiltedPad& row : rows_) approaches_.push_back(unshifted + row.gap.shift[0]);
  floats_at_ = approaches_[0] - std::max(verge * std::abs(rows_[0].gap.shift[0]), 1e-8 * pad_clearance);
}

TiltingPad::Place TiltingPad::locate(double approach) const {
  if (approach <= approaches_[0]) {
    return {.bearing_share = std::max(0.0, (approach - floats_at_) / (approaches_[0] - floats_at_))};
  }
  const auto next = std::lower_bound(approaches_.begin() + 1, approaches_.end() - 1, approach);
  return {.row = static_cast<std::size_t>(next - approaches_.begin() - 1),
          .onward = (approach - next[-1]) / (*next - next[-1]),
          .bearing_share = 1};
}

double TiltingPad::load(double approach) const {
  const auto [row, onward, bearing_share] = locate(approach);
  const double from = rows_[row].film.load[0];
  return bearing_share * (from + onward * (rows_[row + 1].film.load[0] - from));
}

TiltedPad TiltingPad::at(double approach) const {
  const auto [row, onward, bearing_share] = locate(approach);
  if (bearing_share == 1) return blend(rows_[row], rows_[row + 1], std::min(onward, 1.0));
  const double film = 1 - approach;
  const TiltedPad floating{.gap = {.clearance = film},
                           .film = {.min_film = film,
                                    .power_loss = shape_.arc() * shape_.length / film,
                                    .inlet_flow = film * shape_.length}};
  return blend(floating, rows_[0], bearing_share);
}

}  // namespace rotordeck::rotor::bearings
