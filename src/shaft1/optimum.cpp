#include "shaft1/optimum.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <utility>

#include "shaft1/sizing_problem.hpp"

namespace rotordeck::shaft1 {
namespace {

using Design = std::vector<double>;  // the free diameters

// The floating-point operations of one local search, roughly.
double local_search_work(const Shaft& shaft) {
  const auto sections = static_cast<double>(shaft.sections.size());
  const auto rows = static_cast<double>(shaft.rows.size());
  if (is_large(shaft)) return 1e6 * sections + 3e4 * rows;
  const auto variables = static_cast<double>(shaft.free_sections.size()) + 1;
  const double constraints = 3 * sections + static_cast<double>(shaft.least_steps.size());
  const double gradients = 2 * variables * rows * 1000;
  const double subproblem = 3 * (constraints + 2 * variables) * variables * variables;
  return 20 * (gradients + subproblem);
}

// How many local searches a second or two allows. It depends on size alone, so results are repeatable.
int affordable_searches(const Shaft& shaft) {
  constexpr double operations = 4e9;
  return static_cast<int>(std::clamp(operations / local_search_work(shaft), 1.0, 2000.0));
}

// Starts spread about a design, each diameter by a factor of up to exp(spread) either way.
class RandomStarts {
 public:
  Design about(Design design, double spread) {
    for (double& diameter : design)
      diameter *= std::exp(spread * (2.0 * random_() / std::mt19937::max() - 1));
    return design;
  }

 private:
  std::mt19937 random_{1978};
};

Design plain_bar(const Design& design) {
  return Design(design.size(), *std::max_element(design.begin(), design.end()));
}

// A level step has no stress concentration and a small one nearly all of it, so there may be a local
// optimum on each side of every fillet. The search therefore restarts with each step levelled or opened, and
// from scattered designs. It also tries each section as a disc, whose weight may balance an upward load.
class Multistart {
 public:
  explicit Multistart(const Shaft& shaft)
      : shaft_(shaft),
        problem_(shaft, std::vector(margin_count(shaft), true)),
        searches_left_(affordable_searches(shaft)) {}

  bool found() const { return !best_.empty(); }

  void start_from_deck() {
    if (!problem_.steps_possible()) return;
    const Design start = shaft_.free_start();
    search_from(start, rough);
    try_start(plain_bar(found() ? best_ : start));
  }

  void start_from_feasible(const Design& design) {
    keep_if_lighter(design);
    search_from(design, rough);
  }

  Design finish() {
    try_neighbours();
    const std::size_t scattered_starts = 8 + 2 * best_.size();
    for (std::size_t i = 0; i < scattered_starts; ++i) {
      if (try_start(random_starts_.about(best_, i % 2 == 0 ? 0.3 : 1))) try_neighbours();
    }
    // A restart resets SLSQP's Hessian, which the kinks of the fillet tables spoil.
    for (int round = 0; round < 4 && search_from(Design(best_), fine); ++round) {
    }
    level_vanishing_steps();
    return best_;
  }

 private:
  static constexpr double rough = 1e-5;       // clearance from the limits while starts are compared
  static constexpr double fine = 1e-9;        // and for the final design
  static constexpr double least_gain = 5e-5;  // of the weight; less may be the rough clearance alone
  static constexpr double level_step = 1e-7;  // of the diameter; far below what a listing shows

  // True if the gain is worth following up.
  bool keep_if_lighter(const Design& design) {
    const double weight = shaft_.weight(shaft_.diameters(design), exact_constants);
    const bool gained = weight < best_weight_ * (1 - least_gain);
    if (weight < best_weight_) {
      best_ = design;
      best_weight_ = weight;
    }
    return gained;
  }

  bool search_from(const Design& start, double clearance) {
    --searches_left_;
    const std::optional<Design> design = problem_.lightest_near(start, clearance);
    return design && keep_if_lighter(*design);
  }

  bool try_start(const Design& start) { return searches_left_ > 0 && search_from(start, rough); }

  // Tries the best design with the free sections from `first` to `last` at one diameter.
  bool try_size(std::size_t first, std::size_t last, double diameter) {
    Design start = best_;
    std::fill(start.data() + first, start.data() + last + 1, diameter);
    return start != best_ && try_start(start);
  }

  bool try_neighbours_of(std::size_t k) {
    const std::vector<double> diameters = shaft_.diameters(best_);
    const std::size_t section = shaft_.free_sections[k];
    std::size_t after = section + 1;
    while (after < diameters.size() && shaft_.sections[after].sizing == Sizing::linked) ++after;
    const double own = best_[k];
    return (section > 0 && try_size(k, k, diameters[section - 1])) ||
           (after < diameters.size() && try_size(k, k, diameters[after])) || try_size(k, k, 0.7 * own) ||
           try_size(k, k, 1.4 * own) || try_size(k, k, 5 * own) ||
           (k + 2 < best_.size() && try_size(k, k + 2, best_[k + 1]));
  }

  void try_neighbours() {
    std::size_t without_gain = 0;
    for (std::size_t k = 0; without_gain < best_.size() && searches_left_ > 0; k = (k + 1) % best_.size()) {
      without_gain = try_neighbours_of(k) ? 0 : without_gain + 1;
    }
  }

  // A step that is level but for the search's tolerance would be drawn, and noticed, as a shoulder.
  void level_vanishing_steps() {
    std::vector<double> diameters = shaft_.diameters(best_);
    Design levelled = best_;
    bool changed = false;
    for (std::size_t first = 0, end = 1; first < diameters.size(); first = end++) {
      while (end < diameters.size() && std::abs(diameters[end] / diameters[end - 1] - 1) < level_step) ++end;
      double level = *std::max_element(&diameters[first], &diameters[first] + (end - first));
      for (std::size_t i = first; i < end; ++i) {
        if (shaft_.sections[i].sizing == Sizing::fixed) level = diameters[i];
      }
      for (std::size_t i = first; i < end; ++i) changed |= std::exchange(diameters[i], level) != level;
    }
    for (std::size_t k = 0; k < levelled.size(); ++k) levelled[k] = diameters[shaft_.free_sections[k]];
    if (changed && ExactModel(shaft_).analyse(shaft_.diameters(levelled)).feasible()) best_ = levelled;
  }

  const Shaft& shaft_;
  SizingProblem problem_;
  RandomStarts random_starts_;
  int searches_left_;
  Design best_;
  double best_weight_ = std::numeric_limits<double>::infinity();
};

// The design that comes nearest to meeting the enforced limits; the search ends at one that meets them.
SizingProblem::LeastViolation least_violation(const Shaft& shaft, const std::vector<bool>& enforced,
                                              int most_starts) {
  SizingProblem problem(shaft, enforced);
  const Design start = shaft.free_start();
  if (!problem.steps_possible()) return {start, std::numeric_limits<double>::infinity()};

  SizingProblem::LeastViolation closest = problem.least_violation_near(start);
  const int starts = start.empty() ? 1 : std::min(most_starts, affordable_searches(shaft) / 4);
  RandomStarts random_starts;
  for (int i = 1; i < starts && closest.excess > 0; ++i) {
    const Design& centre = i % 2 == 0 ? start : closest.free_diameters;
    SizingProblem::LeastViolation other =
        problem.least_violation_near(i < 3 ? plain_bar(centre) : random_starts.about(centre, 1));
    if (other.excess < closest.excess - 1e-6 || other.excess <= 0) closest = std::move(other);
  }
  return closest;
}

constexpr int starts_for_all_limits = 40;
constexpr int starts_for_a_subset = 8;

// Drops every limit from `first` to before `end` without which the rest still conflict (the deletion
// filter of Chinneck and Dravnieks, 1991, by halves).
void filter_limits(const Shaft& shaft, std::vector<bool>& enforced, std::size_t first, std::size_t end) {
  std::vector<bool> fewer = enforced;
  for (std::size_t i = first; i < end; ++i) fewer[i] = false;
  if (fewer == enforced) return;
  if (least_violation(shaft, fewer, starts_for_a_subset).excess > 0) {
    enforced = std::move(fewer);
  } else if (end - first > 1) {
    const std::size_t middle = (first + end) / 2;
    filter_limits(shaft, enforced, first, middle);
    filter_limits(shaft, enforced, middle, end);
  }
}

std::vector<Conflict> find_conflicts(const Shaft& shaft) {
  constexpr std::size_t most_conflicts = 6;
  std::vector<Conflict> conflicts;
  std::vector<bool> remaining(margin_count(shaft), true);
  do {
    std::vector<bool> conflicting = remaining;
    filter_limits(shaft, conflicting, margin::first_step, conflicting.size());
    filter_limits(shaft, conflicting, 0, margin::first_step);
    Conflict conflict{.closest = least_violation(shaft, conflicting, starts_for_a_subset).free_diameters};
    for (std::size_t i = 0; i < conflicting.size(); ++i) {
      if (!conflicting[i]) continue;
      conflict.margins.push_back(i);
      remaining[i] = false;
    }
    conflicts.push_back(std::move(conflict));
  } while (conflicts.size() < most_conflicts &&
           least_violation(shaft, remaining, starts_for_a_subset).excess > 0);
  std::sort(conflicts.begin(), conflicts.end(),
            [](const Conflict& a, const Conflict& b) { return a.margins < b.margins; });
  return conflicts;
}

}  // namespace

Optimum find_optimum(const Shaft& shaft) {
  const auto feasible = [&](const Design& design) {
    return ExactModel(shaft).analyse(shaft.diameters(design)).feasible();
  };
  if (shaft.free_sections.empty()) {
    return feasible({}) ? Optimum{.feasible = true} : Optimum{.conflicts = find_conflicts(shaft)};
  }

  Multistart multistart(shaft);
  multistart.start_from_deck();
  if (!multistart.found()) {
    Design closest =
        least_violation(shaft, std::vector(margin_count(shaft), true), starts_for_all_limits).free_diameters;
    if (!feasible(closest)) return {.free_diameters = std::move(closest), .conflicts = find_conflicts(shaft)};
    multistart.start_from_feasible(closest);
  }
  return {.free_diameters = multistart.finish(), .feasible = true};
}

}  // namespace rotordeck::shaft1
