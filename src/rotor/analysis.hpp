// Runs the analyses that a model asks for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "rotor/campbell.hpp"
#include "rotor/crossings.hpp"
#include "rotor/peaks.hpp"
#include "rotor/spectrum.hpp"
#include "rotor/speed_map.hpp"
#include "rotor/statics.hpp"

namespace rotordeck::rotor {

struct UnbalanceResults {
  std::vector<Response> at_speeds;  // those asked for
  std::vector<Response> curve;      // resolved, between the lowest and the highest of them
  std::vector<ResponsePeak> peaks{};
};

struct Margins {
  std::optional<ModeAtSpeed> least_damped;
  std::vector<Separation> separations{};  // of each response peak
  bool damping_met = true;
  bool separations_met = true;
};

// An analysis that was not asked for, or that failed, is empty.
struct Results {
  Model model;
  MassProperties mass{};
  std::optional<Sag> sag{};
  std::optional<std::vector<Spectrum>> modes{};  // at each speed asked for
  std::optional<Campbell> campbell{};
  std::optional<std::vector<ModeAtSpeed>> critical_speeds{};
  std::optional<Onset> onset{};
  std::optional<SpeedMap> map{};
  std::optional<UnbalanceResults> unbalance{};
  std::optional<Margins> margins{};
  std::string failure{};  // why any analysis failed
};

// The results do not depend on `threads`. Throws FieldError for an analysis that is too large.
Results analyse(Model model, unsigned threads);

}  // namespace rotordeck::rotor
