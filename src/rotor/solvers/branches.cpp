// Branch tracking by continuation, with the modal assurance criterion (Allemang and Brown, 1982).
// 1. Start a branch from each of the modes given.
// 2. Step over the range. Predict each eigenvalue, and correct it by inverse iteration; if that is
//    doubtful, search the spectrum for the most similar shape.
// 3. Halve any step that changes a shape too much.
// 4. If two branches reach one mode, the lower-numbered decides, so asking for more branches changes none.
#include "rotor/solvers/branches.hpp"

#include <algorithm>

#include "rotor/solvers/refine.hpp"
#include "rotor/solvers/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int most_halvings = 9;     // the shortest step is then about 1/6000 of the range
constexpr double same_shape = 0.95;  // a step with a lower modal assurance is halved
constexpr double lost_shape = 0.25;  // a branch ends if its shortest step has a lower one

struct Candidate {
  DampedMode mode;
  double modal_assurance = 0;  // to the branch's last mode; 0 if there is no candidate
};

// Refines the guesses, and keeps each result that is like its guess and that no other guess led to.
std::vector<std::optional<DampedMode>> recognised_modes(const System& system, double speed,
                                                        const std::vector<DampedMode>& guesses) {
  const std::vector<std::optional<DampedMode>> refined = refine_modes(system, speed, guesses);
  std::vector<std::optional<DampedMode>> kept(refined.size());
  for (std::size_t i = 0; i < refined.size(); ++i) {
    const std::optional<DampedMode>& mode = refined[i];
    if (!mode || modal_assurance(guesses[i], *mode) < same_shape) continue;
    if (std::abs(mode->eigenvalue - guesses[i].eigenvalue) > guesses[i].frequency() / 4) continue;
    const auto shared = [&](const auto& other) {
      return other && &other != &mode && same_mode(*mode, *other);
    };
    if (std::none_of(refined.begin(), refined.end(), shared)) kept[i] = mode;
  }
  return kept;
}

class BranchTracker {
 public:
  BranchTracker(const System& system, std::vector<DampedMode> modes, std::span<const double> speeds,
                double deepest)
      : system_(system), start_(speeds.front()), deepest_(deepest) {
    for (DampedMode& mode : modes) branches_.push_back({{{start_, std::move(mode)}}});
    for (std::size_t k = 0; k + 1 < speeds.size(); ++k) {
      std::vector<int> all(branches_.size());
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
      advance(all, speeds[k], speeds[k + 1], 0);
    }
  }

  const std::vector<TrackedBranch>& branches() const { return branches_; }

 private:
  // Inverse iteration from each branch's last shape, with its eigenvalue extrapolated linearly.
  std::vector<std::optional<DampedMode>> extrapolate(const std::vector<int>& moving, double to) const {
    std::vector<DampedMode> guesses;
    for (const int branch : moving) {
      const std::vector<BranchPoint>& points = branches_[branch].points;
      const BranchPoint& last = points.back();
      guesses.push_back(last.mode);
      if (points.size() == 1) continue;
      const BranchPoint& before = points[points.size() - 2];
      const double onward = (to - last.speed) / (last.speed - before.speed);
      guesses.back().eigenvalue += onward * (last.mode.eigenvalue - before.mode.eigenvalue);
    }
    return recognised_modes(system_, to, guesses);
  }

  // The mode at `to` that is most like each branch's last, by the branch's number.
  std::vector<Candidate> step(const std::vector<int>& moving, double from, double to) const {
    std::vector<std::optional<DampedMode>> found = extrapolate(moving, to);
    std::vector<Candidate> candidates(branches_.size());
    std::vector<DampedMode> known;
    double radius = 0;
    for (std::size_t i = 0; i < moving.size(); ++i) {
      known.push_back(found[i].value_or(branches_[moving[i]].points.back().mode));
      if (found[i]) candidates[moving[i]] = {std::move(*found[i]), 1};
      // Gyroscopic moments raise a frequency by at most twice the gain in speed.
      if (!found[i])
        radius = std::max(
            radius, 1.2 * std::abs(known[i].eigenvalue) + 2 * system_.fastest_ratio() * std::abs(to - from));
    }
    if (radius == 0) return candidates;
    const Spectrum spectrum = find_modes(system_, to, {.radius = radius});
    const std::vector<Match> matches = match_modes(known, spectrum.modes);
    for (std::size_t i = 0; i < moving.size(); ++i) {
      if (found[i] || matches[i].index < 0) continue;
      candidates[moving[i]] = {spectrum.modes[matches[i].index], matches[i].modal_assurance};
    }
    return candidates;
  }

  // Extends the branches `moving` from the speed `from` to `to`.
  void advance(std::vector<int> moving, double from, double to, int halvings) {
    std::erase_if(moving, [&](int branch) {
      return branches_[branch].ended || branches_[branch].points.back().mode.log_dec() > deepest_;
    });
    if (moving.empty()) return;
    const bool last_try = halvings == most_halvings;
    const std::vector<Candidate> candidates = step(moving, from, to);
    std::vector<int> accepted, rejected;
    for (const int branch : moving) {
      const bool found = candidates[branch].modal_assurance >= (last_try ? lost_shape : same_shape);
      if (found) branches_[branch].points.push_back({to, candidates[branch].mode});
      branches_[branch].ended = last_try && !found;
      (found ? accepted : rejected).push_back(branch);
    }
    while (!last_try && !rejected.empty()) {
      advance(rejected, from, (from + to) / 2, halvings + 1);
      advance(rejected, (from + to) / 2, to, halvings + 1);
      // Step 4. One branch may have followed a veering that another jumped, so that both are now on one mode.
      // If the lower-numbered one jumped, the other jumps too; otherwise both take the short steps.
      for (const int branch : rejected) {
        const auto takes_precedence = [&](int other) {
          return other < branch && on_same_mode(branch, other);
        };
        if (candidates[branch].modal_assurance < lost_shape ||
            std::none_of(accepted.begin(), accepted.end(), takes_precedence))
          continue;
        truncate(branch, from);
        branches_[branch].points.push_back({to, candidates[branch].mode});
      }
      const auto conflicting = std::stable_partition(accepted.begin(), accepted.end(), [&](int branch) {
        return std::none_of(rejected.begin(), rejected.end(),
                            [&](int other) { return on_same_mode(branch, other); });
      });
      if (conflicting == accepted.end()) return;
      rejected.insert(rejected.end(), conflicting, accepted.end());
      accepted.erase(conflicting, accepted.end());
      for (const int branch : rejected) truncate(branch, from);
    }
  }

  void truncate(int branch, double speed) {
    branches_[branch].ended = false;
    std::erase_if(branches_[branch].points, [&](const BranchPoint& point) {
      return std::abs(point.speed - start_) > std::abs(speed - start_);
    });
  }

  bool on_same_mode(int first, int second) const {
    const BranchPoint& a = branches_[first].points.back();
    const BranchPoint& b = branches_[second].points.back();
    return a.speed == b.speed && same_mode(a.mode, b.mode);
  }

  const System& system_;
  double start_;
  double deepest_;
  std::vector<TrackedBranch> branches_;
};

}  // namespace

bool same_mode(const DampedMode& a, const DampedMode& b) {
  return std::norm(a.eigenvalue - b.eigenvalue) < 1e-12 * std::norm(a.eigenvalue) &&
         modal_assurance(a, b) > 0.5;
}

std::vector<TrackedBranch> track_branches(const System& system, std::vector<DampedMode> modes,
                                          std::span<const double> path, double deepest) {
  return BranchTracker(system, std::move(modes), path, deepest).branches();
}

DampedMode guess_at(const TrackedBranch& branch, double speed) {
  const auto after =
      std::lower_bound(branch.points.begin(), branch.points.end(), speed,
                       [](const BranchPoint& point, double value) { return point.speed < value; });
  if (after->speed == speed) return after->mode;
  const BranchPoint& before = *(after - 1);
  const double share = (speed - before.speed) / (after->speed - before.speed);
  DampedMode guess = share < 0.5 ? before.mode : after->mode;
  guess.eigenvalue = before.mode.eigenvalue + share * (after->mode.eigenvalue - before.mode.eigenvalue);
  return guess;
}

std::vector<std::optional<DampedMode>> modes_near(const System& system, double speed,
                                                  const std::vector<DampedMode>& guesses) {
  std::vector<std::optional<DampedMode>> modes = recognised_modes(system, speed, guesses);
  if (std::all_of(modes.begin(), modes.end(), [](const auto& mode) { return mode.has_value(); }))
    return modes;

  double radius = 0;
  for (const DampedMode& guess : guesses) radius = std::max(radius, 1.5 * std::abs(guess.eigenvalue));
  const Spectrum spectrum = find_modes(system, speed, {.radius = radius});
  modes.clear();
  for (const Match& match : match_modes(guesses, spectrum.modes)) {
    modes.push_back(match.index < 0 ? std::nullopt : std::optional(spectrum.modes[match.index]));
  }
  return modes;
}

}  // namespace rotordeck::rotor
