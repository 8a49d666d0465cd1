// Vectors and matrices in the plane of a bearing.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace rotordeck::rotor::bearings {

using Vector2 = std::array<double, 2>;
using Matrix2 = std::array<double, 4>;  // xx, xy, yx, yy

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;

// The same angle in [0, 360).
inline double within_turn(double angle_deg) {
  return std::fmod(std::fmod(angle_deg, 360) + 360, 360);
}

inline Vector2 direction(double angle) {
  return {std::cos(angle), std::sin(angle)};
}

inline double dot(const Vector2& a, const Vector2& b) {
  return a[0] * b[0] + a[1] * b[1];
}

inline double cross(const Vector2& a, const Vector2& b) {
  return a[0] * b[1] - a[1] * b[0];
}

inline double norm(const Vector2& a) {
  return std::sqrt(dot(a, a));
}

// a + factor b
template <std::size_t n>
std::array<double, n> plus(std::array<double, n> a, double factor, const std::array<double, n>& b) {
  for (std::size_t i = 0; i < n; ++i) a[i] += factor * b[i];
  return a;
}

// Into x and y, from axes of which the first is the unit vector `axis`.
inline Vector2 turned(const Vector2& v, const Vector2& axis) {
  return {axis[0] * v[0] - axis[1] * v[1], axis[1] * v[0] + axis[0] * v[1]};
}

inline Matrix2 turned(const Matrix2& m, const Vector2& axis) {
  const Vector2 first = turned(Vector2{m[0], m[2]}, axis);
  const Vector2 second = turned(Vector2{m[1], m[3]}, axis);
  const Vector2 top = turned(Vector2{first[0], second[0]}, axis);
  const Vector2 bottom = turned(Vector2{first[1], second[1]}, axis);
  return {top[0], top[1], bottom[0], bottom[1]};
}

}  // namespace rotordeck::rotor::bearings
