// The deck of SHAFT1 (Popa 1978), in inches and pounds. Bearing A is at x = 0 and bearing B at x = span.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace rotordeck::formats {
class DeckFormat;
class Faults;
}  // namespace rotordeck::formats

namespace rotordeck::shaft1 {

// A card that gives a value at one place.
struct AtPoint {
  double x = 0;
  double value = 0;
};

// A card that gives a value over a stretch. Stretches that overlap add up.
struct OverStretch {
  double from = 0;
  double to = 0;
  double value = 0;
};

struct Limits {
  double stress = 0;              // psi
  double deflection = 0;          // in
  double slope = 0;               // rad, at either bearing
  double twist = 0;               // rad
  double critical_speed_rpm = 0;  // the lowest allowed
};

struct Deck {
  double span = 0;
  double overhang = 0;
  std::vector<AtPoint> weights{};  // lb; only weights count as mass
  std::vector<AtPoint> vertical_forces{};
  std::vector<AtPoint> horizontal_forces{};
  std::vector<OverStretch> distributed_weights{};  // lb/in
  std::vector<OverStretch> distributed_vertical{};
  std::vector<OverStretch> distributed_horizontal{};
  std::vector<OverStretch> torques{};  // lb in
  std::vector<AtPoint> diameters{};    // where each section starts; the last card only marks the end
  std::vector<AtPoint> stress_factors{};
  std::vector<AtPoint> radii{};
  Limits limits{};
  std::vector<AtPoint> fixed_diameters{};
  std::vector<AtPoint> least_steps{};

  double length() const { return span + overhang; }
  // The index of the diameter card at `x`.
  std::optional<std::size_t> diameter_card_at(double x) const;
};

// The range of a length or a diameter.
inline constexpr double shortest = 1e-3;
inline constexpr double longest = 1e7;

// Half the last digit of a position on the cards.
inline constexpr double position_tolerance = 0.0005;

const formats::DeckFormat& deck_format();

// Warns of the values of a valid deck that are absurd.
void screen(const Deck& deck, formats::Faults& faults);

}  // namespace rotordeck::shaft1
