// Each branch is first traced over speeds of our own choosing, which depend on the range and on how fast its
// shape changes. The speeds asked for are then filled in from these anchors, so the grid cannot change which
// way a branch goes.
#include "rotor/campbell.hpp"

#include <algorithm>

#include "numerics/parallel.hpp"
#include "rotor/refine.hpp"
#include "rotor/spectrum.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int first_steps = 12;
constexpr int most_halvings = 9;
constexpr double same_shape = 0.95;  // a step that changes a shape by more is halved
constexpr double lost_shape = 0.25;  // after the last halving

struct Anchor {
  double speed;
  Mode mode;
};

struct Trail {
  std::vector<Anchor> anchors;
  bool ended = false;
};

struct Candidate {
  Mode mode;
  double likeness = 0;  // to the trail's last mode; 0 if there is no candidate
};

bool same_mode(const Mode& a, const Mode& b) {
  return std::norm(a.eigenvalue - b.eigenvalue) < 1e-12 * std::norm(a.eigenvalue) && likeness(a, b) > 0.5;
}

// Refines the guesses, and keeps each result that is like its guess and that no other guess led to.
std::vector<std::optional<Mode>> recognised_modes(const System& system, double speed,
                                                  const std::vector<Mode>& guesses) {
  const std::vector<std::optional<Mode>> refined = refine_modes(system, speed, guesses);
  std::vector<std::optional<Mode>> kept(refined.size());
  for (std::size_t i = 0; i < refined.size(); ++i) {
    const std::optional<Mode>& mode = refined[i];
    if (!mode || likeness(guesses[i], *mode) < same_shape) continue;
    if (std::abs(mode->eigenvalue - guesses[i].eigenvalue) > guesses[i].frequency() / 4) continue;
    const auto shared = [&](const auto& other) {
      return other && &other != &mode && same_mode(*mode, *other);
    };
    if (std::none_of(refined.begin(), refined.end(), shared)) kept[i] = mode;
  }
  return kept;
}

class Tracer {
 public:
  Tracer(const System& system, const CampbellRequest& request) : system_(system) {
    for (Mode& mode : lowest_modes(system, request.range.low, request.modes, request.max_log_dec).modes) {
      trails_.push_back({{{request.range.low, std::move(mode)}}});
    }
    const std::vector<double> speeds = request.range.divide(first_steps + 1);
    for (int k = 0; k < first_steps; ++k) {
      std::vector<int> all(trails_.size());
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
      advance(all, speeds[k], speeds[k + 1], 0);
    }
  }

  const std::vector<Trail>& trails() const { return trails_; }

 private:
  // The quick way to the next speed: inverse iteration from each trail's last direction.
  std::vector<std::optional<Mode>> extrapolate(const std::vector<int>& moving, double to) const {
    std::vector<Mode> guesses;
    for (const int trail : moving) {
      const std::vector<Anchor>& anchors = trails_[trail].anchors;
      const Anchor& last = anchors.back();
      guesses.push_back(last.mode);
      if (anchors.size() == 1) continue;
      const Anchor& before = anchors[anchors.size() - 2];
      const double onward = (to - last.speed) / (last.speed - before.speed);
      guesses.back().eigenvalue += onward * (last.mode.eigenvalue - before.mode.eigenvalue);
    }
    return recognised_modes(system_, to, guesses);
  }

  // The mode at `to` that is most like each trail's last, by the trail's number.
  std::vector<Candidate> step(const std::vector<int>& moving, double from, double to) const {
    std::vector<std::optional<Mode>> found = extrapolate(moving, to);
    std::vector<Candidate> candidates(trails_.size());
    std::vector<Mode> known;
    double radius = 0;
    for (std::size_t i = 0; i < moving.size(); ++i) {
      known.push_back(found[i].value_or(trails_[moving[i]].anchors.back().mode));
      if (found[i]) candidates[moving[i]] = {std::move(*found[i]), 1};
      // Gyroscopic moments raise a frequency by at most twice the gain in speed.
      if (!found[i]) radius = std::max(radius, 1.2 * std::abs(known[i].eigenvalue) + 2 * (to - from));
    }
    if (radius == 0) return candidates;
    const Spectrum spectrum = find_modes(system_, to, {radius});
    const std::vector<Match> matches = match_modes(known, spectrum.modes);
    for (std::size_t i = 0; i < moving.size(); ++i) {
      if (found[i] || matches[i].index < 0) continue;
      candidates[moving[i]] = {spectrum.modes[matches[i].index], matches[i].likeness};
    }
    return candidates;
  }

  // Takes the trails `moving`, which stand at `from`, on to `to`.
  void advance(std::vector<int> moving, double from, double to, int halvings) {
    std::erase_if(moving, [&](int trail) { return trails_[trail].ended; });
    if (moving.empty()) return;
    const bool last_try = halvings == most_halvings;
    const std::vector<Candidate> candidates = step(moving, from, to);
    std::vector<int> sure, unsure;
    for (const int trail : moving) {
      const bool found = candidates[trail].likeness >= (last_try ? lost_shape : same_shape);
      if (found) trails_[trail].anchors.push_back({to, candidates[trail].mode});
      trails_[trail].ended = last_try && !found;
      (found ? sure : unsure).push_back(trail);
    }
    while (!last_try && !unsure.empty()) {
      advance(unsure, from, (from + to) / 2, halvings + 1);
      advance(unsure, (from + to) / 2, to, halvings + 1);
      // Short steps may have led round a veering that another trail jumped. The lower trail has its way, so
      // that asking for more branches changes none: the higher one jumps too, or takes the short steps too.
      for (const int trail : unsure) {
        const auto has_its_way = [&](int other) { return other < trail && meet(trail, other); };
        if (candidates[trail].likeness < lost_shape || std::none_of(sure.begin(), sure.end(), has_its_way))
          continue;
        go_back(trail, from);
        trails_[trail].anchors.push_back({to, candidates[trail].mode});
      }
      const auto met = std::stable_partition(sure.begin(), sure.end(), [&](int trail) {
        return std::none_of(unsure.begin(), unsure.end(), [&](int other) { return meet(trail, other); });
      });
      if (met == sure.end()) return;
      unsure.insert(unsure.end(), met, sure.end());
      sure.erase(met, sure.end());
      for (const int trail : unsure) go_back(trail, from);
    }
  }

  void go_back(int trail, double speed) {
    trails_[trail].ended = false;
    std::erase_if(trails_[trail].anchors, [&](const Anchor& anchor) { return anchor.speed > speed; });
  }

  bool meet(int first, int second) const {
    const Anchor& a = trails_[first].anchors.back();
    const Anchor& b = trails_[second].anchors.back();
    return a.speed == b.speed && same_mode(a.mode, b.mode);
  }

  const System& system_;
  std::vector<Trail> trails_;
};

// The shape of the nearer anchor, with the eigenvalue interpolated between the two around `speed`.
Mode guess_at(const Trail& trail, double speed) {
  const auto after =
      std::lower_bound(trail.anchors.begin(), trail.anchors.end(), speed,
                       [](const Anchor& anchor, double value) { return anchor.speed < value; });
  if (after->speed == speed) return after->mode;
  const Anchor& before = *(after - 1);
  const double share = (speed - before.speed) / (after->speed - before.speed);
  Mode guess = share < 0.5 ? before.mode : after->mode;
  guess.eigenvalue = before.mode.eigenvalue + share * (after->mode.eigenvalue - before.mode.eigenvalue);
  return guess;
}

std::vector<std::optional<Mode>> modes_near(const System& system, double speed,
                                            const std::vector<Mode>& guesses) {
  std::vector<std::optional<Mode>> modes = recognised_modes(system, speed, guesses);
  if (std::all_of(modes.begin(), modes.end(), [](const auto& mode) { return mode.has_value(); }))
    return modes;

  double radius = 0;
  for (const Mode& guess : guesses) radius = std::max(radius, 1.5 * std::abs(guess.eigenvalue));
  const Spectrum spectrum = find_modes(system, speed, {radius});
  modes.clear();
  for (const Match& match : match_modes(guesses, spectrum.modes)) {
    modes.push_back(match.index < 0 ? std::nullopt : std::optional(spectrum.modes[match.index]));
  }
  return modes;
}

}  // namespace

Campbell campbell_diagram(const System& system, const CampbellRequest& request, unsigned threads) {
  if (1.0 * request.points * request.modes * system.nodes() > 2e9) {
    throw TooLarge("this would take hours; ask for fewer points or modes");
  }
  const Tracer tracer(system, request);
  const std::vector<Trail>& trails = tracer.trails();
  Campbell diagram{request.range.divide(request.points)};
  diagram.branches.assign(trails.size(), Campbell::Branch(request.points));
  numerics::parallel_for(request.points, threads, [&](std::size_t point) {
    const double speed = diagram.speeds[point];
    std::vector<std::size_t> alive;
    std::vector<Mode> guesses;
    for (std::size_t i = 0; i < trails.size(); ++i) {
      if (speed > trails[i].anchors.back().speed) continue;
      alive.push_back(i);
      guesses.push_back(guess_at(trails[i], speed));
    }
    const bool traced = point == 0 || speed == request.range.high;
    auto modes = traced ? std::vector<std::optional<Mode>>(guesses.begin(), guesses.end())
                        : modes_near(system, speed, guesses);
    for (std::size_t i = 0; i < alive.size(); ++i) {
      if (auto& mode = modes[i]) mode->signature = Signature();
      diagram.branches[alive[i]][point] = std::move(modes[i]);
    }
  });
  return diagram;
}

}  // namespace rotordeck::rotor
