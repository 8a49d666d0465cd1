// Film bearings for the tests and the benchmark, and how far two solutions of one lie apart.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>

#include "rotor/bearings/film.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor::samples {

inline Film plain_film(FilmType type = FilmType::plain, double length = 0.05) {
  return {.type = type, .diameter = 0.1, .length = length, .clearance = 8e-5, .oil = {.viscosity = 0.015}};
}

inline Film padded_film(FilmType type, int pads, double arc_deg, double preload) {
  Film film = plain_film(type);
  film.pads = pads;
  film.arc_deg = arc_deg;
  film.preload = preload;
  return film;
}

inline Film elliptical_film() {
  return padded_film(FilmType::lobed, 2, 160, 0.5);
}

inline Film tilting_film() {
  return padded_film(FilmType::tilting, 5, 58, 0.4);
}

struct LoadedFilm {
  Film film;
  BearingLoad load;
  double speed = 0;
};

// Of any type, under a load from next to nothing to more than the film can carry.
inline LoadedFilm random_film(unsigned seed) {
  std::mt19937 engine(seed);
  const auto even = [&](double low, double high) { return std::lerp(low, high, engine() / 4294967296.0); };
  const auto spread = [&](double low, double high) { return low * std::pow(high / low, even(0, 1)); };
  constexpr std::array types{FilmType::plain,   FilmType::lobed, FilmType::tilting,
                             FilmType::tilting, FilmType::lobed, FilmType::short_plain};
  Film film = plain_film(types[seed % types.size()], spread(0.02, 0.15));
  if (film.has_pads()) {
    const bool tilts = film.type == FilmType::tilting;
    film.pads = static_cast<int>(spread(tilts ? 3 : 2, even(0, 1) < 0.8 ? 7 : 13));
    film.arc_deg = even(0.7, 0.98) * 360 / film.pads;
    film.preload = even(0, 1) < 0.25 ? 0 : even(0, 0.9);
    film.offset = even(0, 1) < 0.5 ? 0.5 : even(0.5, tilts ? 0.7 : 1.1);
    film.pad_angle_deg = even(0, 1) < 0.5 ? 270 : even(0, 360);
  }
  if (even(0, 1) < 0.25) film.oil = {.grade = 46, .supply_temperature_c = 45};
  const double speed = spread(30, 1500);
  const double angle_deg = even(0, 1) < 0.5 ? 270 : even(0, 360);
  return {.film = film, .load = {.size = speed * spread(1e-3, 1e3), .angle_deg = angle_deg}, .speed = speed};
}

// The worst of the eight coefficients, over the largest of its four.
inline double coefficient_error(const Coefficients& found, const Coefficients& right) {
  const auto error = [](const bearings::Matrix2& a, const bearings::Matrix2& b) {
    double miss = 0;
    double largest = 0;
    for (int i = 0; i < 4; ++i) {
      miss = std::max(miss, std::abs(a[i] - b[i]));
      largest = std::max(largest, std::abs(b[i]));
    }
    return miss / largest;
  };
  return std::max(error(found.stiffness, right.stiffness), error(found.damping, right.damping));
}

// Each error over what the manual allows it: coefficients, eccentricity, attitude, least film, peak pressure,
// loss, side flow, inlet flow and temperature.
inline std::array<double, 9> shares_of_allowance(const bearings::OperatingPoint& a,
                                                 const bearings::OperatingPoint& b) {
  const auto apart = [](double x, double y) { return std::abs(x / y - 1); };
  return {coefficient_error(a.coefficients, b.coefficients) / 0.01,
          std::abs(a.eccentricity - b.eccentricity) / 0.003,
          std::abs(a.attitude_deg - b.attitude_deg) / 0.2,
          apart(a.min_film, b.min_film) / 0.005,
          apart(a.peak_pressure, b.peak_pressure) / 0.005,
          apart(a.power_loss, b.power_loss) / 0.005,
          apart(a.side_flow, b.side_flow) / 0.01,
          apart(a.inlet_flow, b.inlet_flow) / 0.01,
          std::abs(a.temperature_c.value_or(0) - b.temperature_c.value_or(0)) / 0.2};
}

}  // namespace rotordeck::rotor::samples
