// The shaft of a deck as plain values: its sections, and the rows of stations that carry its loads.
#pragma once

#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "formats/shaft1/deck.hpp"
#include "formats/units.hpp"

namespace rotordeck::shaft1 {

namespace steel {
inline constexpr double youngs_modulus = 30e6;   // psi
inline constexpr double shear_modulus = 11.5e6;  // psi
inline constexpr double density = 0.283;         // lb/in³
}  // namespace steel

struct Constants {
  double pi;
  double gravity;  // in/s²

  double weight_per_length(double diameter) const { return pi / 4 * steel::density * diameter * diameter; }
  // 1/EI
  double flexibility(double diameter) const {
    const double square = diameter * diameter;
    return 64 / (pi * steel::youngs_modulus * square * square);
  }
  // 1/GJ
  double torsional_flexibility(double diameter) const {
    return flexibility(diameter) * (steel::youngs_modulus / (2 * steel::shear_modulus));
  }
  // The bending stress under a unit moment. A unit torque gives half as much shear.
  double unit_stress(double diameter) const { return 32 / (pi * diameter * diameter * diameter); }
  double rpm(double angular_frequency) const { return 30 * angular_frequency / pi; }
};

inline constexpr Constants exact_constants{.pi = std::numbers::pi, .gravity = units::gravity_in_inches};

// A negative distributed weight on a card cancels the shaft's own mass. This share of that mass always
// remains, because a natural frequency needs a positive mass.
inline constexpr double least_share_of_mass = 1e-3;

// A load, or its effect, kept apart by cause: the critical speed needs the weights alone.
struct ByCause {
  double weight = 0;
  double vertical = 0;
  double horizontal = 0;

  double downward() const { return weight + vertical; }

  friend ByCause operator+(const ByCause& a, const ByCause& b) {
    return {a.weight + b.weight, a.vertical + b.vertical, a.horizontal + b.horizontal};
  }
  friend ByCause operator-(const ByCause& a, const ByCause& b) {
    return {a.weight - b.weight, a.vertical - b.vertical, a.horizontal - b.horizontal};
  }
  friend ByCause operator*(const ByCause& a, double k) {
    return {a.weight * k, a.vertical * k, a.horizontal * k};
  }
};

enum class Sizing { free, fixed, linked };

struct Section {
  double from = 0;
  double to = 0;
  double card_diameter = 0;
  Sizing sizing = Sizing::free;
  double fixed_diameter = 0;
  std::optional<std::size_t> free_index{};  // of the free diameter that it has or is linked to

  bool moves() const { return free_index.has_value(); }
};

// A station has two rows, left then right, where the diameter or the torque changes.
enum class RowKind { single, left, right, lump };

struct Row {
  double x = 0;
  RowKind kind = RowKind::single;
  std::size_t section = 0;
  double torque = 0;
  ByCause point{};        // lb; never on a left row
  ByCause distributed{};  // lb/in, on the row's own side or else to its right; without the shaft's weight
  double factor = 1;      // of a keyway or groove, on both rows of its station
  double radius = 0;      // of a fillet, or 0; never on a right row
};

// The least change of diameter where `section` starts.
struct LeastStep {
  std::size_t section = 0;
  double size = 0;
  double direction = 1;  // at the start of the search: 1 up or level, -1 down

  std::size_t smaller() const { return direction > 0 ? section - 1 : section; }
  std::size_t larger() const { return direction > 0 ? section : section - 1; }
  double rise(std::span<const double> diameters) const { return diameters[section] - diameters[section - 1]; }
};

// The rigid bearings are at x = 0 and x = span. Wherever a function takes `diameters`, it takes one for
// each section.
struct Shaft {
  double span = 0;
  std::vector<Section> sections;
  std::vector<std::size_t> free_sections{};
  std::vector<Row> rows{};  // bearing B always has one
  Limits limits;
  std::vector<LeastStep> least_steps{};  // by increasing x

  double length() const { return sections.back().to; }
  std::vector<double> free_start() const;
  // The diameters of all sections, given the free ones.
  std::vector<double> diameters(std::span<const double> free) const;
  void fill_diameters(std::span<const double> free, std::span<double> diameters) const;
  double weight(std::span<const double> diameters, const Constants& constants) const;
};

// The deck must have passed its format's checks.
Shaft make_shaft(const Deck& deck);

}  // namespace rotordeck::shaft1
