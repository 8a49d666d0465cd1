// 1. Track the lowest modes of the first speed over the range.
// 2. Search the spectrum at a few later speeds. A mode that is among the lowest there, or nearly, and on no
//    branch has come down from above or has ceased to be overdamped. Track it both ways.
// 3. Solve at the speeds asked for, starting from the tracked points. The steps do not depend on those
//    speeds, so the grid cannot change which way a branch goes.
// 4. Keep each later branch from the first speed at which it is among the lowest.
#include "rotor/analyses/campbell.hpp"

#include <algorithm>
#include <iterator>

#include "numerics/parallel.hpp"
#include "rotor/solvers/branches.hpp"
#include "rotor/solvers/crossings.hpp"

namespace rotordeck::rotor {
namespace {

constexpr int first_steps = 12;
// A mode this little above the lowest ones is tracked too: it may be among them between two searches.
constexpr double nearly_lowest = 1.15;
constexpr double same_frequency = 1e-6;  // relative
// A free rotor's nutation stops with the spin. Below this share of its frequency it is rigid-body motion.
constexpr double vanished = 1e-4;

using Modes = std::vector<std::optional<DampedMode>>;

// The middle and the end; the quarters too if coefficients change with speed; and the rows at which a table's
// damping dips, since a mode may exist only there.
std::vector<double> search_speeds(const System& system, const std::vector<double>& steps) {
  const int stride = first_steps / (system.has_tables() ? 4 : 2);
  std::vector<double> speeds;
  for (int k = first_steps; k > 0; k -= stride) speeds.push_back(steps[k]);
  for (const Support& support : system.supports) {
    const Bearing& bearing = support.bearing;
    const auto direct = [&](std::size_t row) {
      return bearing.table[row].damping[0] + bearing.table[row].damping[3];
    };
    for (std::size_t row = 1; row + 1 < bearing.speeds.size(); ++row) {
      const double speed = bearing.speeds[row];
      const bool dips = direct(row) < direct(row - 1) && direct(row) <= direct(row + 1);
      if (dips && speed > steps.front() && speed < steps.back() && std::ranges::count(speeds, speed) == 0)
        speeds.push_back(speed);
    }
  }
  return speeds;
}

// The mode of each branch at a speed; nothing for a branch that does not reach it.
Modes modes_on(const System& system, std::span<const TrackedBranch> branches, double speed) {
  Modes modes(branches.size());
  std::vector<std::size_t> present;
  std::vector<DampedMode> guesses;
  bool tracked = true;
  for (std::size_t i = 0; i < branches.size(); ++i) {
    const std::vector<BranchPoint>& points = branches[i].points;
    if (speed < points.front().speed || speed > points.back().speed) continue;
    present.push_back(i);
    guesses.push_back(guess_at(branches[i], speed));
    tracked = tracked && std::ranges::binary_search(points, speed, {}, &BranchPoint::speed);
  }
  Modes found = tracked ? Modes(guesses.begin(), guesses.end()) : modes_near(system, speed, guesses);
  for (std::size_t i = 0; i < present.size(); ++i) modes[present[i]] = std::move(found[i]);
  return modes;
}

class CampbellBranches {
 public:
  CampbellBranches(const System& system, const CampbellRequest& request)
      : system_(system), request_(request), steps_(request.range.divide(first_steps + 1)) {
    Spectrum spectrum = lowest_modes(system, request.range.low, request.modes, request.max_log_dec);
    met.meet(request.range.low, spectrum);
    first = track_branches(system, std::move(spectrum.modes), steps_);
    for (const double speed : search_speeds(system, steps_)) track_both_ways(untracked_modes(speed), speed);
  }

  // Those of the first branches, then of the later ones. A mode stands only on the first branch that has it.
  Modes at(double speed) const {
    Modes modes = modes_on(system_, first, speed);
    for (std::optional<DampedMode>& mode : modes_on(system_, later, speed)) {
      const auto taken = [&](const auto& other) { return other && same_mode(*mode, *other); };
      if (mode && std::ranges::any_of(modes, taken)) mode.reset();
      modes.push_back(std::move(mode));
    }
    return modes;
  }

  std::vector<TrackedBranch> first, later;
  Instability met;

 private:
  std::vector<DampedMode> untracked_modes(double speed) {
    std::vector<DampedMode> known;
    for (std::optional<DampedMode>& mode : at(speed)) {
      if (mode && mode->log_dec() < request_.max_log_dec) known.push_back(std::move(*mode));
    }
    std::ranges::sort(known, {}, &DampedMode::frequency);
    const int count = request_.modes;
    const Spectrum spectrum =
        std::ssize(known) < count
            ? lowest_modes(system_, speed, count, request_.max_log_dec)
            : modes_up_to(system_, speed, nearly_lowest * known[count - 1].frequency(), request_.max_log_dec);
    met.meet(speed, spectrum);
    const std::vector<DampedMode>& found = spectrum.modes;
    const std::vector<Match> matches = match_modes(found, known);
    std::vector<DampedMode> untracked;
    for (int i = 0; i < std::ssize(found); ++i) {
      if (i >= count && found[i].frequency() > nearly_lowest * found[count - 1].frequency()) break;
      const Complex s = found[i].eigenvalue;
      if (matches[i].index < 0 ||
          std::abs(known[matches[i].index].eigenvalue - s) > same_frequency * std::abs(s))
        untracked.push_back(found[i]);
    }
    return untracked;
  }

  void track_both_ways(const std::vector<DampedMode>& modes, double speed) {
    std::vector<double> down{speed}, up{speed};
    std::copy_if(steps_.rbegin(), steps_.rend(), std::back_inserter(down),
                 [&](double step) { return step < speed; });
    std::ranges::copy_if(steps_, std::back_inserter(up), [&](double step) { return step > speed; });
    const double deepest = 2 * request_.max_log_dec;  // following it on to the real axis is slow
    std::vector<TrackedBranch> below = track_branches(system_, modes, down, deepest);
    const std::vector<TrackedBranch> above = track_branches(system_, modes, up, deepest);
    for (std::size_t i = 0; i < modes.size(); ++i) {
      std::vector<BranchPoint>& points = below[i].points;
      std::erase_if(points, [&](const BranchPoint& point) {
        return point.mode.frequency() < vanished * modes[i].frequency();
      });
      std::ranges::reverse(points);
      points.insert(points.end(), above[i].points.begin() + 1, above[i].points.end());
      later.push_back(std::move(below[i]));
    }
  }

  const System& system_;
  const CampbellRequest& request_;
  std::vector<double> steps_;
};

// Step 4. The branches kept follow those of the diagram, in the order in which they begin.
void add_later_branches(std::vector<Campbell::Branch> waiting, const CampbellRequest& request,
                        Campbell& diagram) {
  for (int point = 0; point < request.points; ++point) {
    const auto frequency = [&](const Campbell::Branch& branch) {
      const std::optional<DampedMode>& mode = branch[point];
      return mode && mode->log_dec() < request.max_log_dec ? mode->frequency()
                                                           : std::numeric_limits<double>::infinity();
    };
    while (!waiting.empty()) {
      const auto lowest = std::ranges::min_element(waiting, {}, frequency);
      const double limit = frequency(*lowest) * (1 + same_frequency);
      const auto no_higher = [&](const Campbell::Branch& branch) { return frequency(branch) <= limit; };
      if (std::isinf(limit) || std::ranges::count_if(diagram.branches, no_higher) >= request.modes) break;
      std::fill_n(lowest->begin(), point, std::nullopt);
      diagram.branches.push_back(std::move(*lowest));
      waiting.erase(lowest);
    }
  }
}

}  // namespace

Campbell campbell_diagram(const System& system, const CampbellRequest& request, unsigned threads) {
  const CampbellBranches tracked(system, request);
  Campbell diagram{.speeds = request.range.divide(request.points), .instability = tracked.met};
  std::vector<Campbell::Branch> all(tracked.first.size() + tracked.later.size(),
                                    Campbell::Branch(request.points));
  numerics::parallel_for(request.points, threads, [&](std::size_t point) {
    Modes modes = tracked.at(diagram.speeds[point]);
    for (std::size_t i = 0; i < modes.size(); ++i) {
      if (auto& mode = modes[i]) mode->signature = Signature();
      all[i][point] = std::move(modes[i]);
    }
  });
  for (const Campbell::Branch& branch : all) {
    for (int point = 0; point < request.points; ++point) {
      if (const auto& mode = branch[point]) diagram.instability.meet(diagram.speeds[point], mode->eigenvalue);
    }
  }
  const auto later = all.begin() + std::ssize(tracked.first);
  std::move(all.begin(), later, std::back_inserter(diagram.branches));
  all.erase(all.begin(), later);
  add_later_branches(std::move(all), request, diagram);
  return diagram;
}

CampbellAnalysis::CampbellAnalysis(const AnalysisKeys& keys, const Rotor& rotor) {
  request = {.range = keys.get<Range>("range"),
             .points = keys.get<int>("points"),
             .modes = keys.get<int>("modes"),
             .max_log_dec = keys.get("max_log_dec"),
             .orders = orders_of(keys, rotor)};
}

void CampbellAnalysis::validate(const Run& run) const {
  const System& system = run.system;
  if (1.0 * request.points * request.modes * system.nodes() > 2e9) {
    throw TooLarge("this would take hours; ask for fewer points or modes");
  }
  require_affordable(system,
                     first_search(system, request.range.low, request.modes, request.max_log_dec).radius, 1);
}

void CampbellAnalysis::solve(const Run& run, unsigned threads) {
  instability.diverges = buckles(run.system, initial_speeds(run.system, request.range));
  result = campbell_diagram(run.system, request, threads);
  instability.merge(result->instability);
  for (const Campbell::Branch& branch : result->branches) {
    for (int point = 0; point < request.points; ++point) {
      if (const auto& mode = branch[point]) demand.add(result->speeds[point], mode->eigenvalue);
    }
  }
}

}  // namespace rotordeck::rotor
