#include "rotor/bearings/balanced_pad.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>

#include "rotor/bearings/rising_root.hpp"

namespace rotordeck::rotor::bearings {
namespace {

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

}  // namespace

Gap Balanced::gap() const {
  return scaled_gap(wedge, figures[closure]);
}

BalancedStates::BalancedStates(const PadShape& shape, double least_film, int fineness)
    : shape_(shape),
      least_film_(least_film),
      fineness_(fineness),
      rough_(shape, rough_grid(shape)),
      solver_(shape, usual_grid(shape, fineness)) {
  states_.push_back(balance(4 / shape.arc(), 1, 0));
  add_heavier();
  while (states_.size() < 4) has_lightest() ? add_heavier() : add_lighter();
}

bool BalancedStates::has_heaviest() const {
  const auto& last = states_.back().figures;
  return last[Balanced::log_min_film] - last[Balanced::closure] <= std::log(least_film_);
}

bool BalancedStates::has_lightest() const {
  constexpr double least_wedge = 1e-4;
  constexpr double widest_film = 3.2;  // over the pad's clearance; between three pads a journal can reach 3
  const double closure = states_[0].figures[Balanced::closure];
  return states_[0].wedge <= least_wedge || closure <= -std::log(widest_film) ||
         closure >= states_[1].figures[Balanced::closure];
}

// The ratio of one wedge to the next is least where the figures turn from polynomials into powers.
double BalancedStates::step_from(double wedge) const {
  const double from_middle = std::log(wedge * shape_.arc()) - 0.5;
  return std::exp(std::min(0.3 + 0.025 * from_middle * from_middle, from_middle > 0 ? 0.5 : 2.0) / fineness_);
}

void BalancedStates::add_heavier() {
  const double wedge = states_.back().wedge * step_from(states_.back().wedge);
  const double guess = between(static_cast<int>(states_.size()), wedge).figures[Balanced::closure];
  states_.push_back(balance(wedge, guess, states_.back().rough_error));
}

void BalancedStates::add_lighter() {
  const double wedge = states_[0].wedge / step_from(states_[0].wedge);
  states_.push_front(balance(wedge, between(0, wedge).figures[Balanced::closure], states_[0].rough_error));
}

Balanced BalancedStates::balance(double wedge, double guess, double rough_error) {
  constexpr std::size_t most_states = 1000;
  if (states_.size() > most_states)
    throw NumericalError("the pads' tilt cannot be followed over their loads");
  const double start = closure_without_moment(rough_, shape_, wedge, guess, 1e-4);
  solver_.start_from(rough_);
  const double found =
      closure_without_moment(solver_, shape_, wedge, start - rough_error * closure_scale(wedge), 3e-4);
  Balanced state = balanced(wedge, found, solver_.finish());
  state.rough_error = (start - found) / closure_scale(wedge);
  return state;
}

Balanced BalancedStates::between(int index, double wedge) const {
  const int size = static_cast<int>(states_.size());
  const int count = std::min(size, 4);
  const int first = std::clamp(index - 1, 0, size - count);
  std::array<double, 4> distance{};
  const double here = wedge_scale(shape_, wedge);
  for (int i = 0; i < count; ++i) distance[i] = wedge_scale(shape_, states_[first + i].wedge) - here;
  Balanced state{.wedge = wedge};
  for (int i = 0; i < count; ++i) {
    double weight = 1;
    for (int j = 0; j < count; ++j) {
      if (j != i) weight *= distance[j] / (distance[j] - distance[i]);
    }
    state.figures = plus(state.figures, weight, states_[first + i].figures);
  }
  return state;
}

}  // namespace rotordeck::rotor::bearings
