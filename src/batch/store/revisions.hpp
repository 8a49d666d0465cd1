// Which stored results a later release has corrected. Each program has a revision for each mode: the number
// of corrections listed for it. The version of rotordeck plays no part.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "batch/store/record.hpp"

namespace rotordeck::batch {

std::uint32_t revision_of(std::string_view program, Mode mode);

// What has been corrected since the record was made; empty if its results still stand.
std::string corrections_since(const Record& record, Mode mode);

}  // namespace rotordeck::batch
