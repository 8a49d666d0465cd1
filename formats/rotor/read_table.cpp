#include "formats/rotor/read_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/deck/item.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/rotor/shorthands.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

constexpr std::string_view coefficient_columns = "k c kxx kxy kyx kyy cxx cxy cyx cyy mxx mxy myx myy";

// `into`, with those of the row's cells whose keys are listed.
Entry with_cells(Entry into, const Entry& row, std::string_view keys) {
  into.card = row.card;
  const std::vector<std::string_view> wanted = formats::words(keys);
  for (const formats::FieldPlace& cell : row.places) {
    if (std::ranges::find(wanted, cell.name) == wanted.end()) continue;
    into.values[cell.name] = row.values.at(cell.name);
    into.places.push_back(cell);
  }
  return into;
}

bool any_nonzero(const Entry& row, std::string_view keys) {
  return std::ranges::any_of(formats::words(keys),
                             [&](auto key) { return row.values.value(std::string(key), 0.0) != 0; });
}

std::optional<int> whole_cell(const Entry& row, const char* key) {
  if (!row.values.contains(key)) return std::nullopt;
  const double number = row.values[key];
  if (number < 0 || number > 1e9 || number != std::floor(number))
    throw DeckError(row.place_of(key), "expected a whole number, at least 0");
  return static_cast<int>(number);
}

// The number of the row's left station, in whichever column the table has.
std::optional<int> station_of(const Entry& row) {
  if (row.values.contains("station")) return whole_cell(row, "station");
  if (row.values.contains("node") || !row.values.contains("element")) return whole_cell(row, "node");
  const auto label = split_measurement(row.values["element"].get_ref<const std::string&>());
  const bool counts = label && label->unit.empty() && label->number >= 0 && label->number < 1e9;
  return counts ? std::optional(static_cast<int>(label->number)) : std::nullopt;
}

// Rows of the same station, element or position lie over one another.
bool is_layer_of(const Entry& row, const Entry& before) {
  bool numbered = false;
  for (const char* key : {"station", "node", "element", "at", "subelement"}) {
    if (row.values.value(key, Json()) != before.values.value(key, Json())) return false;
    numbered = numbered || row.values.contains(key);
  }
  return numbered;
}

// Without lengths, each row runs from its position to the next.
void lengths_from_positions(std::vector<Entry>& rows) {
  std::optional<double> next;
  for (std::size_t i = rows.size(); i-- > 0;) {
    if (!rows[i].values.contains("at")) continue;
    const double at = rows[i].values["at"];
    if (next && *next < at)
      throw DeckError(rows[i].place_of("at"), "the positions must rise from row to row");
    if (next) rows[i].derive("length", *next - at, "at", Quantity::length);
    if (i == 0 || !is_layer_of(rows[i], rows[i - 1])) next = at;
  }
}

}  // namespace

void TableReader::read_model(const formats::Lines& lines) {
  std::vector<TableBlock> blocks = read_blocks(lines, true, draft_);
  const auto shaft = std::ranges::find(blocks, TableKind::shaft, &TableBlock::kind);
  if (shaft == blocks.end()) {
    throw DeckError(
        blocks.empty() ? formats::Place(lines.front()) : blocks.front().heading, "this table has no shaft",
        "name it in a keyword deck: `table file=NAME`, or `bearing node=0 table=NAME` for coefficients");
  }
  draft_.tree["report_units"] = units_name(shaft->units.value_or(Units::si));
  add_blocks(std::move(blocks));
}

void TableReader::include(const formats::Lines& lines, const formats::Place& card) {
  std::vector<TableBlock> blocks = read_blocks(lines, false, draft_);
  if (blocks.empty()) {
    throw DeckError(card, "this file has no row of headings that rotor knows",
                    "a shaft needs the columns length and od; disks need station, node or x, and mass");
  }
  add_blocks(std::move(blocks));
}

void TableReader::include_coefficients(const formats::Lines& lines, Entry& support) {
  const std::vector<TableBlock> blocks = read_blocks(lines, false, draft_);
  if (blocks.size() != 1 || blocks[0].kind != TableKind::coefficients || blocks[0].rows.empty())
    throw DeckError(support.place_of("table"),
                    "expected one table, with the columns speed, kxx, kyy and so on");
  const std::vector<Entry>& rows = blocks[0].rows;
  const std::string keys = "speeds " + std::string(coefficient_columns);
  for (const std::string_view name : formats::words(keys)) {
    const std::string key(name);
    if (key != "speeds" &&
        std::ranges::none_of(rows, [&](const Entry& row) { return row.values.contains(key); }))
      continue;
    if (support.values.contains(key))
      throw DeckError(support.place_of(key), formats::quote(key) + " is in the table too");
    Json column = Json::array();
    for (const Entry& row : rows) {
      const auto cell = std::ranges::find(row.places, key, &formats::FieldPlace::name);
      if (cell == row.places.end()) throw DeckError(row.card, "this row has no " + formats::quote(key));
      support.places.push_back({formats::indexed(key, column.size()), cell->place, cell->unit});
      column.push_back(row.values[key]);
    }
    support.values[key] = std::move(column);
  }
}

void TableReader::add_blocks(std::vector<TableBlock> blocks) {
  // Whatever their order in the file, a shaft needs its materials, and parts need the shaft's stations.
  std::ranges::stable_sort(blocks, {}, [](const TableBlock& block) {
    return block.kind == TableKind::materials ? 0 : block.kind == TableKind::shaft ? 1 : 2;
  });
  for (TableBlock& block : blocks) {
    if (block.kind == TableKind::coefficients) {
      throw DeckError(block.heading, "this table of coefficients does not say where its bearing is",
                      "give it a file of its own, and name that on the card: `bearing node=0 table=NAME`");
    }
    if (block.kind == TableKind::shaft) {
      add_shaft(std::move(block.rows));
      continue;
    }
    for (const Entry& row : block.rows)
      block.kind == TableKind::materials ? add_material(row) : add_parts(row, place_of_part(row));
  }
}

void TableReader::add_material(const Entry& row) {
  const std::string name = row.values.value("material", row.values.value("name", ""));
  if (name.empty()) throw DeckError(row.card, "this material has no name or number");
  if (draft_.material(name) != nullptr)
    throw DeckError(row.card, fmt::format("there is a material {} already", formats::quote(name)));
  draft_.add_material(name, with_cells({}, row, "E G rho"));
}

void TableReader::add_shaft(std::vector<Entry> rows) {
  if (std::ranges::none_of(rows, [](const Entry& row) { return row.values.contains("length"); }))
    lengths_from_positions(rows);
  stations_.clear();
  int node = draft_.last_node;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Entry& row = rows[i];
    if (row.values.value("shaft", 1.0) != 1)
      throw DeckError(row.place_of("shaft"), "a model has only one shaft");
    const bool layer = i > 0 && is_layer_of(row, rows[i - 1]);
    if (!layer) node = draft_.last_node;
    const std::optional<int> station = station_of(row);
    if (station && !stations_.empty() && *station < stations_.rbegin()->first)
      throw DeckError(row.card, "the numbers of the rows must rise",
                      "a layer goes right below the row that it lies on");
    if (station) stations_.emplace(*station, node);
    // The last station has no span after it.
    if (i + 1 < rows.size() || any_nonzero(row, "length")) add_span(node, row);
    Entry place;
    place.set("node", node, row.card);
    add_parts(row, place);
  }
  if (!stations_.empty() && stations_.rbegin()->second < draft_.last_node)
    stations_.emplace(stations_.rbegin()->first + 1, draft_.last_node);
}

void TableReader::add_span(int node, const Entry& row) {
  Entry element = with_cells({}, row, "length od id od_right id_right material axial_force");
  std::string name = row.values.value("material", draft_.last_material);
  Entry material = with_cells({}, row, "E G rho");
  if (!material.values.empty()) {
    const std::string stem = row.values.value("material", "material");
    name = stem;
    for (int copies = 2; draft_.material(name) != nullptr && *draft_.material(name) != material.values;
         ++copies)
      name = fmt::format("{}-{}", stem, copies);
  } else if (!draft_.tree.contains("materials") && (name.empty() || formats::upper(name) == "STEEL")) {
    draft_.last_material = name = name.empty() ? "steel" : name;
    material.values = {{"E", 205e9}, {"G", 79e9}, {"rho", 7850}};
    draft_.warn(row.card,
                "the table gives no material, so the shaft is steel: E = 205 GPa, G = 79 GPa, 7850 kg/m^3",
                "add the columns E and rho, or name the table in a keyword deck after a material card");
  }
  if (!material.values.empty() && draft_.material(name) == nullptr) draft_.add_material(name, material);
  if (!name.empty()) element.set("material", name, row.place_of("material"));
  draft_.add_imported_element(node, std::move(element));
}

Entry TableReader::place_of_part(const Entry& row) const {
  const std::optional<int> station = whole_cell(row, "station");
  if (!station) return with_cells({}, row, row.values.contains("node") ? "node" : "at");
  const auto known = stations_.find(*station);
  if (stations_.empty() ? *station == 0 : known == stations_.end()) {
    throw DeckError(row.place_of("station"), fmt::format("the shaft has no station {}", *station),
                    stations_.empty() ? "stations count from 1; a column headed 'node' counts from 0" : "");
  }
  Entry place;
  place.set("node", stations_.empty() ? *station - 1 : known->second, row.place_of("station"));
  return place;
}

void TableReader::add_parts(const Entry& row, const Entry& place) {
  if (any_nonzero(row, "mass weight Ip Id")) {
    Entry disk = with_cells(place, row, "name mass weight Ip Id");
    expand_disk(disk, draft_);
    disk.derive("mass", 0, "", Quantity::mass);
    draft_.append("disks", disk);
    // In a table of sections the column might be the mass of the section itself.
    if (row.values.contains("od") && !row.values.contains("station") && !row.values.contains("node") &&
        !row.values.contains("at")) {
      draft_.warn_once("section masses", row.card,
                       "masses in this table are added to the shaft's own, at the left end of their rows");
    }
  }
  if (any_nonzero(row, coefficient_columns)) {
    Entry bearing = with_cells(with_cells(place, row, "name"), row, coefficient_columns);
    expand_coefficients(bearing);
    draft_.append("bearings", bearing);
  }
}

}  // namespace rotordeck::rotor
