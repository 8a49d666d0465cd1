// Bearings and dampers as a drawing gives them. SI units, except where a name or a comment says otherwise.
#pragma once

#include <array>
#include <optional>
#include <utility>

namespace rotordeck::rotor {

// Either `viscosity`, or `grade` with one of the two temperatures.
struct Oil {
  std::optional<double> viscosity{};
  double grade = 0;               // ISO VG: mm^2/s at 40 C
  std::optional<double> nu100{};  // mm^2/s at 100 C; needed for a grade that usual_nu100() does not know
  std::optional<double> temperature_c{};
  std::optional<double> supply_temperature_c{};  // asks for the heat balance; films only
  std::optional<double> supply_flow{};           // carries the heat, in place of the side flow
  double density = 870;
  double specific_heat = 1950;
  double heat_share = 0.5;  // of the rise from supply to drain, at which the film works

  bool operator==(const Oil&) const = default;
};

// The kinematic viscosity at 100 C, in mm^2/s, of a common grade with a viscosity index of 100.
inline std::optional<double> usual_nu100(double grade) {
  constexpr std::array<std::pair<double, double>, 7> grades{
      {{22, 4.29}, {32, 5.36}, {46, 6.76}, {68, 8.73}, {100, 11.4}, {150, 15.0}, {220, 19.4}}};
  for (const auto& [known, nu100] : grades) {
    if (known == grade) return nu100;
  }
  return std::nullopt;
}

enum class FilmType { plain, lobed, tilting, short_plain };

struct Film {
  FilmType type = FilmType::plain;
  double diameter = 0;
  double length = 0;
  double clearance = 0;  // radial, as assembled
  // The next five are read for lobes and tilting pads only.
  int pads = 0;
  double arc_deg = 0;
  double preload = 0;
  double offset = 0.5;         // of the pivot from the leading edge, as a share of the arc
  double pad_angle_deg = 270;  // of the first pivot
  Oil oil{};

  bool has_pads() const { return type == FilmType::lobed || type == FilmType::tilting; }
  double pad_clearance() const { return has_pads() ? clearance / (1 - preload) : clearance; }
  bool operator==(const Film&) const = default;
};

// A squeeze film with open ends, whirling in a centred circle.
struct Damper {
  double diameter = 0;
  double length = 0;  // of one land
  double clearance = 0;
  int lands = 1;
  double orbit = 0;  // the assumed radius over the clearance
  bool cavitated = false;
  Oil oil{};
};

enum class RollingType { ball, roller };

struct RollingBearing {
  RollingType type = RollingType::ball;
  int count = 0;
  double contact_angle_deg = 0;
  double ball_diameter = 0;
  double roller_length = 0;
  double damping_time = 1.25e-5;  // damping over stiffness
};

// The steady force that the shaft puts on a bearing.
struct BearingLoad {
  double size = 0;
  double angle_deg = 270;  // from +x towards +y, whichever way the shaft spins
};

// A bearing has at most one of the first three.
struct BearingDesign {
  std::optional<Film> film{};
  std::optional<RollingBearing> rolling{};
  std::optional<Damper> damper{};
  std::optional<Damper> pedestal_damper{};
  std::optional<BearingLoad> load{};  // if it is stated

  bool carries_load() const { return film || rolling; }
};

}  // namespace rotordeck::rotor
