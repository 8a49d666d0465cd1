// TVIBI and TVIBE: the workpiece's largest response to a unit impulse, or to a decaying pulse of one pound.
#pragma once

#include <optional>
#include <vector>

#include "spindle/structure.hpp"

namespace rotordeck::spindle {

inline constexpr double response_step = 0.0004;  // s
inline constexpr int response_steps = 1000;
inline constexpr double response_duration = response_step * response_steps;

struct Load {
  int point = 0;                        // a joint; historically, an entry of the arranged order
  std::optional<double> pulse_decay{};  // 1/s; none for an impulse
};

// The motion of one of the five joints of the workpiece, or of the master taken for it.
struct JointMotion {
  int freedom = 0;
  numerics::Transient history;
  numerics::Peak peak{};
};

struct Motion {
  Structure structure;
  int loaded = 0;  // the freedom
  std::vector<numerics::DampedMode> modes{};
  std::vector<JointMotion> joints{};

  const JointMotion& largest() const;  // by its peak
};

Load load_of(const LatheDeck& deck, Analysis analysis);

// The motion without its peaks.
Motion histories(Structure structure, const Load& load, bool corrected);

// The motion with its peaks: sampled as the original did, or over continuous time.
Motion respond(Structure structure, const Load& load, bool corrected);

// The largest continuous-time peak of the five histories, however the motion's own peaks were found.
numerics::Peak true_peak(const Motion& motion);

// The same as respond(structure, load, true).largest().peak.value, without searching for the lesser peaks.
double largest_response(Structure structure, const Load& load);

struct ForcedResponse {
  Analysis analysis;
  LatheDeck deck;
  bool corrected = false;
  Motion motion;
};

ForcedResponse forced_response(const LatheDeck& deck, Analysis analysis, const Rules& rules);

}  // namespace rotordeck::spindle
