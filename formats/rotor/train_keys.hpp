// The keys and cards of a drive train. Private to this folder.
#pragma once

#include <vector>

#include "formats/deck/layout_format.hpp"
#include "formats/rotor/model.hpp"
#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor {

std::vector<Record> train_records();
Record harmonic_response_record();
// Adds those of a bearing or seal in torsion and stretch, and between two nodes.
std::vector<Key> with_train_keys(std::vector<Key> keys);

// The key, with the quantity that it has in a record that acts `on` that freedom. An excitation's amplitude
// is a force or a moment, or with no freedom a transmission error.
Key key_acting_on(const Key& key, std::string_view on);

// Refuses an analysis that is made for one shaft, which turns at the reference speed and stands on the
// ground.
void require_single_shaft(const KeyCheck& check);

// Reads the motions, shafts and couplings, once the rotor has its elements. False if the nodes do not form
// shafts, so that nothing else can be placed.
bool make_shafts(const Json& tree, Rotor& rotor, formats::Faults& faults);
// Reads the gear meshes, bows and excitations, and gives each shaft its speed ratio.
void make_train(const Json& tree, Rotor& rotor, formats::Faults& faults);

}  // namespace rotordeck::rotor
