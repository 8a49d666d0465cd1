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

double bending_energy(const System& system, const Shape& shape) {
  double energy = 0;
  for (int i = 0; i < std::ssize(system.spans); ++i) {
    for (const Direction plane : {Direction::x, Direction::y}) {
      std::array<Complex, 4> ends;
      for (int entry = 0; entry < 4; ++entry) ends[entry] = shape[system.freedoms.in_span(i, plane, entry)];
      for (int row = 0; row < 4; ++row) {
        for (int column = 0; column < 4; ++column) {
          energy += system.spans[i].mass[row][column] *
                    (ends[row].real() * ends[column].real() + ends[row].imag() * ends[column].imag());
        }
      }
    }
  }
  for (const Support& support : system.supports) {
    if (const auto& pedestal = support.bearing.pedestal)
      energy +=
          pedestal->mass * (std::norm(shape[support.pedestal]) + std::norm(shape[support.pedestal + 1]));
  }
  return energy;
}

double bar_energy(const System& system, const Shape& shape, Direction direction) {
  double energy = 0;
  for (int node = 0; system.freedoms.has(direction) && node < system.nodes(); ++node) {
    const int i = system.freedoms.at(node, direction);
    const BarNode& bar = system.train.bars[i - system.freedoms.first_bar()];
    energy += bar.inertia * std::norm(shape[i]);
    if (bar.shared_inertia > 0) energy -= bar.shared_inertia * std::norm(shape[i + 1] - shape[i]);
  }
  return energy;
}

std::array<double, 3> energy_shares(const System& system, const Shape& shape) {
  std::array shares{system.freedoms.has(Direction::x) ? bending_energy(system, shape) : 0,
                    bar_energy(system, shape, Direction::theta), bar_energy(system, shape, Direction::z)};
  const double sum = shares[0] + shares[1] + shares[2];
  for (double& share : shares) share /= sum;
  return shares;
}

// Time starts when the largest motion of the mode's kind is at its furthest: for an orbit along x, or along y
// if that is clearly further.
std::vector<Orbit> scaled_orbits(const System& system, const Shape& shape, Motion kind) {
  std::vector<Orbit> orbits(system.nodes());
  double largest = 0;
  double leading = 0;
  Complex lead;
  for (int node = 0; node < system.nodes(); ++node) {
    const auto along = [&](Direction direction) {
      return system.freedoms.has(direction) ? shape[system.freedoms.at(node, direction)] : 0;
    };
    const Orbit& orbit = orbits[node] = {.x = along(Direction::x),
                                         .y = along(Direction::y),
                                         .z = along(Direction::z),
                                         .theta = along(Direction::theta)};
    const bool lateral = kind == Motion::lateral;
    const Complex own = lateral ? (std::abs(orbit.y) > 1.001 * std::abs(orbit.x) ? orbit.y : orbit.x)
                        : kind == Motion::torsional ? orbit.theta
                                                    : orbit.z;
    largest = std::max(largest, lateral ? orbit.major() : std::abs(own));
    const double size = lateral ? std::norm(orbit.x) + std::norm(orbit.y) : std::norm(own);
    if (size <= leading * (1 + negligible)) continue;
    leading = size;
    lead = own;
  }
  const Complex scale = largest > 0 ? std::polar(1 / largest, -std::arg(lead)) : 0;
  for (Orbit& orbit : orbits)
    orbit = {.x = orbit.x * scale, .y = orbit.y * scale, .z = orbit.z * scale, .theta = orbit.theta * scale};
  return orbits;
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
  for (int node = 0; freedoms.has(Direction::x) && node < system.nodes(); ++node) {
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
  if (!system.freedoms.motions().only_lateral()) mode.energy_share = energy_shares(system, shape);
  if (keep_orbits) mode.orbits = scaled_orbits(system, shape, mode.kind());
  if (!mode.bends()) return mode;

  double forward_sum = 0;
  double sum = 0;
  double largest = 0;

  for (int node = 0; node < system.nodes(); ++node) {
    const Orbit orbit = orbit_at(system, shape, node);
    const double size = (std::norm(orbit.x) + std::norm(orbit.y)) / 2;  // f^2 + g^2
    forward_sum += std::norm(orbit.forward(system.sense));
    sum += size;
    largest = std::max(largest, size);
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
