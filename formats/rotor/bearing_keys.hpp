// The keys of bearings that are computed from their geometry, and of their analyses. Private to this folder.
#pragma once

#include <memory>
#include <span>

#include "formats/deck/layout_format.hpp"
#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor {

// film, rolling, damper and stage.
std::vector<Record> design_records();
std::vector<Record> bearing_analysis_records();
std::vector<Key> with_load_keys(std::vector<Key> keys);

// The keywords of the records that may stand within this one.
std::span<const std::string_view> designs_within(const Record& record);

// True for a model of bearings alone. The tree need not have been checked.
bool lacks_shaft(const Json& tree);

// These take a completed tree, or a part of one.
void check_without_shaft(const Json& tree, formats::Faults& faults);
// Null for a bearing that has only typed coefficients.
std::shared_ptr<const BearingDesign> make_design(const Json& bearing, const std::string& path,
                                                 formats::Faults& faults);
Stage make_stage(const Json& stage, int node);

}  // namespace rotordeck::rotor
