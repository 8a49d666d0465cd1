// A lifted machine as keyword cards in its deck's own units. Private to this folder.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/format.hpp"
#include "formats/units.hpp"

namespace rotordeck::convert {

// Pounds in a mass of one lb s^2/in.
inline constexpr double pounds_per_mass = units::gravity_in_inches;

struct Draft {
  std::string cards;
  std::vector<std::string> remarks{};  // what was assumed or left behind
  int modes = 12;                      // each frequency of one plane is two
  bool horizontal = true;
  bool with_map = true;
  bool has_analyses = false;

  // Twelve digits keep the frequencies, and drop the noise of the conversions.
  void card(std::string_view opening, std::initializer_list<std::pair<std::string_view, double>> values) {
    cards += opening;
    for (const auto& [key, value] : values) cards += fmt::format(" {}={:.12g}", key, value);
    cards += '\n';
  }
  void card_at(std::string_view keyword, std::size_t node,
               std::initializer_list<std::pair<std::string_view, double>> values) {
    card(fmt::format("{} node={}", keyword, node), values);
  }
};

// Of a deck of grd or grs, as corrected mode reads it.
Draft from_geared(std::string_view program, const formats::Document& document);

}  // namespace rotordeck::convert
