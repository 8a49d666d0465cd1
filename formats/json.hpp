#pragma once

#include <nlohmann/json_fwd.hpp>

namespace rotordeck {

// Keys keep their order. Include <nlohmann/json.hpp> only in the files that build or read a tree.
using Json = nlohmann::ordered_json;

}  // namespace rotordeck
