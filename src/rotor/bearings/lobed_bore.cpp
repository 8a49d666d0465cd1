// Fixed lobes: Newton's method on the journal's place, with the film's own stiffness as the Jacobian.
#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "formats/errors.hpp"
#include "rotor/bearings/bore.hpp"

namespace rotordeck::rotor::bearings {
namespace {

class LobedBore : public Bore {
 public:
  // `rough` is the same bore on a rough grid, which finds the start, or null.
  LobedBore(const Film& film, const Grid& grid, std::unique_ptr<LobedBore> rough)
      : shape_(pad_shape(film)),
        pad_clearance_(film.pad_clearance() / film.clearance),
        rough_(std::move(rough)) {
    for (int i = 0; i < film.pads; ++i) {
      solvers_.emplace_back(shape_, grid);
      pivots_.push_back(direction(pivot_angle(film, i)));
    }
  }

  Equilibrium carry(double load, const Vector2& along) override {
    if (!find(load, along)) {
      throw NumericalError(
          "no place of the journal was found at which the lobes balance the load; it may point at a groove, "
          "or "
          "away from the lobes");
    }
    Equilibrium found{.journal = last_.journal, .held = held_};
    for (std::size_t i = 0; i < pivots_.size(); ++i) found.film.add(solvers_[i].finish(), pivots_[i]);
    return found;
  }

  std::vector<PadProfile> profiles() override {
    std::vector<PadProfile> all(pivots_.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = {.pivot = std::atan2(pivots_[i][1], pivots_[i][0]), .profile = solvers_[i].profile()};
    }
    return all;
  }

 private:
  struct Trial {
    Vector2 journal{};
    FilmFigures film{};
  };
  struct Thinnest {
    double film = std::numeric_limits<double>::infinity();
    Vector2 place{};
  };

  Gap gap_at(const Vector2& pivot, const Vector2& journal) const {
    return {.clearance = pad_clearance_,
            .shift = {pad_clearance_ - 1 + dot(pivot, journal), cross(pivot, journal)}};
  }

  Thinnest thinnest(const Vector2& journal) const {
    Thinnest least;
    for (const Vector2& pivot : pivots_) {
      const Gap gap = gap_at(pivot, journal);
      const Vector2 place = thinnest_place(shape_, gap);
      if (gap.at(place) < least.film) least = {.film = gap.at(place), .place = turned(place, pivot)};
    }
    return least;
  }

  Trial trial(const Vector2& journal) {
    solved_at_ = journal;
    Trial result{.journal = journal};
    for (std::size_t i = 0; i < pivots_.size(); ++i) {
      result.film.add(solvers_[i].solve(gap_at(pivots_[i], journal)), pivots_[i]);
    }
    return result;
  }

  // The greatest load up to `load` at which origin + load * compliance keeps the held film. The least film is
  // concave along a line, so Newton's method comes down to it without overshoot.
  double bearable(double load, double least, const Vector2& origin, const Vector2& compliance) const {
    constexpr int most_steps = 30;
    for (int count = 0; count < most_steps && load > least; ++count) {
      const Thinnest thin = thinnest(plus(origin, load, compliance));
      const double closing = dot(thin.place, compliance);
      if (thin.film >= held_film * (1 - 1e-10) || closing <= 0) break;
      load = std::max(least, load - (held_film - thin.film) / closing);
    }
    return load;
  }

  // A share of Newton's step that keeps the film open and lessens the unbalanced force.
  std::optional<Trial> advance(const Trial& from, const Vector2& step, const Vector2& wanted) {
    constexpr int most_halvings = 8;
    constexpr double film_kept = 0.35;
    const double least_film = film_kept * thinnest(from.journal).film;
    double share = std::min(1.0, std::max(1.0, norm(from.journal)) / norm(step));
    while (thinnest(plus(from.journal, share, step)).film < least_film) share *= 0.8;
    const double unbalanced = norm(plus(wanted, -1, from.film.load));
    for (int count = 0; count < most_halvings; ++count, share /= 2) {
      const Trial next = trial(plus(from.journal, share, step));
      if (norm(next.film.load) > 0 && norm(plus(wanted, -1, next.film.load)) < unbalanced) return next;
    }
    return std::nullopt;
  }

  bool search(Trial now, double load, const Vector2& along) {
    constexpr int most_steps = 60;
    const double tolerance = rough_ ? 1e-5 : 1e-3;  // of the load
    constexpr double least_target = 0.25;  // of the load now carried: the linear model is not trusted further
    for (int count = 0; count < most_steps; ++count) {
      const Matrix2& k = now.film.stiffness;
      const auto yield = [&, determinant = k[0] * k[3] - k[1] * k[2]](const Vector2& force) {
        return Vector2{(k[3] * force[0] - k[1] * force[1]) / determinant,
                       (k[0] * force[1] - k[2] * force[0]) / determinant};
      };
      const Vector2 origin = plus(now.journal, -1, yield(now.film.load));
      if (!std::isfinite(norm(origin) + norm(yield(along)))) break;
      const double target = bearable(load, least_target * norm(now.film.load), origin, yield(along));
      const Vector2 wanted = plus({}, target, along);
      const Vector2 unbalanced = plus(wanted, -1, now.film.load);
      if (norm(unbalanced) <= tolerance * target) {
        last_ = now.journal == solved_at_ ? now : trial(now.journal);
        held_ = target < load;
        return true;
      }
      const std::optional<Trial> next = advance(now, yield(unbalanced), wanted);
      if (!next) break;
      now = *next;
    }
    return false;
  }

  // On success the equilibrium is `last_`, and the solvers hold its pressures.
  bool find(double load, const Vector2& along) {
    constexpr double nearby = 0.02;  // a change of the load for which the last place is the better start
    const Vector2 change = plus(last_.film.load, -load, along);
    if (norm(change) < nearby * load && search(last_, load, along)) return true;
    if (rough_ && rough_->find(load, along)) {
      for (std::size_t i = 0; i < solvers_.size(); ++i) solvers_[i].start_from(rough_->solvers_[i]);
      if (search(trial(rough_->last_.journal), load, along)) return true;
    }
    if (norm(last_.film.load) > 0 && search(last_, load, along)) return true;
    // The first start is the usual place of a journal. The others go round the clearance.
    constexpr int headings = 8;
    for (const double eccentricity : {0.6, 0.93}) {
      for (int k = 0; k < headings; ++k) {
        const Vector2 start = plus({}, eccentricity, turned(direction(0.9 + 2 * pi * k / headings), along));
        if (search(trial(start), load, along)) return true;
      }
    }
    return false;
  }

  PadShape shape_;
  double pad_clearance_;
  std::vector<PadSolver> solvers_;  // one for each lobe, to keep its wet region
  std::unique_ptr<LobedBore> rough_;
  std::vector<Vector2> pivots_;
  Vector2 solved_at_{};
  Trial last_;
  bool held_ = false;
};

}  // namespace

std::unique_ptr<Bore> lobed_bore(const Film& film, int fineness) {
  const PadShape shape = pad_shape(film);
  return std::make_unique<LobedBore>(film, usual_grid(shape, fineness),
                                     std::make_unique<LobedBore>(film, rough_grid(shape), nullptr));
}

}  // namespace rotordeck::rotor::bearings
