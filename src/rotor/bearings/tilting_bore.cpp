// Each tilting pad pushes through its pivot, the harder the nearer the journal is. So the force across the
// load rises with the displacement across it, and likewise along it, and two bracketed searches cannot fail.
#include <algorithm>
#include <cmath>

#include "formats/errors.hpp"
#include "numerics/roots.hpp"
#include "rotor/bearings/bore.hpp"
#include "rotor/bearings/tilting_pad.hpp"

namespace rotordeck::rotor::bearings {
namespace {

class TiltingBore : public Bore {
 public:
  TiltingBore(const Film& film, int fineness)
      : shape_(pad_shape(film)),
        fineness_(fineness),
        pad_(shape_, film.pad_clearance() / film.clearance, 0.9 * held_film, fineness) {
    for (int i = 0; i < film.pads; ++i) pivots_.push_back(direction(pivot_angle(film, i)));
  }

  Equilibrium carry(double load, const Vector2& along) override {
    bool held = rest(load, along);
    while (pad_.extend(approaches())) held = rest(load, along);
    Equilibrium found{.journal = journal_, .held = held};
    for (std::size_t i = 0; i < pivots_.size(); ++i) {
      const TiltedPad pad = pad_.at(dot(pivots_[i], journal_));
      found.film.add(pad.film, pivots_[i]);
      if (pad.bearing_share < 1) found.floating_pads.push_back(static_cast<int>(i));
    }
    return found;
  }

  std::vector<PadProfile> profiles() override {
    PadSolver solver(shape_, usual_grid(shape_, fineness_));
    std::vector<PadProfile> all;
    for (const Vector2& pivot : pivots_) {
      solver.solve(pad_.at(dot(pivot, journal_)).gap);
      all.push_back({.pivot = std::atan2(pivot[1], pivot[0]), .profile = solver.profile()});
    }
    return all;
  }

 private:
  // Relative. A pad takes up its load within 1e-8 of the clearance, and that stretch must be resolved.
  static constexpr double place_tolerance = 1e-13;

  Vector2 carried(const Vector2& journal) const {
    Vector2 sum{};
    for (const Vector2& pivot : pivots_) sum = plus(sum, pad_.load(dot(pivot, journal)), pivot);
    return sum;
  }

  std::vector<double> approaches() const {
    std::vector<double> all(pivots_.size());
    std::ranges::transform(pivots_, all.begin(), [&](const Vector2& pivot) { return dot(pivot, journal_); });
    return all;
  }

  // Puts the journal at rest on the table as it stands. Returns whether the film is held.
  bool rest(double load, const Vector2& along) {
    bool held = false;
    const auto excess = [&](double advance) {
      journal_ = rest_across(along, advance);
      const double surplus = dot(carried(journal_), along) / load - 1;
      const double thinning = 1 - pad_.at(std::ranges::max(approaches())).film.min_film / held_film;
      held = thinning > surplus;
      return std::asinh(std::max(surplus, thinning));
    };
    const numerics::Sample centred{.x = 0, .value = excess(0)};
    if (centred.value >= 0)
      throw NumericalError("the pads tilt so far that they all but touch a centred journal");
    // Here the journal has passed a pivot, wherever it lies across the load. Only a table that is still too
    // short can want more.
    const double through = 1 / std::cos(pi / static_cast<double>(pivots_.size()));
    const numerics::Sample beyond{.x = through, .value = excess(through)};
    if (beyond.value > 0) excess(numerics::find_root(excess, centred, beyond, place_tolerance));
    return held;
  }

  // Where the pads push neither way across the load. If a whole stretch will do, as when one pad bears alone,
  // the journal stays on the load's line.
  Vector2 rest_across(const Vector2& along, double advance) const {
    constexpr double in_line = 1e-7;  // rad: round-off in a load's direction must not move the journal
    const auto place = [&](double aside) { return turned(Vector2{advance, aside}, along); };
    const auto push = [&](double aside) { return cross(along, carried(place(aside))); };
    const numerics::Sample near{.x = 0, .value = push(0)};
    if (advance == 0 || std::abs(near.value) <= in_line * norm(carried(place(0)))) return place(0);
    constexpr int most_doublings = 60;
    double aside = std::copysign(advance / 4, -near.value);
    for (int count = 0; count < most_doublings; ++count, aside *= 2) {
      const numerics::Sample far{.x = aside, .value = push(aside)};
      if (far.value * near.value <= 0) return place(numerics::find_root(push, near, far, place_tolerance));
    }
    throw NumericalError("the pads do not hold the journal across the load");
  }

  PadShape shape_;
  int fineness_;
  TiltingPad pad_;
  std::vector<Vector2> pivots_;
  Vector2 journal_{};
};

}  // namespace

std::unique_ptr<Bore> tilting_bore(const Film& film, int fineness) {
  return std::make_unique<TiltingBore>(film, fineness);
}

}  // namespace rotordeck::rotor::bearings
