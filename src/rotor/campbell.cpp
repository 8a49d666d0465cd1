// Each branch is first traced over speeds of our own choosing, which depend only on the range and on that
// branch. The speeds asked for are then filled in from these anchors, so neither the grid nor the number of
// modes can change which way a branch goes.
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

bool same_mode(const Mode& a, const Mode& b) {
  return std::norm(a.eigenvalue - b.eigenvalue) < 1e-12 * std::norm(a.eigenvalue) && likeness(a, b) > 0.01;
}

/// Refines the guesses, and keeps each result that is like its guess and that no other guess led to.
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
    for (int step = 0; step < first_steps && speeds[step] < speeds[step + 1]; ++step) {
      std::vector<int> all(trails_.size());
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = i;
      advance(all, speeds[step], speeds[step + 1], 0);
    }
  }

  const std::vector<Trail>& trails() const { return trails_; }

 private:
  /// The quick way, by inverse iteration along each trail's last direction. Returns the trails left behind.
  std::vector<int> extrapolate(const std::vector<int>& moving, double to) {
    std::vector<Mode> guesses;
    for (const int trail : moving) {
      const std::vector<Anchor>& anchors = trails_[trail].anchors;
      const Anchor& last = anchors.back();
      guesses.push_back(last.mode);
      if (anchors.size() == 1) continue;
      const Anchor& before = anchors[anchors.size() - 2];
      guesses.back().eigenvalue +=
          (last.mode.eigenvalue - before.mode.eigenvalue) * ((to - last.speed) / (last.speed - before.speed));
    }
    const std::vector<std::optional<Mode>> found = recognised_modes(system_, to, guesses);
    std::vector<int> left;
    for (std::size_t i = 0; i < moving.size(); ++i) {
      const std::optional<Mode>& mode = found[i];
      const auto holds_it = [&](const Trail& trail) {
        return trail.anchors.back().speed == to && same_mode(trail.anchors.back().mode, *mode);
      };
      if (mode && std::none_of(trails_.begin(), trails_.end(), holds_it)) {
        trails_[moving[i]].anchors.push_back({to, *mode});
      } else {
        left.push_back(moving[i]);
      }
    }
    return left;
  }

  /// Takes the trails `moving`, which stand at `from`, on to `to`.
  void advance(std::vector<int> moving, double from, double to, int halvings) {
    std::erase_if(moving, [&](int trail) { return trails_[trail].ended; });
    if (!moving.empty()) moving = extrapolate(moving, to);
    if (moving.empty()) return;
    std::vector<Mode> known;
    double radius = 0;
    for (const int trail : moving) {
      known.push_back(trails_[trail].anchors.back().mode);
      // Gyroscopic moments raise a frequency by at most twice the gain in speed.
      radius = std::max(radius, 1.2 * std::abs(known.back().eigenvalue) + 2 * (to - from));
    }
    // Trails that are there already keep their modes.
    for (const Trail& trail : trails_) {
      if (trail.anchors.back().speed == to) known.push_back(trail.anchors.back().mode);
    }
    const Spectrum spectrum = find_modes(system_, to, {radius, dimension_});
    dimension_ = spectrum.dimension;
    const std::vector<Match> matches = match_modes(known, spectrum.modes);

    const bool last_try = halvings == most_halvings;
    std::vector<int> unsure;
    for (std::size_t i = 0; i < moving.size(); ++i) {
      if (matches[i].likeness >= (last_try ? lost_shape : same_shape)) {
        trails_[moving[i]].anchors.push_back({to, spectrum.modes[matches[i].index]});
      } else if (last_try) {
        trails_[moving[i]].ended = true;
      } else {
        unsure.push_back(moving[i]);
      }
    }
    const double middle = (from + to) / 2;
    advance(unsure, from, middle, halvings + 1);
    advance(unsure, middle, to, halvings + 1);
  }

  const System& system_;
  std::vector<Trail> trails_;
  int dimension_ = 0;
};

/// The shape of the nearer anchor, with the eigenvalue interpolated between the two around `speed`.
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
