#include "shaft1/pattern_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace rotordeck::shaft1 {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

// What lies beside a free diameter: another, a fixed size, or at an end of the shaft a size of 0.
struct Neighbour {
  std::optional<std::size_t> variable;
  double fixed_diameter = 0;
  std::size_t step = 0;  // the section on the right of the two
};

std::vector<std::array<Neighbour, 2>> neighbours_in(const Shaft& shaft) {
  const std::vector<double> start = shaft.diameters(shaft.free_start());
  std::vector<std::array<Neighbour, 2>> neighbours(shaft.free_sections.size());
  for (std::size_t i = 1; i < start.size(); ++i) {
    if (shaft.sections[i].sizing == Sizing::linked) continue;
    const std::optional<std::size_t> left = shaft.sections[i - 1].free_index;
    const std::optional<std::size_t> right = shaft.sections[i].free_index;
    if (left) neighbours[*left][1] = {right, start[i], i};
    if (right) neighbours[*right][0] = {left, start[i - 1], i};
  }
  return neighbours;
}

class HookeJeeves {
 public:
  HookeJeeves(const Shaft& shaft, const ExtremesOf& extremes_of)
      : shaft_(shaft),
        extremes_of_(extremes_of),
        point_(shaft.free_start()),
        diameters_(shaft.sections.size()),
        margins_(margin_count(shaft)),
        neighbours_(neighbours_in(shaft)) {}

  // Between cycles the largest deflection may have moved to another row.
  void renew_bound(const InfluencesOf& influences_of) {
    bound_.emplace(shaft_, influences_of(shaft_.diameters(point_)));
  }

  // Steps each diameter up or down in turn. After a gain, tries the whole move again; after none, halves
  // the steps.
  SearchCycle run_cycle(double barrier, std::vector<double> steps) {
    barrier_ = barrier;
    lowest_ = infinity;
    note_equal_neighbours(point_);
    improves(point_);
    std::vector<double> base = point_;
    std::vector<double> pattern_move(point_.size());
    double step_size = 1;
    for (int moves = 0;;) {
      if (!explore(steps)) {
        if (step_size <= seek3::last_step) break;
        step_size /= 2;
        for (double& step : steps) step /= 2;
        continue;
      }
      if (++moves > seek3::most_moves) break;
      for (std::size_t i = 0; i < pattern_move.size(); ++i) pattern_move[i] = 2 * point_[i] - base[i];
      base = point_;
      if (*std::min_element(pattern_move.begin(), pattern_move.end()) <= 0) continue;
      note_equal_neighbours(pattern_move);
      if (improves(pattern_move)) point_ = pattern_move;
    }
    return {barrier, shaft_.weight(shaft_.diameters(point_), historical_constants), point_};
  }

  bool feasible() const { return feasible_; }
  std::optional<std::size_t> equal_to_neighbour() const { return equal_to_neighbour_; }

 private:
  bool explore(const std::vector<double>& steps) {
    bool moved = false;
    for (std::size_t i = 0; i < point_.size(); ++i) {
      const double centre = point_[i];
      const auto keeps = [&](double trial) {
        if (trial <= 0) return false;
        point_[i] = trial;
        note_equal_neighbours_of(i, point_);
        return (!bound_ || bound_->lower_bound(i, trial, barrier_) <= lowest_) && improves(point_);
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
    shaft_.fill_diameters(trial, diameters_);
    double value = shaft_.weight(diameters_, historical_constants);
    fill_margins(shaft_, extremes_of_(diameters_), diameters_, StepSense::either, margins_);
    bool feasible = true;
    for (const double margin : margins_) {
      if (margin > seek3::margin_zero) value += barrier_ / margin;
      if (margin < -seek3::margin_zero) {
        value -= seek3::penalty * margin;
        feasible = false;
      }
    }
    if (!(value < lowest_)) return false;
    lowest_ = value;
    feasible_ = feasible;
    if (bound_) bound_->set_base_point(trial);
    return true;
  }

  void note_equal_neighbours(const std::vector<double>& trial) {
    for (std::size_t i = 0; i < trial.size(); ++i) note_equal_neighbours_of(i, trial);
  }

  void note_equal_neighbours_of(std::size_t variable, const std::vector<double>& trial) {
    for (const Neighbour& other : neighbours_[variable]) {
      const double diameter = other.variable ? trial[*other.variable] : other.fixed_diameter;
      if (trial[variable] == diameter && !equal_to_neighbour_) equal_to_neighbour_ = other.step;
    }
  }

  const Shaft& shaft_;
  const ExtremesOf& extremes_of_;
  std::optional<TrialBound> bound_;
  std::vector<double> point_;
  std::vector<double> diameters_;
  std::vector<double> margins_;
  std::vector<std::array<Neighbour, 2>> neighbours_;
  double barrier_ = 0;
  double lowest_ = infinity;
  bool feasible_ = false;
  std::optional<std::size_t> equal_to_neighbour_;
};

}  // namespace

PatternSearch pattern_search(const Shaft& shaft, const ExtremesOf& extremes_of,
                             const InfluencesOf& influences_of) {
  constexpr double settled_weight = 1e-7;
  constexpr double last_barrier = 1e-20;

  PatternSearch search{.start = shaft.free_start()};
  std::vector<double> steps;
  for (const double start : search.start) {
    search.lower.push_back(0.9 * start);
    search.upper.push_back(1.1 * start);
    steps.push_back(seek3::step_fraction * (search.upper.back() - search.lower.back()));
  }

  HookeJeeves method(shaft, extremes_of);
  double last_weight = 0;
  for (double barrier = seek3::first_barrier;; barrier *= seek3::barrier_reduction) {
    if (influences_of) method.renew_bound(influences_of);
    const double weight = search.cycles.emplace_back(method.run_cycle(barrier, steps)).weight;
    const bool settled = std::abs(weight - last_weight) <= settled_weight * last_weight;
    if (!method.feasible() || settled || barrier < last_barrier) break;
    last_weight = weight;
  }
  search.feasible = method.feasible();
  search.equal_to_neighbour = method.equal_to_neighbour();
  return search;
}

}  // namespace rotordeck::shaft1
