// Reynolds' equation on one pad, with the Swift-Stieber condition where the film ruptures.
//
// All is dimensionless. With the radius R, a clearance C, the viscosity mu and the speed W, the units are:
// film C, length R, time 1/W, pressure 6 mu W (R/C)^2, flow W R^2 C/2, and power mu W^2 R^4/C.
#pragma once

#include <vector>

#include "rotor/bearings/flow_network.hpp"
#include "rotor/bearings/plane.hpp"

namespace rotordeck::rotor::bearings {

// Angles count from the pivot, in the sense of the spin.
struct PadShape {
  double leading = 0;
  double trailing = 0;
  double length = 0;

  double arc() const { return trailing - leading; }
};

// The film is clearance - shift . (cos a, sin a) at the angle a.
struct Gap {
  double clearance = 1;
  Vector2 shift{};

  double at(const Vector2& place) const { return clearance - dot(shift, place); }
};

// The direction from the centre in which the film is least.
Vector2 thinnest_place(const PadShape& shape, const Gap& gap);

// What a film does: that of one pad in the pad's axes, or the sum of several.
struct FilmFigures {
  Vector2 load{};       // that it carries: the opposite of its force on the journal
  Matrix2 stiffness{};  // of that load, by the shift
  Matrix2 damping{};
  double min_film = 0;
  double peak_pressure = 0;
  double power_loss = 0;
  double side_flow = 0;
  double inlet_flow = 0;

  // Adds a pad whose pivot lies in this direction.
  void add(const FilmFigures& pad, const Vector2& pivot);
};

struct ProfilePoint {
  double angle = 0;
  double film = 0;
  double pressure = 0;
};
using Profile = std::vector<ProfilePoint>;

struct Grid {
  int cells = 0;  // along the pad
  int rows = 0;   // over half of its length; even
};

// For results. `fineness` multiplies the cells in both directions.
Grid usual_grid(const PadShape& shape, int fineness = 1);
// For the first steps of a search.
Grid rough_grid(const PadShape& shape);

class PadSolver {
 public:
  PadSolver(const PadShape& shape, const Grid& grid);

  // Takes the wet region of a solution on another grid as the next start.
  void start_from(const PadSolver& other) { network_.start_from(other.network_); }

  // Finds the pressure in a film that is nowhere closed. Gives only the load, and a stiffness that is good
  // for Newton's method.
  FilmFigures solve(const Gap& gap);

  // Every figure of the last solution.
  FilmFigures finish();

  // The last solution in the mid-plane.
  Profile profile() const;

 private:
  // A column of nodes, and the face between it and the next.
  struct Station {
    double angle = 0;
    double width = 0;
    Vector2 place{};
    Vector2 face{};
  };

  void place_stations();
  FilmFigures load_and_coefficients();
  void add_flows(FilmFigures& figures) const;

  PadShape shape_;
  int cells_;
  int rows_;
  std::vector<FlowNetwork::Row> row_;
  std::vector<double> weights_;  // of the rows, in an integral over the whole length
  double end_width_ = 0;         // of the half cell at the end
  std::vector<Station> survey_;  // fixed places at which the need for cells is judged
  std::vector<Station> stations_;
  std::vector<FlowNetwork::Column> columns_;
  FlowNetwork network_;
  FlowNetwork::Field influence_;
  Gap gap_;
};

}  // namespace rotordeck::rotor::bearings
