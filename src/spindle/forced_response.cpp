#include "spindle/forced_response.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/errors.hpp"

namespace rotordeck::spindle {
namespace {

using numerics::Peak;
using numerics::Transient;

Transient pulse_history(const Transient& impulse_response, double decay, bool corrected) {
  // The original takes the decay with its sign, and loses the term that follows the force.
  if (!corrected) return numerics::pulse_response(impulse_response, decay).free;
  numerics::PulseResponse response = numerics::pulse_response(impulse_response, std::abs(decay));
  response.free.push_back(response.forced);
  return response.free;
}

Peak peak_above(const Transient& history, double threshold) {
  const std::optional<Peak> peak = numerics::continuous_peak(history, response_duration, threshold);
  if (!peak) {
    throw NoResult(
        "the workpiece rings through too many cycles in 0.4 s for its peak to be found; "
        "check the modulus, the lengths and the damping");
  }
  return *peak;
}

}  // namespace

const JointMotion& Motion::largest() const {
  return *std::max_element(joints.begin(), joints.end(), [](const JointMotion& a, const JointMotion& b) {
    return a.peak.value < b.peak.value;
  });
}

Motion histories(Structure structure, const Load& load, bool corrected) {
  Motion motion{std::move(structure)};
  const auto freedom_at = [&](int joint) {
    return corrected ? deflection_of(joint) : motion.structure.arrangement.entry(joint);
  };
  motion.loaded = freedom_at(load.point);
  motion.modes = motion.structure.modes({.momentum = motion.structure.weights(motion.loaded)});
  for (int joint = 1; joint <= workpiece_elements; ++joint) {
    Transient history = numerics::observe(motion.modes, motion.structure.weights(freedom_at(joint)));
    if (load.pulse_decay) history = pulse_history(history, *load.pulse_decay, corrected);
    motion.joints.push_back({freedom_at(joint), std::move(history)});
  }
  return motion;
}

Motion respond(Structure structure, const Load& load, bool corrected) {
  Motion motion = histories(std::move(structure), load, corrected);
  for (JointMotion& joint : motion.joints) {
    joint.peak = corrected ? peak_above(joint.history, 0)
                           : numerics::sampled_peak(joint.history, response_step, response_steps);
  }
  return motion;
}

Peak true_peak(const Motion& motion) {
  // The largest envelope is searched first, since its peak lets the other searches stop early.
  std::multimap<double, const Transient*, std::greater<>> by_envelope;
  for (const JointMotion& joint : motion.joints) {
    by_envelope.emplace(numerics::envelope_at(joint.history, 0), &joint.history);
  }
  Peak largest;
  for (const auto& [envelope, history] : by_envelope) {
    const Peak peak = peak_above(*history, largest.value);
    if (peak.value > largest.value) largest = peak;
  }
  return largest;
}

double largest_response(Structure structure, const Load& load) {
  return true_peak(histories(std::move(structure), load, true)).value;
}

Load load_of(const LatheDeck& deck, Analysis analysis) {
  Load load{deck.load_point};
  if (analysis == Analysis::tvibe) load.pulse_decay = deck.pulse_decay;
  return load;
}

ForcedResponse forced_response(const LatheDeck& deck, Analysis analysis, const Rules& rules) {
  Structure structure(lathe_model(deck.lathe, analysis, rules), rules.corrected ? 0 : deck.slaves);
  return {analysis, deck, rules.corrected,
          respond(std::move(structure), load_of(deck, analysis), rules.corrected)};
}

}  // namespace rotordeck::spindle
