// whirl: the steady response of an eccentric or bowed shaft that turns in a fluid, in either mode.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/tension/deck.hpp"
#include "program/request.hpp"
#include "tension/series.hpp"

namespace rotordeck::tension {

struct WhirlOptions {
  Mode mode = Mode::historical;
  std::optional<int> modes;                // instead of KMODE; corrected mode only
  std::optional<double> drag_coefficient;  // asks for the self-consistent damping
};

// At one speed and damping, in the deck's units.
struct Response {
  struct Station {
    Complex displacement;
    Complex moment;
    double bending_stress = 0;
    double total_stress = 0;
  };
  struct Maximum {
    double value = 0;
    double at = 0;  // x of the first station that reaches it
  };

  double alpha = 0;
  double equivalent_alpha = 0;  // the damping that takes as much power as the quadratic drag of this motion
  std::array<Station, station_count> stations{};
  Maximum displacement{}, bending_stress{}, total_stress{};
  // Between the stations too, where the method can tell.
  double peak_displacement = 0;
  double peak_bending_stress = 0;
};

struct Resonance {
  int mode = 0;      // from 1
  double omega = 0;  // rad/s, with the fluid's mass
};

// The first guess at the damping, from a single mode (Prodonoff, Appendix 2): z^4 + b z^2 = c.
struct DampingEstimate {
  double frequency_ratio = 0;
  double b = 0;
  double c = 0;
  double damping_ratio = 0;  // z, which is alpha over the speed
};

struct SpeedResult {
  double omega = 0;
  std::vector<Response> dampings{};
  std::optional<Response> self_consistent{};  // its alpha equals its equivalent_alpha
  std::optional<std::size_t> best{};          // of the dampings, the nearest to its own equivalent
  Resonance nearest{};                        // historically, of the summed modes
  std::optional<DampingEstimate> estimate{};
};

struct SetResult {
  DataSet data;
  Beam beam;
  double unit = 0;                   // e
  std::vector<BasisMode> modes{};    // in corrected mode with no norms or loads
  std::vector<double> resonances{};  // rad/s, with the fluid's mass
  double first_resonance = 0;        // the same, even if no mode is listed
  std::vector<SpeedResult> speeds{};

  double omega(double q) const { return q * data.shaft.frequency_unit(); }
  // The k of the equation of motion.
  double speed_parameter(double speed) const { return (speed / omega(1)) * (speed / omega(1)); }
  // The moment per unit of w''.
  double moment_unit() const {
    return data.shaft.rigidity() * unit / (data.shaft.length * data.shaft.length);
  }
  // The original's weighting parameters: a + ib from the eccentricity, and c + id from the bow.
  Complex eccentricity_factor(const BasisMode& mode) const {
    return unit * mode.eccentricity_load / mode.norm;
  }
  Complex bow_factor(const BasisMode& mode) const {
    return unit * mode.bow_load / (mode.norm * mode.q * mode.q);
  }
};

struct WhirlResults {
  WhirlOptions options;
  std::vector<SetResult> sets{};
  std::string failure{};  // why the results stop short, if they do
};

// The original had this compiled in.
inline constexpr double thesis_drag_coefficient = 1.2;

// The whirl at (k, alpha over the speed).
using Method = std::function<Whirl(double, double)>;

// Throws NumericalError if the response is unbounded.
Response respond(const SetResult& set, const Method& method, double speed, double alpha,
                 double drag_coefficient = thesis_drag_coefficient);

// The shaft of one data set, with the loads that its KPART switches on.
Beam make_beam(const WhirlDeck& deck, const DataSet& set);

// A set that cannot be solved ends the work; what was found before is kept.
WhirlResults find_whirl(const WhirlDeck& deck, const WhirlOptions& options);

}  // namespace rotordeck::tension
