// The exact conversions that every program shares. A constant that an original rounded, such as its own g,
// stays with that program's defects.
#pragma once

#include <numbers>
#include <string_view>

namespace rotordeck::units {

inline constexpr double standard_gravity = 9.80665;                   // m/s^2
inline constexpr double inch = 0.0254;                                // m
inline constexpr double pound = 0.45359237;                           // kg
inline constexpr double pound_force = pound * standard_gravity;       // N
inline constexpr double gravity_in_inches = standard_gravity / inch;  // in/s^2; also lb in one lb s^2/in
inline constexpr double per_minute = std::numbers::pi / 30;           // rad/s in one rev/min
inline constexpr double per_second = 2 * std::numbers::pi;            // rad/s in one Hz

// From an angular frequency in rad/s.
constexpr double hertz(double angular_frequency) {
  return angular_frequency / per_second;
}
constexpr double rpm(double angular_frequency) {
  return angular_frequency * 30 / std::numbers::pi;
}

// A unit that figures are shown or typed in.
struct Unit {
  std::string_view name{};
  double size = 1;  // in SI, with angles in radians
};

}  // namespace rotordeck::units
