#include "rotor/solvers/mode.hpp"

#include <algorithm>
#include <cmath>

namespace rotordeck::rotor {
namespace {

// Orbits smaller than this share of the largest are rounding noise, and circles that differ by less are
// equal.
constexpr double negligible = 1e-6;
// Below either of these, two modes are surely different ones and are never paired.
constexpr double least_nearness = 0.5;
constexpr double least_assurance = 0.01;

Orbit orbit_at(const System& system, const Shape& shape, int node) {
  return {shape[system.freedoms.at(node, Direction::x)], shape[system.freedoms.at(node, Direction::y)]};
}

Signature signature_of(const System& system, const Shape& shape) {
  const std::vector<double>& weights = system.group_weights;
  std::vector<Complex> sums(weights.size());
  for (int i = 0; i < system.freedoms.size(); ++i) {
    sums[system.groups[i]] += shape[i] * (system.weights[i] * system.weights[i]);
  }
  double squared_length = 0;
  for (std::size_t i = 0; i < sums.size(); ++i) squared_length += std::norm(sums[i] /= weights[i]);
  const double scale = 1 / std::sqrt(squared_length);
  Signature signature(sums.size());
  for (std::size_t i = 0; i < sums.size(); ++i) signature[i] = sums[i] * scale;
  return signature;
}

Complex weighted_product(const System& system, const Shape& a, const Shape& b) {
  Complex sum = 0;
  for (int i = 0; i < system.freedoms.size(); ++i)
    sum += std::conj(a[i]) * b[i] * (system.weights[i] * system.weights[i]);
  return sum;
}

// The Hermitian form whose value for one shape is the inertia of its forward whirl.
Complex forward_product(const System& system, const Shape& a, const Shape& b) {
  Complex sum = 0;
  const auto add = [&](int x, int y) {
    sum += std::conj(Orbit{a[x], a[y]}.forward(system.sense)) * Orbit{b[x], b[y]}.forward(system.sense) *
           (system.weights[x] * system.weights[x]);
  };
  const Freedoms& freedoms = system.freedoms;
  for (int node = 0; node < system.nodes(); ++node) {
    add(freedoms.at(node, Direction::x), freedoms.at(node, Direction::y));
    add(freedoms.at(node, Direction::x_slope), freedoms.at(node, Direction::y_slope));
  }
  for (const Support& support : system.supports) {
    if (support.pedestal >= 0) add(support.pedestal, support.pedestal + 1);
  }
  return sum;
}

// One Jacobi rotation, which leaves the more backward shape in `a`.
void rotate_pair(const System& system, Shape& a, Shape& b) {
  const Complex coupling = forward_product(system, a, b);
  const double spread = (forward_product(system, b, b) - forward_product(system, a, a)).real();
  const double angle = std::atan2(2 * std::abs(coupling), spread) / 2;
  const Complex sine = std::polar(std::sin(angle), std::arg(coupling));
  const double cosine = std::cos(angle);
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Complex first = a[i];
    a[i] = cosine * first - std::conj(sine) * b[i];
    b[i] = sine * first + cosine * b[i];
  }
}

}  // namespace

std::string_view to_string(Whirl whirl) {
  constexpr std::array<std::string_view, 4> names{"", "forward", "backward", "mixed"};
  return names[static_cast<int>(whirl)];
}

DampedMode describe_mode(const System& system, double speed, Complex eigenvalue, const Shape& shape,
                         bool keep_orbits) {
  DampedMode mode{.eigenvalue = eigenvalue, .signature = signature_of(system, shape)};
  double forward_sum = 0;
  double sum = 0;
  double largest = 0;
  Orbit widest;
  for (int node = 0; node < system.nodes(); ++node) {
    const Orbit orbit = orbit_at(system, shape, node);
    const double size = (std::norm(orbit.x) + std::norm(orbit.y)) / 2;  // f^2 + g^2
    forward_sum += std::norm(orbit.forward(system.sense));
    sum += size;
    if (size > largest * (1 + negligible)) {
      largest = size;
      widest = orbit;
    }
  }
  mode.forward_share = sum > 0 ? std::min(1.0, forward_sum / sum) : 0.5;

  bool forward = true;
  bool backward = true;
  for (int node = 0; node < system.nodes(); ++node) {
    const double ahead = std::norm(orbit_at(system, shape, node).forward(system.sense));
    const double behind = std::norm(orbit_at(system, shape, node).backward(system.sense));
    if (ahead + behind < negligible * negligible * largest) continue;
    forward = forward && ahead > behind * (1 + negligible);
    backward = backward && behind > ahead * (1 + negligible);
  }
  if (speed > 0) mode.whirl = forward ? Whirl::forward : backward ? Whirl::backward : Whirl::mixed;

  if (!keep_orbits) return mode;
  // Time starts when the widest orbit is at its furthest along x, or along y if that is clearly further.
  const Complex lead = std::abs(widest.y) > 1.001 * std::abs(widest.x) ? widest.y : widest.x;
  double major = 0;
  for (int node = 0; node < system.nodes(); ++node)
    major = std::max(major, orbit_at(system, shape, node).major());
  const Complex scale = major > 0 ? std::polar(1 / major, -std::arg(lead)) : 0;
  for (int node = 0; node < system.nodes(); ++node) {
    mode.orbits.push_back({orbit_at(system, shape, node).x * scale, orbit_at(system, shape, node).y * scale});
  }
  return mode;
}

Complex without_noise(const System& system, Complex eigenvalue, double noise) {
  const bool tiny = std::abs(eigenvalue.real()) < negligible * eigenvalue.imag() + noise;
  const bool last_digits = std::abs(eigenvalue.real()) < 1e-13 * eigenvalue.imag();
  return last_digits || (tiny && system.conservative()) ? Complex(0, eigenvalue.imag()) : eigenvalue;
}

Shape rough_shape(const System& system, const Signature& signature) {
  const std::vector<double>& weights = system.group_weights;
  Shape shape(system.freedoms.size());
  for (int i = 0; i < system.freedoms.size(); ++i) {
    const int entry = system.groups[i];
    shape[i] = Complex(signature[entry]) / weights[entry];
  }
  return shape;
}

void separate_whirls(const System& system, std::span<Shape> shapes) {
  if (shapes.size() < 2) return;
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    for (std::size_t earlier = 0; earlier < k; ++earlier) {
      const Complex share = weighted_product(system, shapes[earlier], shapes[k]);
      for (int i = 0; i < system.freedoms.size(); ++i) shapes[k][i] -= share * shapes[earlier][i];
    }
    const double length = std::sqrt(weighted_product(system, shapes[k], shapes[k]).real());
    for (Complex& entry : shapes[k]) entry /= length;
  }
  const int sweeps = shapes.size() == 2 ? 1 : 6;
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t a = 0; a < shapes.size(); ++a) {
      for (std::size_t b = a + 1; b < shapes.size(); ++b) rotate_pair(system, shapes[a], shapes[b]);
    }
  }
}

double modal_assurance(const DampedMode& a, const DampedMode& b) {
  double real = 0;
  double imaginary = 0;
  for (std::size_t i = 0; i < a.signature.size(); ++i) {
    const std::complex<float> first = a.signature[i];
    const std::complex<float> second = b.signature[i];
    real += first.real() * second.real() + first.imag() * second.imag();
    imaginary += first.real() * second.imag() - first.imag() * second.real();
  }
  return real * real + imaginary * imaginary;
}

std::vector<Match> match_modes(std::span<const DampedMode> known, std::span<const DampedMode> candidates) {
  struct Pairing {
    std::size_t known;
    Match match;
    double merit;
  };
  std::vector<Pairing> pairings;
  for (std::size_t i = 0; i < known.size(); ++i) {
    const std::size_t first = pairings.size();
    for (int j = 0; j < std::ssize(candidates); ++j) {
      const Complex a = known[i].eigenvalue;
      const Complex b = candidates[j].eigenvalue;
      const double nearness = 1 - std::sqrt(std::norm(a - b) / (2 * (std::norm(a) + std::norm(b))));
      if (nearness < least_nearness) continue;
      const double assurance = modal_assurance(known[i], candidates[j]);
      pairings.push_back({i, {j, assurance}, assurance * nearness});
    }
    // The copies of a repeated eigenvalue stand side by side, and their shapes are orthogonal.
    for (auto copy = pairings.begin() + first; copy != pairings.end();) {
      const Complex eigenvalue = candidates[copy->match.index].eigenvalue;
      auto last = copy;
      double sum = 0;
      for (; last != pairings.end() && coincide(eigenvalue, candidates[last->match.index].eigenvalue);
           ++last) {
        sum += last->match.modal_assurance;
      }
      for (; copy != last; ++copy) copy->match.modal_assurance = sum;
    }
  }
  std::erase_if(pairings,
                [](const Pairing& pairing) { return pairing.match.modal_assurance < least_assurance; });
  std::stable_sort(pairings.begin(), pairings.end(),
                   [](const Pairing& a, const Pairing& b) { return a.merit > b.merit; });
  std::vector<Match> matches(known.size());
  std::vector<bool> taken(candidates.size());
  for (const Pairing& pairing : pairings) {
    if (matches[pairing.known].index >= 0 || taken[pairing.match.index]) continue;
    matches[pairing.known] = pairing.match;
    taken[pairing.match.index] = true;
  }
  return matches;
}

}  // namespace rotordeck::rotor
