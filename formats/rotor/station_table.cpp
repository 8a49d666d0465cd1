#include "formats/rotor/station_table.hpp"

#include <algorithm>
#include <map>

#include "formats/rotor/unit_grammar.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

// Each key, and the headings that stand for it. The odd ones are XLTRC's.
constexpr std::pair<std::string_view, std::string_view> column_headings[] = {
    {"length", "length l len elementlength sectionlength segmentlength shaftlength"},
    {"od",
     "od odleft odl leftod outerdiameter outsidediameter outerdia diameter diam dia d do shaftod "
     "shaftdiameter"},
    {"id", "id idleft idl leftid innerdiameter insidediameter innerdia bore di shaftid"},
    {"od_right", "odright odr rightod"},
    {"id_right", "idright idr rightid"},
    {"at", "at x z position axialposition location distance"},
    {"station", "station stn sta stationno stationnumber addstn"},
    {"node", "node n nodeno nodenumber"},
    {"element", "element elem elemnum elementno section segment no"},
    {"subelement", "subelement selmnum"},
    {"shaft", "linenum"},
    {"material", "material matnum matno"},
    {"E", "e ea modulus youngsmodulus elasticmodulus"},
    {"G", "g ga gs shearmodulus"},
    {"rho", "rho rhoa density"},
    {"axial_force", "axial axialforce"},
    {"mass", "mass m addwt addedmass diskmass discmass"},
    {"weight", "weight wt addedweight diskweight discweight"},
    {"Ip", "ip addip addedip polarinertia"},
    {"Id", "it addit addedit transverseinertia diametralinertia"},
    {"speeds", "speed speeds rpm"},
    {"k", "k stiffness bearingstiffness"},
    {"c", "c damping bearingdamping"},
    {"name", "name tag label"},
    {"remark",
     "remark remarks note notes comment comments description color laynum layer lstnno rstnno lineno"}};
constexpr std::string_view coefficient_headings = "kxx kxy kyx kyy cxx cxy cyx cyy mxx mxy myx myy";

std::string heading_name(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (formats::is_digit(c)) name += c;
    if (formats::is_letter(c)) name += static_cast<char>(formats::upper(c) - 'A' + 'a');
  }
  return name;
}

std::string_view heading_key(std::string_view text) {
  static const auto keys = [] {
    std::map<std::string_view, std::string_view> all;
    for (const auto& [key, names] : column_headings) {
      for (const std::string_view name : formats::words(names)) all[name] = key;
    }
    for (const std::string_view name : formats::words(coefficient_headings)) all[name] = name;
    return all;
  }();
  const auto found = keys.find(heading_name(text));
  return found == keys.end() ? std::string_view() : found->second;
}

// "Length", "Length (mm)", "Length [mm]", "Length, mm" or "length_mm".
TableColumn column_headed(std::string_view text, std::size_t index) {
  constexpr std::size_t longest_heading = 80;
  TableColumn column{.index = index, .name = heading_name(text)};
  if (text.size() > longest_heading) return column;
  const std::size_t open = text.find_first_of("([");
  if (open != std::string_view::npos && (text.ends_with(')') || text.ends_with(']'))) {
    column.key = heading_key(text);
    if (!column.key.empty() && (column.name.ends_with("right") || column.name.ends_with("left")))
      return column;
    column.key = heading_key(text.substr(0, open));
    column.unit = formats::trim(text.substr(open + 1, text.size() - open - 2));
    return column;
  }
  column.key = heading_key(text);
  if (column.name == "rpm") column.unit = "rpm";
  for (std::size_t cut = text.size(); column.key.empty() && cut-- > 1;) {
    const std::string_view unit = formats::trim(text.substr(cut + 1));
    if (!formats::contains(" _,/\n", text[cut]) || unit.empty() || heading_key(text.substr(0, cut)).empty())
      continue;
    if (conversion(unit, "").fault.starts_with("unknown")) continue;
    column.key = heading_key(text.substr(0, cut));
    column.unit = unit;
  }
  return column;
}

// "ID" may be the inner diameter, the diametral inertia, or the label of the row.
void settle_id_columns(TableHeading& heading) {
  const TableColumn* outer = heading.find("od");
  const TableColumn* polar = heading.find("Ip");
  const TableColumn* mass = heading.find("mass") != nullptr ? heading.find("mass") : heading.find("weight");
  for (TableColumn& column : heading.columns) {
    if (column.key != "id" || !column.name.starts_with("id")) continue;
    const auto beside = [&](const TableColumn* other) {
      return other != nullptr && (other->index + 1 == column.index || column.index + 1 == other->index);
    };
    if (column.index == 0 && column.unit.empty()) {
      column.key = {};
    } else if (outer == nullptr ||
               (!beside(outer) && (beside(polar) || (polar != nullptr && beside(mass))))) {
      column.key = "Id";
    }
  }
}

bool is_keyword_card(const formats::LinePtr& line) {
  const std::vector<std::string_view> words = formats::words(line->text);
  if (words.size() < 2 || !formats::contains(line->text, '=')) return false;
  const std::string keyword = formats::upper(words[0]);
  return (keyword == "SHAFT" || keyword == "TABLE") &&
         (formats::contains(words[1], '=') || (words.size() > 2 && words[2].starts_with('=')));
}

}  // namespace

const TableColumn* TableHeading::find(std::string_view key) const {
  const auto found = std::ranges::find(columns, key, &TableColumn::key);
  return found == columns.end() ? nullptr : &*found;
}

std::optional<TableHeading> table_heading(const formats::CsvRecord& row) {
  constexpr std::size_t most_columns = 500;
  TableHeading heading;
  for (std::size_t i = 0; i < std::min(row.fields.size(), most_columns); ++i) {
    if (split_measurement(row.fields[i])) return std::nullopt;
    if (!row.fields[i].empty()) heading.columns.push_back(column_headed(row.fields[i], i));
  }
  settle_id_columns(heading);
  const auto has = [&](std::string_view keys) {
    return std::ranges::any_of(formats::words(keys), [&](auto key) { return heading.find(key) != nullptr; });
  };
  const bool coefficients = has("k c") || has(coefficient_headings);
  if (has("length at") && has("od")) {
    heading.kind = TableKind::shaft;
  } else if (has("material name") && has("E") && has("rho")) {
    heading.kind = TableKind::materials;
  } else if (has("speeds") && coefficients) {
    heading.kind = TableKind::coefficients;
  } else if (has("station node at") && (has("mass weight") || coefficients)) {
    heading.kind = TableKind::parts;
  } else {
    return std::nullopt;
  }
  return heading;
}

std::vector<TableKind> tables_in(std::span<const formats::LinePtr> lines) {
  constexpr std::size_t top = 200;  // lines; XLTRC's shaft starts on line 20
  if (std::ranges::any_of(lines, is_keyword_card)) return {};
  std::vector<TableKind> kinds;
  try {
    lines = lines.first(std::min(top, lines.size()));
    for (const formats::CsvRecord& row : formats::parse_csv(lines, formats::DoubtfulComma::kept)) {
      if (const auto heading = table_heading(row)) kinds.push_back(heading->kind);
    }
  } catch (const DeckError&) {
    return {};  // an open quotation mark
  }
  return kinds;
}

bool is_station_table(std::string_view text) {
  try {
    std::vector<formats::Diagnostic> warnings;
    const std::vector<TableKind> kinds = tables_in(formats::decode_lines(text, "table", "", warnings));
    return std::ranges::find(kinds, TableKind::shaft) != kinds.end();
  } catch (const DeckError&) {
    return false;  // no text
  }
}

}  // namespace rotordeck::rotor
