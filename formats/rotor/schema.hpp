// Every key of a model, stated once for the JSON, the keyword deck, `explain` and the manual.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/rotor/units.hpp"

namespace rotordeck::rotor {

enum class Type {
  number,
  whole,
  flag,
  text,
  numbers,
  wholes,
  range,   // two numbers
  column,  // a number, or one for each speed of a table
};

struct Key {
  std::string_view name;
  Type type = Type::number;
  Quantity quantity = Quantity::plain;
  std::string_view meaning;
  double lowest = -1e30;
  double highest = 1e30;
  bool required = true;
  std::optional<double> default_value{};  // the default of a number or a flag
  bool shorthand = false;                 // on cards only: it stands for other keys
  // Of a key that holds nodes: the key that may hold their distances along the shaft instead. The schema adds
  // that key, and fills this in for `node`, `nodes`, `from`, `to` and `to_node`.
  std::string_view by_distance{};

  Key between(double low, double high) const;
  Key at_least(double low) const { return between(low, highest); }
  Key optional() const;
  Key with_default(double value) const;
  Key cards_only() const;

  bool list() const { return type == Type::numbers || type == Type::wholes || type == Type::range; }
  bool whole() const { return type == Type::whole || type == Type::wholes; }
  // "from 1 to 12", "at least 0", or empty.
  std::string limits() const;
};

// Where a record stands in the JSON.
enum class Placement {
  named,     // in an object, under the name that follows its keyword
  list,      // in an array
  pedestal,  // within the bearing or seal before it
  design,    // within a bearing or a pedestal, on whose card its keys stand
  include,   // nowhere: the card names a file of other records
  analysis   // within "analyses"
};

struct KeyCheck;

struct Record {
  std::string_view keyword;
  Placement placement;
  std::string_view path;  // its key in the JSON
  std::string_view meaning;
  std::vector<Key> keys;
  void (*check)(const KeyCheck&) = nullptr;  // of an analysis: the rules between its keys
};

// A card that holds one text, and its key at the top of the JSON.
struct Setting {
  std::string_view keyword;
  std::string_view path;
  std::string_view meaning;
  std::vector<std::string> choices{};  // the first is the default; empty for free text
  bool several = false;                // it holds a list of the choices
};

const std::vector<Record>& records();
const std::vector<Setting>& settings();
const Record& record_named(std::string_view keyword);

// The name in the schema for another common spelling of a keyword, or of a key of `record`; else the word.
std::string_view usual_keyword(std::string_view word);
std::string_view usual_key(const Record& record, std::string_view word);
// "did you mean ...?" for a slip of the fingers, but never for what may be another quantity.
std::string key_suggestion(const Record& record, std::string_view word, std::span<const std::string> known);

// The eight coefficients: stiffness, then damping, each xx, xy, yx, yy.
inline constexpr std::string_view coefficient_names[] = {"kxx", "kxy", "kyx", "kyy",
                                                         "cxx", "cxy", "cyx", "cyy"};
// Of bearings and seals only. They stand in the JSON only where they are given.
inline constexpr std::string_view mass_coefficient_names[] = {"mxx", "mxy", "myx", "myy"};

inline bool takes_pedestal(const Record& record) {
  return record.keyword == "bearing" || record.keyword == "seal";
}

inline constexpr int most_nodes = 20'001;
inline constexpr std::size_t most_records = 60'000;  // of one kind
inline constexpr std::size_t most_names = 2000;
// Shafts, and gear meshes with bearings between nodes. The cost of a solution grows as the cube of the
// latter.
inline constexpr int most_links = 64;

}  // namespace rotordeck::rotor
