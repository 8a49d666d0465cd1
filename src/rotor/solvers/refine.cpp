#include "rotor/solvers/refine.hpp"

#include <algorithm>

#include "rotor/solvers/dynamic_stiffness.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int most_shifts = 4;
constexpr int steps_per_shift = 4;
constexpr double eigenvalue_tolerance = 1e-10;  // relative
constexpr double shape_tolerance = 1e-8;        // on the squared change of the shape in one step

class InverseIteration {
 public:
  InverseIteration(const System& system, double speed, bool keep_orbits)
      : system_(system),
        speed_(speed),
        keep_orbits_(keep_orbits),
        stiffness_(system),
        state_(2 * system.freedoms.size()),
        next_(state_.size()) {}

  // Up to four guesses; spare lanes repeat the last. A lane is read as soon as it converges, so its
  // result does not depend on its neighbours.
  void run(std::span<const DampedMode> guesses, std::span<std::optional<DampedMode>> modes) {
    start(guesses);
    ComplexLanes shift;
    for (int step = 0; step < most_shifts * steps_per_shift; ++step) {
      if (step % steps_per_shift == 0) {
        shift = eigenvalues_ * (1 + 1e-7);  // an exact eigenvalue would make Z singular
        stiffness_.factorise(shift, all_lanes(speed_));
      }
      const std::array<bool, lane_count> converged = iterate(shift);
      for (int lane = 0; lane < std::ssize(modes); ++lane) {
        if (converged[lane] && !modes[lane]) modes[lane] = read(lane);
      }
      if (std::all_of(modes.begin(), modes.end(), [](const auto& mode) { return mode.has_value(); })) return;
    }
  }

 private:
  void start(std::span<const DampedMode> guesses) {
    const int size = system_.freedoms.size();
    for (int lane = 0; lane < lane_count; ++lane) {
      const DampedMode& guess = guesses[std::min<std::size_t>(lane, guesses.size() - 1)];
      const Shape shape = rough_shape(system_, guess.signature);
      eigenvalues_.set(lane, guess.eigenvalue);
      for (int i = 0; i < size; ++i) {
        state_[i].set(lane, shape[i]);
        state_[size + i].set(lane, shape[i] * guess.eigenvalue);
      }
    }
  }

  DampedMode read(int lane) const {
    Shape shape(system_.freedoms.size());
    for (int i = 0; i < system_.freedoms.size(); ++i) shape[i] = state_[i][lane];
    return describe_mode(system_, speed_, without_noise(system_, eigenvalues_[lane]), shape, keep_orbits_);
  }

  // Returns which lanes have converged.
  std::array<bool, lane_count> iterate(const ComplexLanes& shift) {
    stiffness_.invert(state_, next_);
    Lanes change;  // the squared share of the state that is not yet the mode
    vectorised([&] {
      const int size = system_.freedoms.size();
      const Lanes velocity_weight = reciprocal(norm(shift));
      ComplexLanes overlap;
      Lanes length;
      for (int i = 0; i < size; ++i) {
        const double weight = system_.weights[i] * system_.weights[i];
        overlap += (conj(next_[i]) * state_[i] + conj(next_[size + i]) * state_[size + i] * velocity_weight) *
                   weight;
        length += (norm(next_[i]) + norm(next_[size + i]) * velocity_weight) * weight;
      }
      const ComplexLanes distance = overlap * reciprocal(length);
      eigenvalues_ = shift + distance;
      for (ComplexLanes& entry : next_) entry = entry * distance;
      Lanes left_over;
      for (int i = 0; i < size; ++i) {
        left_over +=
            (norm(next_[i] - state_[i]) + norm(next_[size + i] - state_[size + i]) * velocity_weight) *
            (system_.weights[i] * system_.weights[i]);
      }
      change = left_over * reciprocal(length * norm(distance));
    });
    state_.swap(next_);
    const Lanes error = change * norm(eigenvalues_ - shift) * reciprocal(norm(shift));
    std::array<bool, lane_count> converged{};
    for (int lane = 0; lane < lane_count; ++lane) {
      converged[lane] =
          change[lane] < shape_tolerance && error[lane] < eigenvalue_tolerance * eigenvalue_tolerance;
    }
    return converged;
  }

  const System& system_;
  double speed_;
  bool keep_orbits_;
  DynamicStiffness<ComplexLanes> stiffness_;
  std::vector<ComplexLanes> state_, next_;
  ComplexLanes eigenvalues_;
};

}  // namespace

std::vector<std::optional<DampedMode>> refine_modes(const System& system, double speed,
                                                    std::span<const DampedMode> guesses, bool keep_orbits) {
  InverseIteration iteration(system, speed, keep_orbits);
  std::vector<std::optional<DampedMode>> modes(guesses.size());
  for (std::size_t first = 0; first < guesses.size(); first += lane_count) {
    const std::size_t count = std::min<std::size_t>(lane_count, guesses.size() - first);
    iteration.run(guesses.subspan(first, count), std::span(modes).subspan(first, count));
  }
  return modes;
}

}  // namespace rotordeck::rotor
