#include "shaft1/pattern_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rotordeck::shaft1 {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

class Seeker {
 public:
  Seeker(const Shaft& shaft, const ExtremesOf& extremes_of, Trials trials)
      : shaft_(shaft),
        extremes_of_(extremes_of),
        trials_(trials),
        point_(shaft.free_start()),
        diameters_(shaft.sections.size()),
        margins_(margin_count(shaft)) {
    for (std::size_t i = 1; i < shaft.sections.size(); ++i) {
      const Section& section = shaft.sections[i];
      if (section.sizing != Sizing::linked && (section.moves || shaft.sections[i - 1].moves))
        changing_steps_.push_back(i);
    }
  }

  SearchCycle run_cycle(double barrier, std::vector<double> steps) {
    barrier_ = barrier;
    lowest_ = infinity;
    improves(point_);
    std::vector<double> base = point_;
    std::vector<double> leap(point_.size());
    double step_size = 1;
    for (int moves = 0;;) {
      if (!explore(steps)) {
        if (step_size <= seek3::last_step) break;
        step_size /= 2;
        for (double& step : steps) step /= 2;
        continue;
      }
      if (++moves > seek3::most_moves) break;
      for (std::size_t i = 0; i < leap.size(); ++i) leap[i] = 2 * point_[i] - base[i];
      base = point_;
      if (improves(leap)) point_ = leap;
    }
    return {barrier, shaft_.weight(shaft_.diameters(point_), historical_constants), point_};
  }

  bool feasible() const { return feasible_; }
  std::optional<std::size_t> met_neighbour() const { return met_neighbour_; }

 private:
  bool explore(const std::vector<double>& steps) {
    bool moved = false;
    for (std::size_t i = 0; i < point_.size(); ++i) {
      const double centre = point_[i];
      const auto keeps = [&](double trial) {
        point_[i] = trial;
        return improves(point_);
      };
      if (keeps(centre + steps[i]) || keeps(centre - steps[i])) {
        moved = true;
      } else {
        point_[i] = centre;
      }
    }
    return moved;
  }

  // True if the penalised weight of the trial is the lowest of this cycle.
  bool improves(const std::vector<double>& trial) {
    constexpr double penalty = 1e21;
    if (*std::min_element(trial.begin(), trial.end()) <= 0) return false;
    shaft_.fill_diameters(trial, diameters_);
    watch_neighbours();
    double value = shaft_.weight(diameters_, historical_constants);
    if (trials_ == Trials::screened && value >= lowest_) return false;  // the other terms only add

    fill_margins(shaft_, extremes_of_(diameters_), diameters_, StepSense::either, margins_);
    bool feasible = true;
    for (const double margin : margins_) {
      if (margin > seek3::margin_zero) value += barrier_ / margin;
      if (margin < -seek3::margin_zero) {
        value -= penalty * margin;
        feasible = false;
      }
    }
    if (!(value < lowest_)) return false;
    lowest_ = value;
    feasible_ = feasible;
    return true;
  }

  void watch_neighbours() {
    for (const std::size_t i : changing_steps_) {
      if (diameters_[i] == diameters_[i - 1] && !met_neighbour_) met_neighbour_ = i;
    }
  }

  const Shaft& shaft_;
  const ExtremesOf& extremes_of_;
  Trials trials_;
  std::vector<double> point_;
  std::vector<double> diameters_;
  std::vector<double> margins_;
  std::vector<std::size_t> changing_steps_;  // the sections to their right
  double barrier_ = 0;
  double lowest_ = infinity;
  bool feasible_ = false;
  std::optional<std::size_t> met_neighbour_;
};

}  // namespace

PatternSearch pattern_search(const Shaft& shaft, const ExtremesOf& extremes_of, Trials trials) {
  constexpr double settled_weight = 1e-7;
  constexpr double last_barrier = 1e-20;

  PatternSearch search{.start = shaft.free_start()};
  std::vector<double> steps;
  for (const double start : search.start) {
    search.lower.push_back(0.9 * start);
    search.upper.push_back(1.1 * start);
    steps.push_back(seek3::step_fraction * (search.upper.back() - search.lower.back()));
  }

  Seeker seeker(shaft, extremes_of, trials);
  double last_weight = 0;
  for (double barrier = seek3::first_barrier;; barrier *= seek3::barrier_reduction) {
    const double weight = search.cycles.emplace_back(seeker.run_cycle(barrier, steps)).weight;
    const bool settled = std::abs(weight - last_weight) <= settled_weight * last_weight;
    if (!seeker.feasible() || settled || barrier < last_barrier) break;
    last_weight = weight;
  }
  search.feasible = seeker.feasible();
  search.met_neighbour = seeker.met_neighbour();
  return search;
}

}  // namespace rotordeck::shaft1
