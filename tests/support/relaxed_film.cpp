#include "tests/support/relaxed_film.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "formats/errors.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor {
namespace {

using bearings::Matrix2;
using bearings::Vector2;
// Towards the pivot and ahead of it, in metres; then the rates of both over the speed.
using PadMotion = std::array<double, 4>;

class RelaxedPad {
 public:
  RelaxedPad(const Film& film, double speed, int cells, int rows)
      : clearance_(film.pad_clearance()),
        radius_(film.diameter / 2),
        drag_(6 * film.oil.viscosity.value_or(0) * speed),
        step_(film.arc_deg * bearings::degree / cells),
        dz_(film.length / 2 / rows),
        cells_(cells),
        rows_(rows),
        pressure_((cells + 1) * (rows + 2)) {
    for (int k = 0; k <= 2 * cells; ++k) {
      places_.push_back(bearings::direction((k / 2.0 - film.offset * cells) * step_));
    }
    // Young's best factor for a uniform film.
    const double along = 1 / std::pow(radius_ * step_, 2);
    const double across = 1 / (dz_ * dz_);
    const double jacobi =
        (along * std::cos(bearings::pi / cells) + across * std::cos(bearings::pi / (2 * rows))) /
        (along + across);
    factor_ = 2 / (1 + std::sqrt(1 - jacobi * jacobi));
  }

  // The load carried, in the pad's axes. Starts from the last pressure.
  Vector2 load(const PadMotion& motion) {
    relax(motion);
    Vector2 sum{};
    for (int i = 1; i < cells_; ++i) {
      double line = 0;  // Simpson's rule
      for (int j = 0; j < rows_; ++j) line += (j == 0 ? 1 : j % 2 == 1 ? 4 : 2) * row(j)[i];
      sum = bearings::plus(sum, line * 2 * dz_ / 3 * radius_ * step_, places_[2 * i]);
    }
    return sum;
  }

  // Of the load, by the two members of the motion from `first`: forward from `base`, or else central.
  Matrix2 slopes(const PadMotion& motion, int first, const Vector2* base = nullptr) {
    const double nudge = 0.01 * min_film(motion);
    Matrix2 result{};
    for (int by = 0; by < 2; ++by) {
      PadMotion moved = motion;
      moved[first + by] += nudge;
      const Vector2 ahead = load(moved);
      moved[first + by] -= 2 * nudge;
      const Vector2 change = bearings::plus(ahead, -1, base ? *base : load(moved));
      for (int of = 0; of < 2; ++of) result[2 * of + by] = change[of] / (base ? nudge : 2 * nudge);
    }
    return result;
  }

  double min_film(const PadMotion& motion) const {
    double least = film_at(motion, 0);
    for (int k = 1; k <= 2 * cells_; ++k) least = std::min(least, film_at(motion, k));
    return least;
  }

 private:
  double film_at(const PadMotion& motion, int k) const {
    return clearance_ - bearings::dot({motion[0], motion[1]}, places_[k]);
  }
  double* row(int j) { return &pressure_[j * (cells_ + 1)]; }

  // Red and black nodes in turn, so that no update waits for the one before.
  void relax(const PadMotion& motion) {
    constexpr double tolerance = 1e-6;  // of the peak; differences over 1 % of the film need no less
    constexpr int most_sweeps = 100000;
    std::vector<std::array<double, 4>> terms(cells_);
    for (int i = 1; i < cells_; ++i) {
      const auto conductance = [&](int k, double length) {
        const double h = film_at(motion, k);
        return h * h * h / (length * length);
      };
      const double behind = conductance(2 * i - 1, radius_ * step_);
      const double ahead = conductance(2 * i + 1, radius_ * step_);
      const double aside = conductance(2 * i, dz_);
      const double source = (film_at(motion, 2 * i - 1) - film_at(motion, 2 * i + 1)) / step_ +
                            2 * bearings::dot({motion[2], motion[3]}, places_[2 * i]);
      terms[i] = bearings::plus({}, factor_ / (behind + ahead + 2 * aside),
                                std::array{behind, ahead, aside, drag_ * source});
    }
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      double change = 0;
      for (int colour = 0; colour < 2; ++colour) {
        for (int j = 0; j < rows_; ++j) {
          double* p = row(j);
          const double* inner = row(std::abs(j - 1));
          const double* outer = row(j + 1);
          for (int i = 1 + (j + colour) % 2; i < cells_; i += 2) {
            const auto& t = terms[i];
            const double next = std::max(0.0, (1 - factor_) * p[i] + t[0] * p[i - 1] + t[1] * p[i + 1] +
                                                  t[2] * (inner[i] + outer[i]) + t[3]);
            change = std::max(change, std::abs(next - p[i]));
            p[i] = next;
          }
        }
      }
      if (change <= tolerance * *std::max_element(row(0), row(1))) return;
    }
    throw NumericalError("the relaxation does not converge");
  }

  double clearance_;
  double radius_;
  double drag_;
  double step_;
  double dz_;
  int cells_;
  int rows_;
  double factor_ = 1;
  std::vector<Vector2> places_;  // of nodes and faces in turn
  std::vector<double> pressure_;
};

struct PlacedPad {
  RelaxedPad film;
  Vector2 pivot;
  PadMotion motion;
};

// One step of Newton's method on the journal and the tilts. Returns its length.
double newton_step(std::vector<PlacedPad>& pads, bool tilting, const Vector2& load, Vector2& journal) {
  Vector2 unbalanced = load;
  Matrix2 k{};
  std::vector<Vector2> tilts;  // each is the first member, plus the second times the approach
  double thinnest = 1;
  for (PlacedPad& pad : pads) {
    Vector2 carried = pad.film.load(pad.motion);
    Matrix2 own = pad.film.slopes(pad.motion, 0, &carried);
    if (tilting) {
      tilts.push_back({-carried[1] / own[3], -own[2] / own[3]});
      carried = {carried[0] + own[1] * tilts.back()[0], 0};
      own = {own[0] + own[1] * tilts.back()[1], 0, 0, 0};
    }
    unbalanced = bearings::plus(unbalanced, -1, bearings::turned(carried, pad.pivot));
    k = bearings::plus(k, 1, bearings::turned(own, pad.pivot));
    thinnest = std::min(thinnest, pad.film.min_film(pad.motion));
  }
  const double determinant = k[0] * k[3] - k[1] * k[2];
  const Vector2 step{(k[3] * unbalanced[0] - k[1] * unbalanced[1]) / determinant,
                     (k[0] * unbalanced[1] - k[2] * unbalanced[0]) / determinant};
  const double share = std::min(1.0, 0.5 * thinnest / bearings::norm(step));
  journal = bearings::plus(journal, share, step);
  double length = bearings::norm(step);
  for (std::size_t i = 0; i < pads.size(); ++i) {
    const double approach = bearings::dot(pads[i].pivot, step);
    const double ahead =
        tilting ? tilts[i][0] + tilts[i][1] * approach : bearings::cross(pads[i].pivot, step);
    pads[i].motion = bearings::plus(pads[i].motion, share, {approach, ahead, 0, 0});
    length = std::max(length, std::abs(ahead));
  }
  return length;
}

}  // namespace

bearings::OperatingPoint relaxed_film(const Film& film, double speed, const BearingLoad& load, int cells,
                                      int rows) {
  const bool tilting = film.type == FilmType::tilting;
  const Vector2 along = bearings::direction(load.angle_deg * bearings::degree);
  Vector2 journal =
      bearings::turned(Vector2{0.35 * film.clearance, tilting ? 0 : 0.45 * film.clearance}, along);
  std::vector<PlacedPad> pads;
  for (int i = 0; i < film.pads; ++i) {
    const Vector2 pivot =
        bearings::direction((film.pad_angle_deg + 360.0 * i / film.pads) * bearings::degree);
    const double approach = bearings::dot(pivot, journal);
    const double ahead = tilting ? film.clearance - approach : bearings::cross(pivot, journal);
    pads.push_back({.film = RelaxedPad(film, speed, cells, rows),
                    .pivot = pivot,
                    .motion = {film.pad_clearance() - film.clearance + approach, ahead, 0, 0}});
  }
  for (int count = 0; !(newton_step(pads, tilting, bearings::plus({}, load.size, along), journal) <
                        1e-3 * film.clearance);) {
    if (++count > 50) throw NumericalError("the relaxed film finds no equilibrium");
  }
  bearings::OperatingPoint point{
      .x = journal[0],
      .y = journal[1],
      .eccentricity = bearings::norm(journal) / film.clearance,
      .attitude_deg =
          std::atan2(bearings::cross(along, journal), bearings::dot(along, journal)) / bearings::degree,
      .min_film = film.pad_clearance()};
  auto& stiffness = point.coefficients.stiffness;
  auto& damping = point.coefficients.damping;
  for (PlacedPad& pad : pads) {
    Matrix2 k = pad.film.slopes(pad.motion, 0);
    Matrix2 c = pad.film.slopes(pad.motion, 2);
    if (tilting) {
      const auto z = [&](int i) { return std::complex(k[i], c[i]); };
      const std::complex<double> reduced = z(0) - z(1) * z(2) / z(3);
      k = {reduced.real(), 0, 0, 0};
      c = {reduced.imag(), 0, 0, 0};
    }
    stiffness = bearings::plus(stiffness, 1, bearings::turned(k, pad.pivot));
    damping = bearings::plus(damping, 1 / speed, bearings::turned(c, pad.pivot));
    point.min_film = std::min(point.min_film, pad.film.min_film(pad.motion));
  }
  return point;
}

}  // namespace rotordeck::rotor
