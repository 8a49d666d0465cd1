// The keys that stand for others, on cards and in tables. Each function leaves only keys of the JSON.
#pragma once

#include "formats/rotor/draft.hpp"

namespace rotordeck::rotor {

// k, c and m, for both directions.
void expand_coefficients(Entry& entry);

// Poisson's ratio, for G.
void expand_material(Entry& entry);

// A weight, or the sizes of a plain disk, for its mass and inertias.
void expand_disk(Entry& entry, const Draft& draft);

// I and the weight per length, for the diameters and the added mass.
void expand_section(Entry& entry, const Draft& draft);

// A torque, for an excitation's amplitude on theta.
void expand_torque(Entry& entry);

// These give a part the nodes after all so far, unless it names its own.
void place_coupling(Entry& entry, Draft& draft);
void place_shaft_line(Entry& entry, Draft& draft);

// If `whole` is a cone, gives `piece` the diameters between those fractions of its length.
void cut_taper(const Json& whole, double from, double to, Json& piece);

}  // namespace rotordeck::rotor
