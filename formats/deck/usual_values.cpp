#include "formats/deck/usual_values.hpp"

#include <fmt/core.h>

#include <cmath>

namespace rotordeck::formats {

bool Usual::holds(double value) const {
  return value == 0 || (std::abs(value) >= least && std::abs(value) <= most);
}

void warn_if_unusual(Faults& faults, std::string_view field, double value, const Usual& usual) {
  if (usual.holds(value)) return;
  const bool small = std::abs(value) < usual.least;
  const std::string unit = usual.unit.empty() ? "" : " " + std::string(usual.unit);
  faults.warning(std::string(field),
                 fmt::format("{:.7g}{} is very {} for {}, which is seldom {} {:.3g}{}", value, unit,
                             small ? "small" : "large", usual.what, small ? "below" : "above",
                             small ? usual.least : usual.most, unit),
                 "check the decimal point, the unit, and that no value before it is missing");
}

}  // namespace rotordeck::formats
