#include "rotor/report/motion.hpp"

#include "report/json.hpp"

namespace rotordeck::rotor {
namespace {

// One figure of a result, stated once for its table and its JSON. Without a key it is only in the table.
struct Entry {
  Heading heading;
  Cell value;
  std::string_view key{};
  bool tabled = true;
};

std::array<Entry, 7> entries_of(const DampedMode& mode, Motions motions = {}) {
  return {{{{"frequency", deck_unit(Quantity::frequency, Units::si)}, mode.frequency()},
           {{"frequency", {"Hz", units::per_second}}, mode.frequency()},
           {{"frequency", {"rad/s"}}, mode.frequency(), "frequency"},
           {{"log_dec", {}, 4}, mode.log_dec(), "log_dec"},
           {{"whirl"}, mode.whirl == Whirl::none ? Cell() : to_string(mode.whirl), "whirl", motions.lateral},
           {{"forward_share", {}, 4}, forward_share(mode), "forward_share", motions.lateral},
           {{"kind"}, kind_name(mode), "kind", !motions.only_lateral()}}};
}

std::array<Entry, 9> entries_of(const Orbit& orbit, Motions motions = {}, Unit size = {}, Unit twist = {}) {
  const Unit degrees = model_unit(Quantity::degrees);
  return {{{{"x", size}, std::abs(orbit.x), "x", motions.lateral},
           {{"x_phase", degrees, 1}, phase_deg(orbit.x), "x_phase_deg", motions.lateral},
           {{"y", size}, std::abs(orbit.y), "y", motions.lateral},
           {{"y_phase", degrees, 1}, phase_deg(orbit.y), "y_phase_deg", motions.lateral},
           {{"major", size}, orbit.major(), "major", motions.lateral},
           {{"z", size}, std::abs(orbit.z), "z", motions.axial},
           {{"z_phase", degrees, 1}, phase_deg(orbit.z), "z_phase_deg", motions.axial},
           {{"theta", twist}, std::abs(orbit.theta), "theta", motions.torsional},
           {{"theta_phase", degrees, 1}, phase_deg(orbit.theta), "theta_phase_deg", motions.torsional}}};
}

template <class Part>
std::vector<Part> each(Part Entry::*part, std::span<const Entry> entries) {
  std::vector<Part> parts;
  for (const Entry& entry : entries) {
    if (entry.tabled) parts.push_back(entry.*part);
  }
  return parts;
}

Json with_entries(Json object, std::span<const Entry> entries) {
  for (const Entry& entry : entries) {
    if (!entry.key.empty()) report::add_member(object, entry.key, report::to_json(entry.value));
  }
  return object;
}

Json with_mode(Json object, const DampedMode& mode) {
  object = with_entries(std::move(object), entries_of(mode));
  Json shares = report::json_object(3);
  for (int i = 0; i < 3; ++i) report::add_member(shares, motion_names[i], mode.energy_share[i]);
  report::add_member(object, "energy_share", std::move(shares));
  return object;
}

}  // namespace

Headings mode_headings(Motions motions) {
  return each(&Entry::heading, entries_of(DampedMode{}, motions));
}

Cells mode_cells(const DampedMode& mode, Motions motions) {
  return each(&Entry::value, entries_of(mode, motions));
}

Json mode_json(const DampedMode& mode) {
  return with_mode(report::json_object(7), mode);
}

Json whirl_json(const DampedMode& mode) {
  return mode.whirl == Whirl::none ? Json() : Json(to_string(mode.whirl));
}

std::optional<double> forward_share(const DampedMode& mode) {
  return mode.bends() ? std::optional(mode.forward_share) : std::nullopt;
}

std::string_view kind_name(const DampedMode& mode) {
  return motion_names[static_cast<int>(mode.kind())];
}

Json mode_at_speed_json(const std::optional<ModeAtSpeed>& found) {
  return found ? with_mode({{"speed", found->speed}}, found->mode) : Json();
}

Json verdict_json(std::optional<bool> met) {
  return met.has_value() ? Json(*met) : Json();
}

Headings orbit_headings(Unit size, Motions motions, Unit twist) {
  return each(&Entry::heading, entries_of(Orbit{}, motions, size, twist));
}

Cells orbit_cells(const Orbit& orbit, Motions motions) {
  return each(&Entry::value, entries_of(orbit, motions));
}

Json orbit_json(const char* key, Json value, const Orbit& orbit) {
  Json made = report::json_object(10);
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
