#include "rotor/bearings/tilting_pad.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "formats/errors.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// A central pivot floats until its film is this share below the pad's clearance, so that round-off cannot
// decide the state of a pad that stands square to the load.
constexpr double central_margin = 1e-6;

TiltedPad unscaled(const Balanced& state, double pad_clearance) {
  const auto& f = state.figures;
  const Gap gap = state.gap();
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
    : shape_(shape),
      pad_clearance_(pad_clearance),
      central_(shape.leading == -shape.trailing),
      concentric_at_(1 - (1 - (central_ ? central_margin : 0)) * pad_clearance),
      states_(shape, least_film / pad_clearance, fineness) {
  tabulate();
}

double TiltingPad::approach_of(const TiltedPad& pad) const {
  return concentric_at_ + pad.gap.shift[0];
}

// The outermost interval is not trusted, since a further state would change its cubic.
bool TiltingPad::extend(const std::vector<double>& approaches) {
  const double nearest = std::ranges::max(approaches);
  double furthest = std::numeric_limits<double>::infinity();  // of the pads that may bear
  for (const double approach : approaches) {
    if (!central_ || approach > concentric_at_) furthest = std::min(furthest, approach);
  }
  constexpr int most_at_once = 2;  // the approaches were found beyond the table, so they are rough
  const std::deque<Balanced>& states = states_.all();
  const std::size_t before = states.size();
  const auto reach = [&](std::size_t i) { return approach_of(unscaled(states[i], pad_clearance_)); };
  for (int count = 0; count < most_at_once; ++count) {
    if (!states_.has_heaviest() && nearest > reach(states.size() - 2)) states_.add_heavier();
    if (!states_.has_lightest() && furthest < reach(1)) states_.add_lighter();
  }
  if (states.size() == before) return false;
  tabulate();
  return true;
}

void TiltingPad::tabulate() {
  constexpr int rows_per_state = 16;  // so close that straight lines between them lose nothing
  const std::deque<Balanced>& states = states_.all();
  rows_.clear();
  approaches_.clear();
  // From the heaviest load down, until the pad turns back: beyond that lie the smaller, unstable tilts.
  for (int k = static_cast<int>(states.size() - 1) * rows_per_state; k > 0; --k) {
    const int index = (k - 1) / rows_per_state;
    const double onward = static_cast<double>(k - index * rows_per_state) / rows_per_state;
    const double wedge =
        states[index].wedge * std::pow(states[index + 1].wedge / states[index].wedge, onward);
    const TiltedPad row = unscaled(states_.between(index, wedge), pad_clearance_);
    if (!rows_.empty() && row.gap.shift[0] >= rows_.back().gap.shift[0]) break;
    rows_.push_back(row);
  }
  if (rows_.size() < 2) throw NumericalError("the pads find no stable tilt");
  std::ranges::reverse(rows_);

  for (const TiltedPad& row : rows_) approaches_.push_back(approach_of(row));

  // The stretch over which the pad takes up load. Until the table is whole, a long one stands in for the
  // rest.
  const double verge = std::max(1e-3 * std::abs(rows_[0].gap.shift[0]), 1e-8 * pad_clearance_);
  floats_at_ = approaches_[0] - (states_.has_lightest() ? verge : 1 - approaches_[0]);
  if (central_) floats_at_ = std::min(concentric_at_, approaches_[0] - verge);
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
