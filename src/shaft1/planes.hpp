// Values in the two planes of bending, and their course between two stations.
#pragma once

#include <array>
#include <cmath>

namespace rotordeck::shaft1 {

struct Planes {
  double vertical = 0;
  double horizontal = 0;

  double squared() const { return vertical * vertical + horizontal * horizontal; }
  double resultant() const { return std::sqrt(squared()); }
  double along(const Planes& unit) const { return vertical * unit.vertical + horizontal * unit.horizontal; }

  friend Planes operator+(const Planes& a, const Planes& b) {
    return {a.vertical + b.vertical, a.horizontal + b.horizontal};
  }
  friend Planes operator*(const Planes& a, double k) { return {a.vertical * k, a.horizontal * k}; }
};

// The largest resultant, and where it is.
struct Peak {
  double value = 0;
  double x = 0;

  void consider(const Peak& other) {
    if (other.value > value) *this = other;
  }
};

// A moment or deflection under uniform load: a quartic in t = (x - from) / length.
struct Curve {
  double from = 0;
  double length = 0;
  std::array<Planes, 5> coefficients;  // of 1, t, ... t⁴

  Planes at(double t) const;
  Planes at_place(double x) const { return at(length > 0 ? (x - from) / length : 0); }
  // The curve's peak if that exceeds `known`, or else `known`. No peak can be missed.
  Peak peak(const Peak& known = {}) const;
};

}  // namespace rotordeck::shaft1
