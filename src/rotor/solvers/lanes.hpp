// Four numbers that go through the same arithmetic side by side: four speeds, modes or vectors.
// Lanes are never fused or reordered, so every instruction set gives the same bits.
#pragma once

#include <complex>

namespace rotordeck::rotor {

using Complex = std::complex<double>;

inline constexpr int lane_count = 4;

// Always inlined: a call between code with and without AVX would pass these values in different places.
#define ROTORDECK_LANEWISE [[gnu::always_inline]] inline

struct alignas(32) Lanes {
  using Vector = double __attribute__((vector_size(32)));
  Vector values{};

  double operator[](int lane) const { return values[lane]; }
  void set(int lane, double value) { values[lane] = value; }
  double sum() const { return (values[0] + values[1]) + (values[2] + values[3]); }
};

struct ComplexLanes {
  Lanes re, im;

  Complex operator[](int lane) const { return {re[lane], im[lane]}; }
  void set(int lane, Complex value) {
    re.set(lane, value.real());
    im.set(lane, value.imag());
  }
};

// clang-format off
ROTORDECK_LANEWISE Lanes all_lanes(double a) { return {Lanes::Vector{a, a, a, a}}; }
ROTORDECK_LANEWISE Lanes operator+(const Lanes& a, const Lanes& b) { return {a.values + b.values}; }
ROTORDECK_LANEWISE Lanes operator-(const Lanes& a, const Lanes& b) { return {a.values - b.values}; }
ROTORDECK_LANEWISE Lanes operator*(const Lanes& a, const Lanes& b) { return {a.values * b.values}; }
ROTORDECK_LANEWISE Lanes operator+(const Lanes& a, double b) { return {a.values + b}; }
ROTORDECK_LANEWISE Lanes operator*(const Lanes& a, double b) { return {a.values * b}; }
ROTORDECK_LANEWISE Lanes operator-(const Lanes& a) { return {-a.values}; }
ROTORDECK_LANEWISE Lanes reciprocal(const Lanes& a) { return {1.0 / a.values}; }
ROTORDECK_LANEWISE Lanes norm(const Lanes& a) { return a * a; }
ROTORDECK_LANEWISE void operator+=(Lanes& a, const Lanes& b) { a.values += b.values; }

ROTORDECK_LANEWISE ComplexLanes all_lanes(Complex a) { return {all_lanes(a.real()), all_lanes(a.imag())}; }
ROTORDECK_LANEWISE ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) {
  return {a.re + b.re, a.im + b.im};
}
ROTORDECK_LANEWISE ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) {
  return {a.re - b.re, a.im - b.im};
}
ROTORDECK_LANEWISE ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
ROTORDECK_LANEWISE ComplexLanes operator+(const ComplexLanes& a, const Lanes& b) { return {a.re + b, a.im}; }
ROTORDECK_LANEWISE ComplexLanes operator+(const ComplexLanes& a, double b) { return {a.re + b, a.im}; }
ROTORDECK_LANEWISE ComplexLanes operator*(const ComplexLanes& a, const Lanes& b) { return {a.re * b, a.im * b}; }
ROTORDECK_LANEWISE ComplexLanes operator*(const ComplexLanes& a, double b) { return {a.re * b, a.im * b}; }
ROTORDECK_LANEWISE ComplexLanes operator-(const ComplexLanes& a) { return {-a.re, -a.im}; }
ROTORDECK_LANEWISE ComplexLanes conj(const ComplexLanes& a) { return {a.re, -a.im}; }
ROTORDECK_LANEWISE Lanes norm(const ComplexLanes& a) { return a.re * a.re + a.im * a.im; }
ROTORDECK_LANEWISE ComplexLanes reciprocal(const ComplexLanes& a) { return conj(a) * reciprocal(norm(a)); }
ROTORDECK_LANEWISE void operator+=(ComplexLanes& a, const ComplexLanes& b) { a.re += b.re; a.im += b.im; }
// clang-format on

#if defined(__x86_64__)
// Whether vectorised() uses AVX2. The tests and the benchmark clear it to compare the two forms.
inline bool& use_avx2() {
  static bool use = __builtin_cpu_supports("avx2");
  return use;
}

template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(const Work& work) {
  work();
}

// Runs `work`, which is compiled twice, in the form that suits this processor.
template <class Work>
void vectorised(const Work& work) {
  use_avx2() ? with_avx2(work) : work();
}
#else
inline bool& use_avx2() {
  static bool use = false;
  return use;
}

template <class Work>
void vectorised(const Work& work) {
  work();
}
#endif

}  // namespace rotordeck::rotor
