// A film's coefficients over a range of speeds, from few operating points.
#pragma once

#include <array>
#include <deque>
#include <vector>

#include "rotor/bearings/film.hpp"

namespace rotordeck::rotor::bearings {

class FilmCurve {
 public:
  // Solves wherever the curve through the points so far would miss. Throws NumericalError, naming the speed.
  FilmCurve(FilmBearing& bearing, const BearingLoad& load, const Range& speeds);

  // With a continuous slope inside the range, from the speed below which the film is held. Beyond, the
  // nearest.
  Coefficients at(double speed) const;
  double min_film(double speed) const;

  // Rising speeds, so close that a table that is linear between them follows the curve.
  std::vector<double> table_speeds() const;

  // What was solved, by rising speed. The first is at the low end of the range, held or not.
  const std::vector<OperatingPoint>& points() const { return points_; }

 private:
  // Four stiffnesses, four dampings times the speed, and the least film.
  using Values = std::array<double, 9>;
  struct Knot {
    double log_speed = 0;
    Values values{};
    Values slopes{};
  };

  void fit();
  Values values_at(double speed) const;
  double within_range(double speed) const;

  std::vector<OperatingPoint> points_;
  std::vector<Knot> knots_;
};

// Shares work: equal films have one solver, and under equal loads one curve. References stay valid.
class FilmCurves {
 public:
  FilmBearing& bearing(const Film& film, bool clockwise);
  const FilmCurve& curve(const Film& film, bool clockwise, const BearingLoad& load, const Range& speeds);

 private:
  struct Solver {
    Film film;
    bool clockwise;
    FilmBearing bearing;
  };
  struct Solved {
    const FilmBearing* bearing;
    BearingLoad load;
    Range speeds;
    FilmCurve curve;
  };

  std::deque<Solver> solvers_;
  std::deque<Solved> curves_;
};

}  // namespace rotordeck::rotor::bearings
