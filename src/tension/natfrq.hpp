// natfrq: the natural frequencies of a shaft under linearly varying tension, in either mode.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tension/deck.hpp"
#include "program/request.hpp"
#include "tension/series.hpp"

namespace rotordeck::tension {

// Where the scan ends without a MODES card, and with one.
inline constexpr int default_highest_q = 300;
inline constexpr int highest_q_with_modes = 10000;

struct NaturalMode {
  double q = 0;
  bool converged = true;
  std::optional<double> constant_tension_q{};  // under the mean tension; none if that shaft buckles
};

struct FrequencyRun {
  NatfrqDeck::Run card;
  Scan scan;  // historical mode only
  std::vector<NaturalMode> modes{};
};

struct Frequencies {
  NatfrqDeck deck;
  Mode mode = Mode::historical;
  Beam beam;
  std::vector<FrequencyRun> runs{};
  std::string failure{};  // why the runs stop short, if they do

  double omega(double q) const { return q * deck.shaft.frequency_unit(); }
  std::optional<double> constant_tension_rpm(const NaturalMode& natural) const;
};

// The exact roots that the deck asks for.
std::vector<double> wanted_roots(const NatfrqDeck& deck);

// In corrected mode the shaft must not buckle.
Frequencies find_frequencies(const NatfrqDeck& deck, Mode mode);

}  // namespace rotordeck::tension
