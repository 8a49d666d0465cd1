#include "formats/rotor/unit_grammar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "formats/fortran/input.hpp"
#include "formats/text/strings.hpp"
#include "formats/units.hpp"

namespace rotordeck::rotor {
namespace {

struct Dimension {
  int mass = 0;
  int length = 0;
  int time = 0;
  int angle = 0;  // so that 1/s is taken for neither rad/s nor Hz
  int temperature = 0;

  bool operator==(const Dimension&) const = default;
};

// One meaning of a unit. It is size * 10^decade in SI; the two stay apart so that prefixes cancel exactly.
struct Meaning {
  Dimension dimension{};
  double size = 1;
  int decade = 0;
  double offset = 0;  // of a temperature scale, lost in any product

  Meaning times(const Meaning& other, int power) const {
    const Dimension &a = dimension, &b = other.dimension;
    const double factor = std::pow(other.size, std::abs(power));
    return {{a.mass + power * b.mass, a.length + power * b.length, a.time + power * b.time,
             a.angle + power * b.angle, a.temperature + power * b.temperature},
            power < 0 ? size / factor : size * factor,
            decade + power * other.decade,
            a == Dimension{} && power == 1 ? other.offset : 0};
  }
};
using Meanings = std::vector<Meaning>;

struct UnitSymbol {
  std::string_view names;
  Meaning meaning;
  std::string_view prefixes{};  // those in use, for the first name; any other would only hide a slip
};

// A name may stand twice, as "lb" does.
std::vector<UnitSymbol> unit_symbols() {
  using units::inch, units::pound, units::pound_force, units::standard_gravity;
  constexpr Dimension mass{.mass = 1}, length{.length = 1}, time{.time = 1}, angle{.angle = 1};
  constexpr Dimension force{1, 1, -2}, pressure{1, -1, -2}, power{1, 2, -3}, rate{.time = -1, .angle = 1};
  constexpr Dimension temperature{.temperature = 1};
  constexpr double psi = pound_force / (inch * inch), gallon = 231 * inch * inch * inch;
  return {{"m meter meters metre metres", {length}, "kdcmu"},
          {"millimeter millimeters millimetre millimetres", {length, 1, -3}},
          {"micron microns", {length, 1, -6}},
          {"in inch inches", {length, inch}},
          {"ft foot feet", {length, 12 * inch}},
          {"mil mils thou", {length, inch / 1000}},
          {"g gm gram grams", {mass, 1, -3}, "Mkm"},
          {"gm", {{1, 1}, 1, -3}},
          {"gmm", {{1, 1}, 1, -6}},
          {"t tonne tonnes", {mass, 1, 3}},
          {"lb lbs lbm pound pounds", {mass, pound}},
          {"oz", {mass, pound / 16}},
          {"slug slugs", {mass, pound_force / (12 * inch)}},
          {"s sec", {time}, "mu"},
          {"min", {time, 60}},
          {"h hr", {time, 3600}},
          {"rad radian radians", {angle}, "mu"},
          {"deg degree degrees", {angle, std::numbers::pi / 180}},
          {"rev r cyc cycle cycles", {angle, units::per_second}},
          {"Hz cps rps", {rate, units::per_second}, "k"},
          {"rpm cpm", {rate, units::per_minute}, "k"},
          {"N", {force}, "GMkm"},
          {"daN", {force, 1, 1}},
          {"lbf lb lbs pound pounds", {force, pound_force}},
          {"kip kips klbf", {force, pound_force, 3}},
          {"kgf kg kp", {force, standard_gravity}},
          {"Pa", {pressure}, "GMkm"},
          {"bar", {pressure, 1, 5}},
          {"psi", {pressure, psi}, "Mk"},
          {"ksi", {pressure, psi, 3}},
          {"Msi", {pressure, psi, 6}},
          {"W", {power}, "Mk"},
          {"hp", {power, 550 * 12 * inch * pound_force}},
          {"cP", {{1, -1, -1}, 1, -3}},
          {"reyn", {{1, -1, -1}, psi}, "u"},
          {"cSt", {{0, 2, -1}, 1, -6}},
          {"L litre liter", {{0, 3}, 1, -3}, "m"},
          {"gpm", {{0, 3, -1}, gallon / 60}},
          {"K", {temperature}},
          {"degC C", {temperature, 1, 0, 273.15}},
          {"degF F", {temperature, 5.0 / 9, 0, 459.67 * 5 / 9}},
          {"%", {{}, 1, -2}}};
}

// Every name with every prefix, as it is spelt or in capitals.
using Spellings = std::map<std::string, Meanings, std::less<>>;

Spellings spellings(bool capitals) {
  const std::map<char, int> decades{{'G', 9}, {'M', 6}, {'k', 3}, {'d', -1}, {'c', -2}, {'m', -3}, {'u', -6}};
  Spellings all;
  const auto add = [&](const std::string& name, const Meaning& meaning) {
    all[capitals ? formats::upper(name) : name].push_back(meaning);
  };
  for (const UnitSymbol& symbol : unit_symbols()) {
    const std::vector<std::string_view> names = formats::words(symbol.names);
    for (const std::string_view name : names) add(std::string(name), symbol.meaning);
    for (const char prefix : symbol.prefixes)
      add(prefix + std::string(names.front()), symbol.meaning.times({.decade = decades.at(prefix)}, 1));
  }
  return all;
}

Meanings symbol_meanings(std::string_view name) {
  static const Spellings exact = spellings(false), capitals = spellings(true);
  if (const auto found = exact.find(name); found != exact.end()) return found->second;
  const auto found = capitals.find(formats::upper(name));
  return found == capitals.end() ? Meanings() : found->second;
}

Meanings products(const Meanings& left, const Meanings& right, int power) {
  constexpr std::size_t most_meanings = 256;  // of a real unit, 8
  Meanings all;
  if (left.size() * right.size() > most_meanings) return all;
  for (const Meaning& a : left) {
    for (const Meaning& b : right) all.push_back(a.times(b, power));
  }
  return all;
}

// One symbol, or two run together as in "Ns" and "kgm2". The power belongs to the last.
Meanings word_meanings(std::string_view word, int power) {
  Meanings all = products({Meaning{}}, symbol_meanings(word), power);
  if (!all.empty()) return all;
  for (std::size_t cut = 1; cut < word.size(); ++cut) {
    const Meanings pair =
        products(symbol_meanings(word.substr(0, cut)), symbol_meanings(word.substr(cut)), power);
    all.insert(all.end(), pair.begin(), pair.end());
  }
  return all;
}

std::string in_ascii(std::string_view unit) {
  constexpr std::pair<std::string_view, std::string_view> signs[] = {
      {"**", "^"},     {"\u00B2", "2"}, {"\u00B3", "3"}, {"\u00B9", "1"}, {"\u207B", "-"},   {"\u2074", "4"},
      {"\u00B7", " "}, {"\u22C5", " "}, {"\u00B5", "u"}, {"\u03BC", "u"}, {"\u00B0", "deg"}, {"\u00D7", " "}};
  std::string text(unit);
  for (const auto& [sign, plain] : signs) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.replace(at, sign.size(), plain);
  }
  return text;
}

int take_power(std::string_view& text) {
  std::string_view rest = text.substr(text.starts_with('^') ? 1 : 0);
  const bool negative = rest.starts_with('-');
  rest.remove_prefix(negative ? 1 : 0);
  if (rest.empty() || rest.front() < '1' || rest.front() > '4') return 1;
  text = rest.substr(1);
  return (negative ? -1 : 1) * (rest.front() - '0');
}

// Up to a closing bracket or the end. All that follows a stroke divides. Empty if it is no unit.
Meanings take_product(std::string_view& text) {
  Meanings all{Meaning{}};
  int sign = 1;
  if (text.starts_with("1/")) text.remove_prefix(1);
  while (!text.empty() && text.front() != ')' && !all.empty()) {
    if (formats::contains(" -*./", text.front())) {
      if (text.front() == '/') sign = -1;
      if (text == "/") return {};
      text.remove_prefix(1);
    } else if (text.front() == '(') {
      text.remove_prefix(1);
      const Meanings inner = take_product(text);
      if (!text.starts_with(')')) return {};
      text.remove_prefix(1);
      all = products(all, inner, sign * take_power(text));
    } else {
      const auto end = std::ranges::find_if(text, [](char c) { return !formats::is_letter(c) && c != '%'; });
      const std::string_view word(text.begin(), end);
      text.remove_prefix(word.size());
      all = products(all, word_meanings(word, take_power(text)), sign);
    }
  }
  return all;
}

Meanings unit_meanings(std::string_view unit) {
  constexpr std::size_t longest_unit = 40;
  if (unit.size() > longest_unit) return {};
  const std::string plain = in_ascii(unit);
  // Nameplates count revolutions so.
  if (plain == "1/min" || plain == "/min" || plain == "min-1" || plain == "min^-1")
    return symbol_meanings("rpm");
  std::string_view rest = plain;
  Meanings all = take_product(rest);
  return rest.empty() ? all : Meanings();
}

}  // namespace

std::optional<Measurement> split_measurement(std::string_view text) {
  text = formats::trim(text);
  const auto after = [&](std::string_view characters, std::size_t from) {
    return std::min(text.find_first_not_of(characters, from), text.size());
  };
  const auto past_sign = [&](std::size_t at) { return std::min(after("+-", at), at + 1); };
  std::size_t end = after("0123456789.", past_sign(0));
  if (!formats::contains_any(text.substr(0, end), "0123456789")) return std::nullopt;
  if (end < text.size() && formats::contains("eEdDqQ", text[end])) {
    const std::size_t digits = past_sign(end + 1);
    if (after("0123456789", digits) > digits) end = after("0123456789", digits);
  }
  const std::optional<double> number = formats::read_number(text.substr(0, end));
  const std::string_view unit = formats::trim(text.substr(end));
  const bool more_digits = !unit.empty() && formats::contains("0123456789+-.,'", unit.front());
  if (!number || (more_digits && !unit.starts_with("1/"))) return std::nullopt;
  return Measurement{*number, unit};
}

Conversion conversion(std::string_view typed, std::string_view wanted) {
  const Meanings meanings = unit_meanings(typed);
  if (meanings.empty()) return {.fault = "unknown unit " + formats::quote(typed)};
  const Meaning target = unit_meanings(wanted).at(0);
  std::vector<Meaning> targets{target};
  const Dimension& dimension = target.dimension;
  if (dimension.mass == 1 && dimension.time == 0)
    targets.push_back(target.times({{0, 1, -2}, units::standard_gravity}, 1));    // its weight
  if (dimension.angle == -1) targets.push_back(target.times({{.angle = 1}}, 1));  // "per radian" left unsaid

  for (const Meaning& goal : targets) {
    std::optional<Conversion> found;
    for (const Meaning& meaning : meanings) {
      if (meaning.dimension != goal.dimension) continue;
      const double size = meaning.size / goal.size * std::pow(10.0, meaning.decade - goal.decade);
      if (found && std::abs(size / found->size - 1) > 1e-12)
        return {.fault = fmt::format("the unit {} could have two sizes; mind its capitals",
                                     formats::quote(typed))};
      if (!found) found = Conversion{.size = size, .offset = (meaning.offset - goal.offset) / goal.size};
    }
    if (found) return *found;
  }
  return {.fault =
              wanted.empty()
                  ? fmt::format("this number takes no unit, but has {}", formats::quote(typed))
                  : fmt::format("{} is not a unit of the same kind as {}", formats::quote(typed), wanted)};
}

}  // namespace rotordeck::rotor
