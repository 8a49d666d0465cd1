// Other names for the schema's keywords and keys, and hints for those that are unknown.
#include <fmt/core.h>

#include <algorithm>

#include "formats/errors.hpp"
#include "formats/rotor/schema.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::rotor {
namespace {

// A name of the schema, and its others in capitals. Only names that can mean nothing else belong here.
using OtherNames = std::pair<std::string_view, std::string_view>;

constexpr OtherNames other_keywords[] = {{"disk", "DISC"},
                                         {"gears", "GEAR_MESH GEAR_PAIR"},
                                         {"shaft_line", "SPOOL"},
                                         {"unbalance", "IMBALANCE"},
                                         {"critical_speeds", "CRITICAL_SPEED CRITICALS"}};

constexpr OtherNames other_keys[] = {{"length", "L LEN"},
                                     {"od", "DIAMETER DIA D OUTER_DIAMETER"},
                                     {"id", "BORE INNER_DIAMETER"},
                                     {"Id", "IT"},
                                     {"mass", "M"},
                                     {"width", "THICKNESS"},
                                     {"rho", "DENSITY"},
                                     {"nu", "POISSON"},
                                     {"G", "G_S"},
                                     {"weight_per_length", "W"},
                                     {"phase_deg", "PHASE"},
                                     {"speeds", "SPEED"},
                                     {"nodes", "NODE"},
                                     {"at", "POSITION"},
                                     {"pressure_angle_deg", "PRESSURE_ANGLE"},
                                     {"helix_angle_deg", "HELIX_ANGLE HELIX"},
                                     {"orientation_deg", "ORIENTATION"},
                                     {"orders", "ORDER"},
                                     {"sections", "SECTION"},
                                     {"mesh", "GEARS"},
                                     {"arc_deg", "ARC"},
                                     {"pad_angle_deg", "PAD_ANGLE"},
                                     {"load_angle_deg", "LOAD_ANGLE"},
                                     {"contact_angle_deg", "CONTACT_ANGLE"},
                                     {"temperature_c", "TEMPERATURE"},
                                     {"supply_temperature_c", "SUPPLY_TEMPERATURE"}};

bool is_other_name(const OtherNames& names, std::string_view word) {
  const std::vector<std::string_view> others = formats::words(names.second);
  return std::ranges::find(others, formats::upper(word)) != others.end();
}

}  // namespace

std::string_view usual_keyword(std::string_view word) {
  for (const OtherNames& names : other_keywords) {
    if (is_other_name(names, word)) return names.first;
  }
  return word;
}

std::string_view usual_key(const Record& record, std::string_view word) {
  const std::string capitals = formats::upper(word);
  for (const Key& key : record.keys) {
    if (key.name.size() == word.size() && formats::upper(key.name) == capitals) return key.name;
  }
  for (const OtherNames& names : other_keys) {
    if (is_other_name(names, word) &&
        std::ranges::find(record.keys, names.first, &Key::name) != record.keys.end())
      return names.first;
  }
  return word;
}

std::string key_suggestion(const Record& record, std::string_view word, std::span<const std::string> known) {
  if (const std::string_view usual = usual_key(record, word);
      usual != word && std::ranges::find(known, usual) != known.end())
    return fmt::format("did you mean '{}'?", usual);
  // A short name is a symbol, and one letter makes it another: It is not Ip, nor mzz mxx. So too min and max.
  constexpr std::size_t shared = 2;
  std::vector<std::string> alike;
  for (const std::string& name : known) {
    if (word.size() > shared && name.size() > shared &&
        formats::upper(word.substr(0, shared)) == formats::upper(name.substr(0, shared)))
      alike.push_back(name);
  }
  return formats::suggestion(word, alike);
}

}  // namespace rotordeck::rotor
