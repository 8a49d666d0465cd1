#include "rotor/report/motion.hpp"

#include "report/json.hpp"

namespace rotordeck::rotor {

Headings mode_headings() {
  return {{"frequency", deck_unit(Quantity::frequency, Units::si)},
          {"frequency", {"Hz", units::per_second}},
          {"frequency", {"rad/s"}},
          {"log_dec", {}, 4},
          {"whirl"},
          {"forward_share", {}, 4}};
}

Cells mode_cells(const DampedMode& mode) {
  return {mode.frequency(), mode.frequency(),      mode.frequency(),
          mode.log_dec(),   to_string(mode.whirl), mode.forward_share};
}

Json mode_json(const DampedMode& mode) {
  return {{"frequency", mode.frequency()},
          {"log_dec", mode.log_dec()},
          {"whirl", whirl_json(mode)},
          {"forward_share", mode.forward_share}};
}

Json whirl_json(const DampedMode& mode) {
  return mode.whirl == Whirl::none ? Json() : Json(to_string(mode.whirl));
}

Json mode_at_speed_json(const std::optional<ModeAtSpeed>& found) {
  if (!found) return {};
  Json made{{"speed", found->speed}};
  made.update(mode_json(found->mode));
  return made;
}

Headings orbit_headings(Unit size) {
  return {{"x", size},
          {"x_phase", model_unit(Quantity::degrees), 1},
          {"y", size},
          {"y_phase", model_unit(Quantity::degrees), 1},
          {"major", size}};
}

Cells orbit_cells(const Orbit& orbit) {
  return {std::abs(orbit.x), phase_deg(orbit.x), std::abs(orbit.y), phase_deg(orbit.y), orbit.major()};
}

Json orbit_json(const char* key, Json value, const Orbit& orbit) {
  Json made = report::json_object(8);
  made[key] = std::move(value);
  made["x"] = std::abs(orbit.x);
  made["x_phase_deg"] = phase_deg(orbit.x);
  made["y"] = std::abs(orbit.y);
  made["y_phase_deg"] = phase_deg(orbit.y);
  made["major"] = orbit.major();
  return made;
}

double phase_deg(Complex amplitude) {
  if (amplitude == 0.0) return 0;
  const double phase = std::arg(amplitude) * (180 / std::numbers::pi);
  // Rounding must not throw an undamped response between 180 and -180.
  return phase < -180 + 1e-7 || phase > 180 ? 180 : phase + 0.0;
}

}  // namespace rotordeck::rotor
