// A mode and an orbit, in tables and in JSON, for the reports that show them.
#pragma once

#include <optional>

#include "formats/json.hpp"
#include "rotor/report/table_maker.hpp"
#include "rotor/solvers/crossings.hpp"

namespace rotordeck::rotor {

// A table has columns only for the motions that are free.
Headings mode_headings(Motions motions = {});
Cells mode_cells(const DampedMode& mode, Motions motions = {});
Json mode_json(const DampedMode& mode);
Json whirl_json(const DampedMode& mode);
std::optional<double> forward_share(const DampedMode& mode);
std::string_view kind_name(const DampedMode& mode);
Json mode_at_speed_json(const std::optional<ModeAtSpeed>& found);

// Null where it is unknown.
Json verdict_json(std::optional<bool> met);

Headings orbit_headings(Unit size, Motions motions = {}, Unit twist = {});
Cells orbit_cells(const Orbit& orbit, Motions motions = {});
// `key` and `value` say where the orbit is, and come first.
Json orbit_json(const char* key, Json value, const Orbit& orbit);

// In (-180, 180].
double phase_deg(Complex amplitude);

}  // namespace rotordeck::rotor
