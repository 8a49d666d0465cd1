// A round bore is alike in every direction: the load's size fixes the eccentricity, and its direction turns
// the result.
#include <algorithm>
#include <cmath>
#include <optional>

#include "rotor/bearings/bore.hpp"
#include "rotor/bearings/rising_root.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// The angle counts from the least film.
double short_pressure(double length, double eccentricity, double angle) {
  return std::max(0.0, -length * length * eccentricity * std::sin(angle) /
                           (8 * std::pow(1 - eccentricity * std::cos(angle), 3)));
}

// Ocvirk's (1952) bearing with half a film, in axes along and ahead of the displacement.
FilmFigures short_film(double length, double e) {
  const double s = 1 - e * e;
  const double root = std::sqrt(s);
  const double u = std::pow(length, 3) / 6;
  const double forward = pi * u / (4 * s * root);
  const double back = u * e / (s * s);
  const double growth = (1 + 2 * e * e) / s;
  return {.load = {back * e, -forward * e},
          .stiffness = {2 * back * (1 + e * e) / s, forward, -forward * growth, back},
          .damping = {2 * forward * growth, -2 * back, -2 * back, 2 * forward},
          .min_film = 1 - e,
          .peak_pressure = short_pressure(length, e, -std::acos(6 * e / (1 + std::sqrt(1 + 24 * e * e)))),
          .power_loss = 2 * pi * length / root + 3 * forward * e * e,
          .side_flow = 2 * length * e,
          .inlet_flow = length * (1 + e)};
}

class RoundBore : public Bore {
 public:
  RoundBore(const Film& film, int fineness) : length_(2 * film.length / film.diameter) {
    if (film.type == FilmType::plain) {
      const PadShape shape{.leading = -pi, .trailing = pi, .length = length_};
      solver_.emplace(shape, usual_grid(shape, fineness));
    }
  }

  Equilibrium carry(double load, const Vector2& along) override {
    constexpr double tolerance = 1e-7;
    const double held_odds = std::log((1 - held_film) / held_film);
    Equilibrium found;
    FilmFigures film;
    const auto excess = [&](double log_odds) -> Residual {
      const double e = eccentricity_at(log_odds);
      film = solver_ ? solver_->solve({.shift = {e, 0}}) : short_film(length_, e);
      const double surplus = std::log(norm(film.load) / load);
      found.held = log_odds - held_odds > surplus;
      if (found.held) return {.value = log_odds - held_odds, .slope = 1};
      const double growth =
          dot(film.load, {film.stiffness[0], film.stiffness[2]}) / dot(film.load, film.load);
      return {.value = surplus, .slope = growth * e * (1 - e)};
    };
    log_odds_ = rising_root(excess, log_odds_, tolerance, "the eccentricity");
    if (solver_) film = solver_->finish();
    heading_ = std::atan2(along[1], along[0]) - std::atan2(film.load[1], film.load[0]);
    found.journal = plus({}, eccentricity_at(log_odds_), direction(heading_));
    found.film.add(film, direction(heading_));
    return found;
  }

  std::vector<PadProfile> profiles() override {
    if (solver_) return {{.pivot = heading_, .profile = solver_->profile()}};
    constexpr int steps = 360;
    const double e = eccentricity_at(log_odds_);
    Profile profile(steps + 1);
    for (int i = 0; i <= steps; ++i) {
      const double angle = pi * (2.0 * i / steps - 1);
      profile[i] = {
          .angle = angle, .film = 1 - e * std::cos(angle), .pressure = short_pressure(length_, e, angle)};
    }
    return {{.pivot = heading_, .profile = profile}};
  }

 private:
  static double eccentricity_at(double log_odds) { return 1 / (1 + std::exp(-log_odds)); }

  double length_;
  std::optional<PadSolver> solver_;  // none for a short bearing
  double log_odds_ = 0;              // log(e / (1 - e)), in which the load's logarithm is nearly straight
  double heading_ = 0;               // of the displacement
};

}  // namespace

std::unique_ptr<Bore> round_bore(const Film& film, int fineness) {
  return std::make_unique<RoundBore>(film, fineness);
}

}  // namespace rotordeck::rotor::bearings
