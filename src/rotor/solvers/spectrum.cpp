// Shift-and-invert block Arnoldi (Saad, Numerical Methods for Large Eigenvalue Problems, 2011), on the
// state-space form of the quadratic eigenproblem (Tisseur and Meerbergen, 2001).
// 1. Factorise Z at a real, positive shift. Each eigenvalue s becomes 1 / (s - shift), so those within the
//    circle become the largest.
// 2. Grow the Krylov space until these have converged and the next few lie surely outside.
// 3. If an eigenvalue has as many copies as there were starting vectors, start again with twice as many.
// 4. Drop rigid-body and overdamped motions, and refine the slowest modes by inverse iteration.
#include "rotor/solvers/spectrum.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "formats/errors.hpp"
#include "rotor/solvers/dynamic_stiffness.hpp"
#include "rotor/solvers/krylov.hpp"
#include "rotor/solvers/refine.hpp"

namespace rotordeck::rotor {
namespace {

constexpr double residual_tolerance = 1e-9;  // on a residual, relative to the Ritz value
// The circle is cut off this far above the scale, well short of where rounding puts infinite eigenvalues.
constexpr double widest_circle = 1e5;
// Shifts, as shares of the scale. The later ones serve if an unstable eigenvalue makes Z singular at the
// first.
constexpr double shift_shares[] = {0.25, 0.37, 0.83};
// An eigenvalue below this share of the scale counts as 0. Rounding splits the double zeros of a free rotor
// by its square root, so their limit is wider.
constexpr double zero_if_held = 1e-9;
constexpr double zero_if_free = 4e-6;
// A mode this many times slower than the scale loses digits to its conjugate and to any rigid-body motion.
constexpr double slow_mode_ratio = 300;
// Up to this size, 65 nodes, a search can afford the whole spectrum.
constexpr int small_model_freedoms = 260;
constexpr double most_operations = 5e12;  // of the order of an hour's arithmetic
// Up to this size, 250 nodes, the space may grow to the whole, so that no circle holds too many modes.
constexpr int whole_space_freedoms = 1000;
constexpr int few_modes = 24;  // so many are long waves on any usual shaft

int largest_dimension(const System& system) {
  if (system.freedoms.size() <= whole_space_freedoms) return 2 * whole_space_freedoms;
  return std::min(1200, 15'000'000 / system.freedoms.size());  // the basis stays under 240 MB
}

// Four eigenvalues belong to each mode of one plane, and the space needs about half as many vectors again.
int likely_dimension(const System& system, double radius) {
  return static_cast<int>(std::min(2.0 * system.freedoms.size(), 32 + 6 * system.modes_below(radius)));
}

[[noreturn]] void refuse_as_too_large(const System& system) {
  throw TooLarge(
      fmt::format("this takes in more than about {} modes, the most that can be found for a model "
                  "of this size; ask for lower frequencies or fewer modes",
                  largest_dimension(system) / 4));
}

int most_copies(const std::vector<DampedMode>& modes) {
  int most = 0;
  for (const DampedMode& mode : modes) {
    const auto same = [&](const DampedMode& other) { return coincide(mode.eigenvalue, other.eigenvalue); };
    most = std::max<int>(most, std::count_if(modes.begin(), modes.end(), same));
  }
  return most;
}

// Shift and invert about a real, positive point. There Z is definite for a passive rotor, even a free one,
// and the arithmetic stays real.
class ShiftedSearch {
 public:
  ShiftedSearch(const System& system, double speed, double radius, double shift_share)
      : system_(system), speed_(speed), restrained_(system.restrained(speed)), stiffness_(system) {
    // A scale between the lowest and highest frequencies keeps the digits of both. A free rotor's must stay
    // low, or slow nutation would be lost among the rigid-body motions.
    const double low = std::min(system.frequency_scale(speed), radius);
    scale_ = std::min(std::sqrt(low * radius), low * (restrained_ ? 1000 : 30));
    shift_ = shift_share * scale_;
    radius_ = std::min(radius, widest_circle * scale_);
    stiffness_.factorise(all_lanes(shift_), all_lanes(speed));
    weights_ = system.weights;
    for (const double weight : system.weights) weights_.push_back(weight / scale_);
    state_.resize(weights_.size());
  }

  // Nothing if this shift broke down.
  std::optional<Spectrum> run(int dimension, bool keep_orbits) {
    for (int blocks = 1;; blocks *= 2) {
      Krylov krylov(2 * system_.freedoms.size(), blocks,
                    [this](const auto& in, auto& out) { apply(in, out); });
      const auto pairs = converge(krylov, dimension, lane_count * blocks);
      if (!pairs) return std::nullopt;
      Spectrum spectrum = collect(krylov, *pairs, keep_orbits);
      // An eigenvalue that was found once for every starting vector may have still more copies.
      if (most_copies(spectrum.modes) < lane_count * blocks ||
          krylov.dimension() == 2 * system_.freedoms.size()) {
        refine_slow_modes(spectrum.modes, keep_orbits);
        put_backward_first(spectrum.modes);
        if (!spectrum.modes.empty())
          spectrum.least_damped =
              std::ranges::min_element(spectrum.modes, {}, &DampedMode::log_dec)->eigenvalue;
        return spectrum;
      }
      dimension = krylov.dimension() + lane_count * blocks;
    }
  }

 private:
  // Grows the space until it holds all eigenvalues in the circle, and returns those.
  std::optional<std::vector<RitzPair>> converge(Krylov& krylov, int dimension, int width) const {
    for (;;) {
      krylov.extend(std::min(dimension, largest_dimension(system_)));
      std::vector<RitzPair> pairs = krylov.ritz_pairs();
      if (pairs.empty()) return std::nullopt;
      const double edge = 1 / (radius_ + shift_);
      const int inside = std::count_if(pairs.begin(), pairs.end(),
                                       [&](const RitzPair& pair) { return std::abs(pair.value) >= edge; });
      if (krylov.dimension() == 2 * system_.freedoms.size() || complete(pairs, inside, edge)) {
        pairs.resize(inside);
        return pairs;
      }
      if (krylov.dimension() >= largest_dimension(system_)) refuse_as_too_large(system_);
      dimension = std::max(krylov.dimension() + std::max(2 * width, krylov.dimension() / 4),
                           inside * 3 / 2 + 8 * width);
    }
  }

  void refine_slow_modes(std::vector<DampedMode>& modes, bool keep_orbits) const {
    const auto fast = std::find_if(modes.begin(), modes.end(), [&](const DampedMode& mode) {
      return mode.frequency() > scale_ / slow_mode_ratio;
    });
    if (fast == modes.begin()) return;
    auto refined = refine_modes(system_, speed_, std::span(modes.begin(), fast), keep_orbits);
    for (std::size_t i = 0; i < refined.size(); ++i) {
      auto& mode = refined[i];
      if (mode && std::abs(mode->eigenvalue - modes[i].eigenvalue) < modes[i].frequency() / 10)
        modes[i] = std::move(*mode);
    }
  }

  void apply(const Krylov::Block& in, Krylov::Block& out) {
    vectorised([&] {
      for (std::size_t i = 0; i < in.size(); ++i) state_[i] = in[i] * (1 / weights_[i]);
    });
    stiffness_.invert(state_, out);
    vectorised([&] {
      for (std::size_t i = 0; i < in.size(); ++i) out[i] = out[i] * weights_[i];
    });
  }

  // All Ritz values inside the circle have converged, and the next few are surely outside.
  static bool complete(const std::vector<RitzPair>& pairs, int inside, double edge) {
    if (inside + lane_count > std::ssize(pairs)) return false;
    for (int i = 0; i < inside + lane_count; ++i) {
      const double size = std::abs(pairs[i].value);
      const double allowed =
          i < inside ? residual_tolerance * size : std::max(residual_tolerance * size, (edge - size) / 20);
      if (!(pairs[i].residual <= allowed)) return false;
    }
    return true;
  }

  Spectrum collect(const Krylov& krylov, std::span<const RitzPair> pairs, bool keep_orbits) const {
    Spectrum spectrum{.dimension = krylov.dimension()};
    const double zero = (restrained_ ? zero_if_held : zero_if_free) * scale_;
    std::vector<std::pair<Complex, const RitzPair*>> found;
    for (const RitzPair& pair : pairs) {
      const Complex s = shift_ + 1.0 / pair.value;
      const double size = std::abs(s);
      // A train may have more rigid-body motions than a block has vectors. The further ones converge only as
      // far as they must, and are split by the root of their residual.
      const double split = restrained_ ? 0 : 3 * scale_ * std::sqrt(pair.residual / std::abs(pair.value));
      if (size <= std::max(zero, split)) continue;
      if (coincide(s, s.real())) {
        spectrum.diverges = spectrum.diverges || s.real() > 0;
      } else if (s.imag() > 0) {
        found.emplace_back(without_noise(system_, s, zero / 100), &pair);
      }
    }
    std::stable_sort(found.begin(), found.end(),
                     [](const auto& a, const auto& b) { return a.first.imag() < b.first.imag(); });

    for (auto first = found.begin(); first != found.end();) {
      const Complex s = first->first;
      const auto last = std::stable_partition(first, found.end(),
                                              [&](const auto& other) { return coincide(s, other.first); });
      std::vector<Shape> shapes;
      for (auto copy = first; copy != last; ++copy) shapes.push_back(shape_of(krylov, *copy->second));
      separate_whirls(system_, shapes);
      for (const Shape& shape : shapes) {
        const Complex eigenvalue = (first++)->first;
        if (std::abs(s) > radius_) continue;
        spectrum.modes.push_back(describe_mode(system_, speed_, eigenvalue, shape, keep_orbits));
      }
    }
    return spectrum;
  }

  Shape shape_of(const Krylov& krylov, const RitzPair& pair) const {
    Shape shape = krylov.vector(pair, system_.freedoms.size());
    for (int i = 0; i < system_.freedoms.size(); ++i) shape[i] /= weights_[i];
    return shape;
  }

  // Cross-coupling can give two modes one frequency but different damping; rounding must not order them.
  static void put_backward_first(std::vector<DampedMode>& modes) {
    for (std::size_t i = 1; i < modes.size(); ++i) {
      const bool equal =
          std::abs(modes[i].frequency() - modes[i - 1].frequency()) < 1e-10 * modes[i].frequency();
      if (equal && modes[i].forward_share < modes[i - 1].forward_share - 0.5)
        std::swap(modes[i - 1], modes[i]);
    }
  }

  const System& system_;
  double speed_;
  bool restrained_;
  double scale_ = 0;  // the frequency by which velocities are made comparable with displacements
  double shift_ = 0;
  double radius_ = 0;
  DynamicStiffness<Lanes> stiffness_;
  std::vector<double> weights_;  // of displacements, then velocities
  Krylov::Block state_;
};

}  // namespace

Spectrum find_modes(const System& system, double speed, const Search& search) {
  const int likely = likely_dimension(system, search.radius);
  if (likely > largest_dimension(system)) refuse_as_too_large(system);
  for (const double shift_share : shift_shares) {
    ShiftedSearch attempt(system, speed, search.radius, shift_share);
    if (auto spectrum = attempt.run(std::max(likely, search.dimension), search.keep_orbits)) {
      return std::move(*spectrum);
    }
  }
  throw NumericalError(
      fmt::format("the equations of motion are singular at {:g} rad/s: some motion meets neither "
                  "mass, damping nor stiffness, or the data differ by too many powers of ten",
                  speed));
}

Spectrum modes_up_to(const System& system, double speed, double max_frequency, double max_log_dec,
                     bool keep_orbits) {
  Spectrum spectrum = find_modes(
      system, speed, {.radius = radius_for(system, max_frequency, max_log_dec), .keep_orbits = keep_orbits});
  std::erase_if(spectrum.modes, [&](const DampedMode& mode) {
    return mode.frequency() > max_frequency || mode.log_dec() >= max_log_dec;
  });
  return spectrum;
}

Search first_search(const System& system, double speed, int count, double max_log_dec) {
  const double low = system.frequency_scale(speed);
  // A single bay's frequencies grow as the squares; a shaft of many bays has its modes closer together.
  double likely = low * std::max(4.0, count * count / 3.0);
  if (count <= few_modes) {
    while (likely > 4 * low && 2 * system.modes_below(likely) > count + 2) likely /= 2;
    return {.radius = radius_for(system, likely, std::min(max_log_dec, 10.0))};
  }
  // The cost grows as the cube of the modes in the circle, so aim just beyond the last one wanted.
  while (likely > 4 * low && 2 * system.short_wave_modes_below(likely) > 1.2 * count) likely /= 1.05;
  const double radius = radius_for(system, likely, std::min(max_log_dec, 10.0));
  const int dimension = static_cast<int>(32 + 6 * system.short_wave_modes_below(radius));
  // With no room to grow, the search would be refused only after minutes of work.
  constexpr double room_to_grow = 1.1;
  if (std::min(room_to_grow * dimension, 2.0 * system.freedoms.size()) > largest_dimension(system))
    refuse_as_too_large(system);
  return {.radius = radius, .dimension = dimension};
}

Spectrum lowest_modes(const System& system, double speed, int count, double max_log_dec, bool keep_orbits) {
  const double low = system.frequency_scale(speed);
  Search search = first_search(system, speed, count, max_log_dec);
  search.keep_orbits = keep_orbits;
  for (;;) {
    Spectrum spectrum = find_modes(system, speed, search);
    std::erase_if(spectrum.modes, [&](const DampedMode& mode) { return mode.log_dec() >= max_log_dec; });
    const bool enough = std::ssize(spectrum.modes) >= count;
    if (enough) spectrum.modes.resize(count);
    // A heavily damped mode of lower frequency may still lie outside the circle.
    const double needed =
        enough ? radius_for(system, spectrum.modes.back().frequency(), max_log_dec) : 2.5 * search.radius;
    if (needed <= search.radius || search.radius > 1e8 * low) return spectrum;
    search.radius = 1.001 * needed;
    search.dimension = spectrum.dimension;
  }
}

double deepest_log_dec(const System& system) {
  return system.freedoms.size() <= small_model_freedoms ? 1e4 : 60;
}

double radius_for(const System& system, double frequency, double max_log_dec) {
  if (system.conservative()) return frequency * 1.001;
  // Unstable modes count too, so the circle never narrows below a log decrement of 10 either way.
  const double log_dec = std::clamp(max_log_dec, 10.0, deepest_log_dec(system));
  return frequency * std::hypot(1, log_dec / (2 * std::numbers::pi));
}

void require_affordable(const System& system, double radius, double searches) {
  const double dimension = likely_dimension(system, radius);
  if (dimension > largest_dimension(system)) refuse_as_too_large(system);
  const double operations =
      searches * dimension * dimension * (30 * dimension + 16.0 * system.freedoms.size());
  if (operations > most_operations) {
    throw TooLarge("this would take hours; ask for fewer speeds, lower frequencies or fewer modes");
  }
}

}  // namespace rotordeck::rotor
