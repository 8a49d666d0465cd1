#include "report/json.hpp"

namespace rotordeck::report {

Json json_object(std::size_t keys) {
  Json object = Json::object();
  object.get_ref<Json::object_t&>().reserve(keys);
  return object;
}

void add_member(Json& object, std::string_view key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(std::string(key), std::move(value));
}

Json or_null(std::optional<double> number) {
  return number ? Json(*number) : Json();
}

Json to_json(const Cell& cell) {
  return cell.number() ? Json(*cell.number()) : cell.text() ? Json(*cell.text()) : Json();
}

Json json_rows(const Table& table) {
  return json_array(table.rows, [&](const std::vector<Cell>& row) {
    Json object = json_object(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) add_member(object, table.columns[i].name, to_json(row[i]));
    return object;
  });
}

}  // namespace rotordeck::report
