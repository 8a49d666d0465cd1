// Short ways to state the keys of the schema. Private to this folder.
#pragma once

#include "formats/rotor/schema.hpp"

namespace rotordeck::rotor::key_makers {

inline constexpr double top_speed = 1e9;  // rad/s; far beyond any machine, and its square is still safe

inline Key number(std::string_view name, Quantity quantity, std::string_view meaning) {
  return {name, Type::number, quantity, meaning};
}

inline Key amount(std::string_view name, Quantity quantity, std::string_view meaning) {
  return number(name, quantity, meaning).at_least(0);
}

inline Key size(std::string_view name, std::string_view meaning) {
  return number(name, Quantity::length, meaning).between(1e-9, 1e6);
}

inline Key whole(std::string_view name, std::string_view meaning, int lowest, int highest) {
  return Key{name, Type::whole, Quantity::plain, meaning}.between(lowest, highest);
}

inline Key flag(std::string_view name, std::string_view meaning, bool default_value) {
  return Key{name, Type::flag, Quantity::plain, meaning}.with_default(default_value ? 1 : 0);
}

inline Key text(std::string_view name, std::string_view meaning) {
  return Key{name, Type::text, Quantity::plain, meaning}.optional();
}

inline Key node() {
  return whole("node", "its node, counted from 0", 0, most_nodes - 1);
}

inline Key speeds(std::string_view meaning) {
  return Key{"speeds", Type::numbers, Quantity::speed, meaning}.between(0, top_speed);
}

inline Key range(std::string_view meaning = "lowest and highest spin speed") {
  return Key{"range", Type::range, Quantity::speed, meaning}.between(0, top_speed);
}

inline Key max_frequency(std::string_view meaning) {
  return number("max_frequency", Quantity::frequency, meaning).between(1e-6, 1e15).optional();
}

}  // namespace rotordeck::rotor::key_makers
