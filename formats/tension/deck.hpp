// The decks of Prodonoff's two programs. Any consistent units do; the thesis uses ft, lb and slug.
#pragma once

#include <array>
#include <vector>

#include "formats/deck/format.hpp"

namespace rotordeck::formats {
class Faults;
}

namespace rotordeck::tension {

// A uniform upright shaft, clamped at the bottom and pinned at the top. At height z its tension is
// tension + weight z.
struct Shaft {
  double weight = 0;  // per length, in the fluid (GM)
  double length = 0;
  double tension = 0;  // at the bottom
  double second_moment = 0;
  double modulus = 0;
  double mass = 0;  // per length

  bool operator==(const Shaft&) const = default;

  double rigidity() const { return modulus * second_moment; }
  // The thesis's g and h: in units of EI/L^2 the tension is h + g x, where x is height/length.
  double g() const { return weight * length * length * length / rigidity(); }
  double h() const { return tension * length * length / rigidity(); }
  // In rad/s. The frequency parameter q is omega over this.
  double frequency_unit() const;
};

struct NatfrqDeck {
  struct Run {
    int last_term = 0;
    int iterations = 0;
  };

  Shaft shaft;
  std::vector<Run> runs;
  bool modes_given = false;
  int modes = 0;
};

struct ModeCard {
  int last_term = 0;
  double q = 0;
};

struct DataSet {
  enum Output { station_tables = 1, maxima };
  enum Loads { eccentricity_only = 1, bow_only, both };

  int stations = 0;
  int dampings = 0;
  int speeds = 0;
  int modes = 0;
  int output = 0;
  int loads = 0;
  int speed_offset = 0;
  int speed_divisor = 0;
  Shaft shaft;
  double outer_diameter = 0;
  double inner_diameter = 0;
  int proceed = 0;  // 0 in the stop set
  double speed = 0;
  double fluid_mass = 0;  // displaced, per length
  std::vector<ModeCard> mode_cards;

  // In rad/s; `index` counts from 0.
  double speed_at(int index) const {
    return speeds == 1 ? speed : (speed_offset + index + 1.0) / speed_divisor;
  }
};

// Places are fractions of the length. Eccentricities and bows are multiples of the unit e.
struct WhirlDeck {
  struct Eccentricity {
    double from = 0, to = 0;
    double u_from = 0, u_to = 0;
    double v_from = 0, v_to = 0;
  };
  struct Disc {
    double at = 0;
    double half_width = 0;
    double mass_ratio = 0;  // mass per length with the disc over that without
    double u = 0, v = 0;
  };
  struct Bow {
    bool given = false;
    std::array<double, 6> coefficients{};  // of x^2 to x^7
  };

  std::vector<DataSet> sets;
  bool example_1 = false;
  bool example_2 = false;
  bool pinned = false;
  std::vector<Eccentricity> eccentricities;
  std::vector<Disc> discs;
  Bow bow_u, bow_v;
  bool unit_given = false;
  double unit = 0;
  std::vector<double> dampings;  // 1/s, as far as the card is punched; empty for the original's own

  // e. The original had a tenth of the diameter compiled in.
  double unit_of(const DataSet& set) const { return unit_given ? unit : 0.1 * set.outer_diameter; }
};

inline constexpr int most_modes = 1000;
// The range of N. The originals' arrays ended at 250 (natfrq) and 150 (whirl).
inline constexpr int least_last_term = 5;
inline constexpr int greatest_last_term = 9999;

const formats::DeckFormat& natfrq_format();
const formats::DeckFormat& whirl_format();

// These warn of the values of a valid deck that are absurd.
void screen_natfrq(const NatfrqDeck& deck, formats::Faults& faults);
void screen_whirl(const WhirlDeck& deck, formats::Faults& faults);

}  // namespace rotordeck::tension
