// Units as drawings and data sheets write them: prefixes, products, quotients and powers of a few symbols.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rotordeck::rotor {

struct Measurement {
  double number = 0;
  std::string_view unit{};  // what follows the number; may be empty
};

// "50 mm" or "1e6N/m". Nothing unless the text starts with a number, and what follows could be a unit.
std::optional<Measurement> split_measurement(std::string_view text);

struct Conversion {
  double size = 1;
  double offset = 0;    // of a temperature scale
  std::string fault{};  // why there is none; empty if there is one

  bool ok() const { return fault.empty(); }
  double operator()(double number) const { return offset == 0 ? number * size : number * size + offset; }
};

// From the unit `typed` to `wanted`, which is in the same grammar. The dimension decides what "lb" is, and
// a weight stands for its mass. Letter case matters only where it tells two units apart, as in mN and MN.
Conversion conversion(std::string_view typed, std::string_view wanted);

}  // namespace rotordeck::rotor
