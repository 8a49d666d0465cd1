// Builds the JSON of results. Include it only in the files that do so: the library is slow to compile.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string_view>

#include "formats/json.hpp"
#include "report/table.hpp"

namespace rotordeck::report {

// An empty object with room for its keys: an ordered object copies all that it holds in order to grow.
Json json_object(std::size_t keys);

// Moves a member into an object that does not have this key yet. Braces would copy it.
void add_member(Json& object, std::string_view key, Json value);

Json or_null(std::optional<double> number);
Json to_json(const Cell& cell);

// An array with one object for each row, keyed by the columns' names. An empty cell is null.
Json json_rows(const Table& table);

// The array of convert(element) for each element of the list.
template <class List, class Convert>
Json json_array(const List& list, Convert convert) {
  Json array = Json::array();
  array.get_ref<Json::array_t&>().reserve(std::size(list));
  for (const auto& element : list) array.push_back(convert(element));
  return array;
}

}  // namespace rotordeck::report
