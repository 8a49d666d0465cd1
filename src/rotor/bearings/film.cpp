#include "rotor/bearings/film.hpp"

#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "rotor/bearings/bore.hpp"
#include "rotor/bearings/oil.hpp"
#include "rotor/bearings/rising_root.hpp"

namespace rotordeck::rotor::bearings {
namespace {

// Coefficients grow without bound as the speed falls, and lose their direction as the load does.
constexpr double least_film_speed = 1;  // rad/s
constexpr double most_sommerfeld = 1000;

// The units of reynolds.hpp.
struct FilmUnits {
  FilmUnits(const Film& film, double viscosity, double speed) {
    const double radius = film.diameter / 2;
    pressure = 6 * viscosity * speed * std::pow(radius / film.clearance, 2);
    force = pressure * radius * radius;
    flow = speed * radius * radius * film.clearance / 2;
    power = force * speed * film.clearance / 6;
  }

  double pressure;
  double force;
  double flow;
  double power;
};

// The Sommerfeld number times the load.
double sommerfeld_load(const Film& film, double viscosity, double speed) {
  return viscosity * speed / (2 * pi) * film.length * film.diameter *
         std::pow(film.diameter / 2 / film.pad_clearance(), 2);
}

// What symmetry makes zero would otherwise show as rounding, and seem to drive whirl.
template <std::size_t n>
std::array<double, n> without_rounding(std::array<double, n> values) {
  constexpr double rounding = 1e-7;  // of the largest; the searches stop near this
  const double largest = std::abs(std::ranges::max(values, {}, [](double x) { return std::abs(x); }));
  for (double& value : values) value = std::abs(value) < rounding * largest ? 0 : value;
  return values;
}

// Fills in what follows from the equilibrium and the point's speed, viscosity and load.
void describe(OperatingPoint& point, const Film& film, Equilibrium found) {
  found.journal = without_rounding(found.journal);
  found.film.stiffness = without_rounding(found.film.stiffness);
  found.film.damping = without_rounding(found.film.damping);
  const FilmUnits unit(film, point.viscosity, point.solved_speed);
  const double stiffness = unit.force / film.clearance;
  for (int i = 0; i < 4; ++i) {
    point.coefficients.stiffness[i] = finite_result(stiffness * found.film.stiffness[i]);
    point.coefficients.damping[i] = finite_result(stiffness / point.solved_speed * found.film.damping[i]);
  }
  const Vector2 along = direction(point.load.angle_deg * degree);
  point.x = film.clearance * found.journal[0];
  point.y = film.clearance * found.journal[1];
  point.eccentricity = norm(found.journal);
  point.attitude_deg = std::atan2(cross(along, found.journal), dot(along, found.journal)) / degree;
  point.sommerfeld = sommerfeld_load(film, point.viscosity, point.solved_speed) / point.load.size;
  point.min_film = film.clearance * found.film.min_film;
  point.peak_pressure = finite_result(unit.pressure * found.film.peak_pressure);
  point.power_loss = finite_result(unit.power * found.film.power_loss);
  point.side_flow = finite_result(unit.flow * found.film.side_flow);
  point.inlet_flow = finite_result(unit.flow * found.film.inlet_flow);
  point.floating_pads = found.floating_pads;
}

// Sets the oil's state in `point` and calls `solve`, again and again if the heat must balance.
template <class Solve>
void solve_with_oil(const Oil& oil, OperatingPoint& point, double& rise, const Solve& solve) {
  if (oil.viscosity || !oil.supply_temperature_c) {
    point.viscosity = stated_viscosity(oil);
    if (!oil.viscosity) point.temperature_c = oil.temperature_c;
    solve();
    return;
  }
  const auto rise_caused_at = [&](double assumed) {
    point.temperature_c = *oil.supply_temperature_c + assumed;
    point.viscosity = viscosity_at(oil, *oil.supply_temperature_c + assumed);
    solve();
    return temperature_rise(oil, point.power_loss, point.side_flow);
  };
  if (oil.heat_share == 0) {
    rise_caused_at(0);
    return;
  }
  constexpr double tolerance = 5e-5;  // of the rise
  const auto excess = [&](double log_rise) {
    return Residual{.value = log_rise - std::log(rise_caused_at(std::exp(log_rise)))};
  };
  rise = std::exp(rising_root(excess, std::log(rise), tolerance, "the oil's temperature"));
}

// Seen from the other end of the shaft.
void mirror(OperatingPoint& point, int pads) {
  point.x = -point.x;
  for (const int cross_term : {1, 2}) {
    point.coefficients.stiffness[cross_term] *= -1;
    point.coefficients.damping[cross_term] *= -1;
  }
  for (int& pad : point.floating_pads) pad = (pads - pad) % pads;
  std::ranges::sort(point.floating_pads);
}

}  // namespace

FilmBearing::FilmBearing(const Film& film, bool clockwise, int fineness)
    : film_(film), clockwise_(clockwise) {
  if (clockwise) film_.pad_angle_deg = 180 - film.pad_angle_deg;
  bore_ = film.type == FilmType::lobed     ? lobed_bore(film_, fineness)
          : film.type == FilmType::tilting ? tilting_bore(film_, fineness)
                                           : round_bore(film_, fineness);
}

FilmBearing::FilmBearing(FilmBearing&&) noexcept = default;
FilmBearing& FilmBearing::operator=(FilmBearing&&) noexcept = default;
FilmBearing::~FilmBearing() = default;

OperatingPoint FilmBearing::at(double speed, const BearingLoad& load) {
  const double angle_deg = within_turn(load.size > 0 ? load.angle_deg : BearingLoad{}.angle_deg);
  OperatingPoint point{.speed = speed,
                       .solved_speed = std::max(speed, least_film_speed),
                       .load = {.angle_deg = clockwise_ ? 180 - angle_deg : angle_deg}};
  Equilibrium found;
  solve_with_oil(film_.oil, point, rise_, [&] {
    const double least_load = sommerfeld_load(film_, point.viscosity, point.solved_speed) / most_sommerfeld;
    point.unloaded = load.size < least_load;
    point.load.size = std::max(load.size, least_load);
    const double unit = FilmUnits(film_, point.viscosity, point.solved_speed).force;
    found = bore_->carry(finite_result(point.load.size / unit), direction(point.load.angle_deg * degree));
    describe(point, film_, found);
  });
  if (found.held) {
    const double unit = point.load.size / norm(found.film.load);
    solve_with_oil(film_.oil, point, rise_, [&] {
      point.solved_speed = unit / FilmUnits(film_, point.viscosity, 1).force;
      describe(point, film_, found);
    });
    if (point.sommerfeld > most_sommerfeld) {
      throw NumericalError("the film carries next to no load in this direction, at any speed");
    }
  }
  point.load.angle_deg = angle_deg;
  if (clockwise_) mirror(point, film_.pads);
  return point;
}

std::vector<PadPressure> FilmBearing::pressures(double speed, const BearingLoad& load) {
  const OperatingPoint point = at(speed, load);
  const double unit = FilmUnits(film_, point.viscosity, point.solved_speed).pressure;
  std::vector<PadPressure> pads;
  for (const PadProfile& pad : bore_->profiles()) {
    const double sense = clockwise_ ? -1 : 1;
    const double pivot_deg = within_turn((clockwise_ ? 180 : 0) + sense * pad.pivot / degree);
    PadPressure& drawn = pads.emplace_back();
    for (const ProfilePoint& place : pad.profile) {
      drawn.angles_deg.push_back(pivot_deg + sense * place.angle / degree);
      drawn.films.push_back(film_.clearance * place.film);
      drawn.pressures.push_back(unit * place.pressure);
    }
  }
  if (clockwise_) std::reverse(pads.begin() + 1, pads.end());
  return pads;
}

}  // namespace rotordeck::rotor::bearings
