#include "formats/geared/echo.hpp"

#include <algorithm>

#include "formats/fortran/output.hpp"

namespace rotordeck::geared {
namespace {

using formats::OutputList;

constexpr std::array<std::string_view, 12> prompts = {
    "\nLINE LEFT DC TORQUES\nLINE NO.  TQ(IN-LB)\n\n",
    "\nLINE RIGHT DC TORQUES\nLINE NO.  TQ(IN-LB)\n\n",
    "\nLINE SPEEDS AND SPAN ID'S\nLINE NO.  SPEED(RPM)   S1 S2 S3 S4\n\n",
    "\nSPAN TYPES (SHAFT = 1, DISK = 2, & BEARING = 3) AND ELEMENTAL ID'S\n"
    "SPAN  1   2   3   4   5   6   7   8   9   0   1   2   3   4   5   6   7   8\n"
    " NO. T E T E T E T E T E T E T E T E T E T E T E T E T E T E T E T E T E T E\n\n",
    "\nSHAFT PARAMETERS\nSHAFT NO.   L (IN)        D (IN)   MOD EL (LB/SQ IN)  MOD RIG (LB/SQ IN)\n\n",
    "\nDISK PARAMETERS\nDISK NO. WEIGHT (LB)   D (IN)      L (IN)    ECC (IN)   WOB (DEG)     B (DEG)\n\n",
    "\nBEARING STIFFNESSES (LB/IN) OR (IN LB/RAD)\n\n"
    " BRG      KXX   KXY   KYX      KYY      KZZ     KTXX  KTXY  KTYX     KTYY  KTZZ\n\n",
    "\nBEARING DAMPING RATES (LB S/IN) OR (IN LB S/RAD)\n\n"
    " BRG      CXX   CXY   CYX      CYY      CZZ     CTXX  CTXY  CTYX     CTYY  CTZZ\n\n",
    "\nMESH LINE AND GEAR CONFIGURATIONS AND TORQUES\n"
    "MESH NO.  HIERARCHY  L(DR)  L(DN)  G(DR)  G(DN)  ALF(DEG)  TORQUE (IN LB)\n\n",
    "\nGEAR DATA\nGEAR NO. FACE(IN) DIA PITCH  PHI(DEG)  NO. TEETH    MOD ELAS     MOD RIG\n\n",
    "\nGEAR ERRORS AT IET(K) * TOOTH PASSING FREQUENCY\nMESH NO.   K  IET(K)      ERR(SINE)      "
    "ERR(COS)\n\n",
    "\nGEAR ERRORS NOT AT TOOTH PASSING FREQUENCY\nMESH NO.  GEAR (1/2) FREQ(RPM)  ERR(SINE)   ERR(COS)\n\n"};

// The narrow columns of the bearing tables hold x + 0.5, truncated.
long long rounded(double number) {
  return static_cast<long long>(std::clamp(number + 0.5, -1e9, 1e9));
}

OutputList rates_row(const BearingRates& rates) {
  const auto& [move, turn] = rates;
  return OutputList(move.xx, rounded(move.xy), rounded(move.yx), move.yy, move.zz, turn.xx, rounded(turn.xy),
                    rounded(turn.yx), turn.yy, rounded(turn.zz));
}

// One numbered row for each entry of the list, under the group's prompt.
template <class T, class RowOf>
void echo_group(std::string& text, std::size_t group, std::string_view format, const std::vector<T>& list,
                RowOf row_of) {
  text += prompt(group);
  for (std::size_t i = 0; i < list.size(); ++i) {
    formats::write_formatted(text, format, OutputList(i + 1, row_of(list[i])));
  }
}

void echo_meshes(std::string& text, const Train& train) {
  echo_group(text, 9, "I4,I11,I9,3I7,2F12.2", train.meshes, [](const Mesh& mesh) {
    const auto& [driver, driven] = mesh.sides;
    return OutputList(mesh.level, driver.line, driven.line, driver.gear, driven.gear, mesh.angle,
                      mesh.torque);
  });
  echo_group(text, 10, "I4,F12.4,F10.2,F11.2,F11.0,2D12.4", train.gears, [](const Gear& gear) {
    return OutputList(gear.face, gear.pitch, gear.pressure_angle, gear.teeth, gear.youngs_modulus,
                      gear.shear_modulus);
  });
  echo_group(text, 11, "I4,I8,I7,D16.4,D14.4", train.meshes, [](const Mesh& mesh) {
    const ToothError first = mesh.tooth_errors.empty() ? ToothError{} : mesh.tooth_errors.front();
    return OutputList(1, first.multiple, first.sine, first.cosine);
  });
  text += prompt(12);
  for (std::size_t m = 0; m < train.meshes.size(); ++m) {
    for (std::size_t side = 0; side < 2; ++side) {
      const GearError& error = train.meshes[m].sides[side].error;
      formats::write_formatted(text, "I4,I11,F15.2,2D11.3",
                               OutputList(m + 1, side + 1, error.rpm, error.sine, error.cosine));
    }
  }
}

}  // namespace

std::string_view prompt(std::size_t group) {
  return prompts.at(group - 1);
}

std::string echo(const Train& train) {
  constexpr std::string_view rates_format = "I4,D9.2,2I6,3D9.2,2I6,D9.2,I6";
  std::string text;
  echo_group(text, 1, "I4,F15.2", train.lines, [](const Line& line) { return line.left_torque; });
  echo_group(text, 2, "I4,F15.2", train.lines, [](const Line& line) { return line.right_torque; });
  echo_group(text, 3, "I4,F16.2,I5,3I3", train.lines,
             [](const Line& line) { return OutputList(line.rpm, line.spans); });
  const bool crowded = std::max({train.shafts.size(), train.disks.size(), train.bearings.size()}) > 99;
  echo_group(text, 4, crowded ? "I4,18(I2,I5)" : "2I3,35I2", train.spans, [](const Span& span) {
    OutputList row;
    for (const auto [type, element] : span.slots) row.add(std::array{type, element});
    return row;
  });
  echo_group(text, 5, "I4,2F14.4,2D20.4", train.shafts, [](const Shaft& shaft) {
    return OutputList(shaft.length, shaft.diameter, shaft.youngs_modulus, shaft.shear_modulus);
  });
  echo_group(text, 6, "I5,6F12.4", train.disks, [](const Disk& disk) {
    return OutputList(disk.mass * gravity, disk.diameter, disk.length, disk.eccentricity,
                      disk.wobble / radians(1), disk.unbalance_angle / radians(1));
  });
  echo_group(text, 7, rates_format, train.bearings,
             [](const Bearing& bearing) { return rates_row(bearing.stiffness); });
  echo_group(text, 8, rates_format, train.bearings,
             [](const Bearing& bearing) { return rates_row(bearing.damping); });
  if (!train.meshes.empty()) echo_meshes(text, train);
  return text;
}

}  // namespace rotordeck::geared
