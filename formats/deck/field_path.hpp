// Field names such as "sections[3].diameter" as places in a JSON tree.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "formats/json.hpp"

namespace rotordeck::formats {

// Null if there is no such field. Also takes "sections.3.diameter" and "/sections/3/diameter".
const Json* find_field(const Json& tree, std::string_view name);

// The field, made along with its parents if need be. Throws UsageError if the name cannot be one.
Json& make_field(Json& tree, std::string_view name);

// Calls `visit(name, value)` for every number, string, boolean, null and empty container.
void for_each_field(const Json& tree, const std::function<void(const std::string&, const Json&)>& visit);

// The name in its usual spelling, with brackets.
std::string canonical_field(std::string_view name);

// "sections[3].diameter" as "sections[].diameter"
std::string without_indices(std::string_view name);

}  // namespace rotordeck::formats
