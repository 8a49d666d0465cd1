#include "rotor/report/motion.hpp"

#include "report/json.hpp"

namespace rotordeck::rotor {
namespace {

// One figure of a result, stated once for its table and its JSON. Without a key it is only in the table.
struct Entry {
  Heading heading;
  Cell value;
  std::string_view key{};
};

std::array<Entry, 6> entries_of(const DampedMode& mode) {
  return {{{{"frequency", deck_unit(Quantity::frequency, Units::si)}, mode.frequency()},
           {{"frequency", {"Hz", units::per_second}}, mode.frequency()},
           {{"frequency", {"rad/s"}}, mode.frequency(), "frequency"},
           {{"log_dec", {}, 4}, mode.log_dec(), "log_dec"},
           {{"whirl"}, mode.whirl == Whirl::none ? Cell() : to_string(mode.whirl), "whirl"},
           {{"forward_share", {}, 4}, mode.forward_share, "forward_share"}}};
}

std::array<Entry, 5> entries_of(const Orbit& orbit, Unit size = {}) {
  const Unit degrees = model_unit(Quantity::degrees);
  return {{{{"x", size}, std::abs(orbit.x), "x"},
           {{"x_phase", degrees, 1}, phase_deg(orbit.x), "x_phase_deg"},
           {{"y", size}, std::abs(orbit.y), "y"},
           {{"y_phase", degrees, 1}, phase_deg(orbit.y), "y_phase_deg"},
           {{"major", size}, orbit.major(), "major"}}};
}

template <class Part>
std::vector<Part> each(Part Entry::*part, std::span<const Entry> entries) {
  std::vector<Part> parts;
  for (const Entry& entry : entries) parts.push_back(entry.*part);
  return parts;
}

Json with_entries(Json object, std::span<const Entry> entries) {
  for (const Entry& entry : entries) {
    if (!entry.key.empty()) report::add_member(object, entry.key, report::to_json(entry.value));
  }
  return object;
}

}  // namespace

Headings mode_headings() {
  return each(&Entry::heading, entries_of(DampedMode{}));
}

Cells mode_cells(const DampedMode& mode) {
  return each(&Entry::value, entries_of(mode));
}

Json mode_json(const DampedMode& mode) {
  return with_entries(report::json_object(4), entries_of(mode));
}

Json whirl_json(const DampedMode& mode) {
  return mode.whirl == Whirl::none ? Json() : Json(to_string(mode.whirl));
}

Json mode_at_speed_json(const std::optional<ModeAtSpeed>& found) {
  return found ? with_entries({{"speed", found->speed}}, entries_of(found->mode)) : Json();
}

Json verdict_json(std::optional<bool> met) {
  return met.has_value() ? Json(*met) : Json();
}

Headings orbit_headings(Unit size) {
  return each(&Entry::heading, entries_of(Orbit{}, size));
}

Cells orbit_cells(const Orbit& orbit) {
  return each(&Entry::value, entries_of(orbit));
}

Json orbit_json(const char* key, Json value, const Orbit& orbit) {
  Json made = report::json_object(8);
  report::add_member(made, key, std::move(value));
  return with_entries(std::move(made), entries_of(orbit));
}

double phase_deg(Complex amplitude) {
  if (amplitude == 0.0) return 0;
  const double phase = std::arg(amplitude) * (180 / std::numbers::pi);
  // Rounding must not throw an undamped response between 180 and -180.
  return phase < -180 + 1e-7 || phase > 180 ? 180 : phase + 0.0;
}

}  // namespace rotordeck::rotor
