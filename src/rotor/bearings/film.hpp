// An oil-film bearing at a speed and a load, in SI units. docs/bearings-method.md has the method.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "formats/rotor/bearing_designs.hpp"
#include "formats/rotor/model.hpp"

namespace rotordeck::rotor::bearings {

class Bore;

struct OperatingPoint {
  double speed = 0;         // as asked
  double solved_speed = 0;  // that the figures belong to: higher, if the film is held
  BearingLoad load{};       // that the figures belong to: higher, if the film is unloaded; angle in [0, 360)
  bool unloaded = false;
  Coefficients coefficients{};
  double x = 0;
  double y = 0;
  double eccentricity = 0;  // over the assembled clearance
  double attitude_deg = 0;  // from the load to the displacement, in the sense of the spin
  double sommerfeld = 0;
  double min_film = 0;
  double peak_pressure = 0;
  double power_loss = 0;
  double side_flow = 0;
  double inlet_flow = 0;
  double viscosity = 0;
  std::optional<double> temperature_c{};  // none if the viscosity was stated
  std::vector<int> floating_pads{};       // counted from 0, at pad_angle_deg, towards +y from +x

  bool held() const { return solved_speed > speed; }
};

// The mid-plane of one pad, from its leading to its trailing edge.
struct PadPressure {
  std::vector<double> angles_deg{};  // from +x towards +y, without a jump; falling for clockwise spin
  std::vector<double> films{};
  std::vector<double> pressures{};
};

// Keep one for many operating points: each starts from the last, and tilting pads are solved only once.
// It is not for use by two threads at a time.
class FilmBearing {
 public:
  // `fineness` multiplies the cells of the grid in both directions.
  explicit FilmBearing(const Film& film, bool clockwise = false, int fineness = 1);
  FilmBearing(FilmBearing&&) noexcept;
  FilmBearing& operator=(FilmBearing&&) noexcept;
  ~FilmBearing();

  // Speed and load may be zero. Throws NumericalError, with the reason, if there is no equilibrium; the
  // caller names the bearing and the speed.
  OperatingPoint at(double speed, const BearingLoad& load);

  // For drawing that operating point. A plain or short bearing has one pad, which starts at its thickest
  // film.
  std::vector<PadPressure> pressures(double speed, const BearingLoad& load);

 private:
  Film film_;  // as seen from the side on which it spins counterclockwise
  bool clockwise_;
  std::unique_ptr<Bore> bore_;
  double rise_ = 15;  // of the oil's temperature, at the last point
};

}  // namespace rotordeck::rotor::bearings
