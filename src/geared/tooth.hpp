// Standard full-depth involute teeth, and their compliance as wedges (Blanding 1985, chapter 3).
#pragma once

#include <array>

#include "formats/geared/train.hpp"

namespace rotordeck::geared {

// The strain energy is a Fc^2 + b Fc Fs + c Fs^2, for loads Fc across the tooth and Fs along it.
struct Energy {
  double a = 0;
  double b = 0;
  double c = 0;

  // Equation 3.26, for a load at `angle` to the normal of the tooth's centre line.
  double compliance(double angle) const;
};

struct WedgeEnergies {
  Energy shear;
  Energy bending;
  Energy compression;
};

// Along the line of action, in/lb.
struct Compliance {
  double shear = 0;
  double bending = 0;
  double compression = 0;
  double hertz = 0;

  double wedge() const { return shear + bending + compression; }
  double total() const { return wedge() + hertz; }
};

// A contact is placed by the radius of curvature of the flank there, which is also its distance along
// the line of action from the base circle.
class Tooth {
 public:
  Tooth(const Gear& gear, double pitch, double pressure_angle);

  double pitch_radius() const { return pitch_radius_; }
  double base_radius() const { return base_radius_; }
  double tip_curvature() const;
  bool root_below_base_circle() const { return base_radius_ > root_radius_; }
  bool pointed() const { return half_angle(tip_radius_) <= 0; }
  // Half the angle that the tooth takes up on the base circle.
  double base_angle() const { return base_angle_; }
  // (1 - nu^2) / (E b)
  double contact_softness() const;

  WedgeEnergies energies(double curvature) const;
  // Without the Hertzian part. The load's direction is reckoned from the given base angle.
  Compliance compliance(double curvature, double base_angle) const;

 private:
  double half_angle(double radius) const;
  double thickness(double radius) const;

  Gear gear_;
  double pitch_radius_;
  double base_radius_;
  double tip_radius_;
  double root_radius_;
  double base_angle_;
  double slope_ = 0;  // of a flank against the centre line
  double apex_ = 0;   // the radius at which the flanks meet
};

// Equation 3.31, for each of the two teeth. `softness` is the sum of theirs.
double hertz_compliance(double force, const std::array<double, 2>& curvatures, double softness);

}  // namespace rotordeck::geared
