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

}  // namespace rotordeck::rotor
