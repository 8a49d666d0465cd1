// Finds the values on a card that should be in fixed columns, but may have been retyped or shifted.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/fortran/descriptor.hpp"

namespace rotordeck::formats {

struct CardValue {
  std::size_t start = 0;  // columns from 0, the end not included
  std::size_t end = 0;
  bool blank = false;
  std::optional<double> original;  // nothing if it is no number
  std::optional<double> plain;     // the same, unless trailing blanks were zeros to the original
};

struct SplitCard {
  enum class By { columns, separators, nothing };

  By by = By::columns;
  std::vector<CardValue> values{};  // one for each field, unless `by` is nothing
  int shift = 0;                    // columns by which the whole card seems to have moved to the right
  bool doubtful = false;            // by columns, but with blanks inside a number or numbers past the fields
  std::string fault{};              // if `by` is nothing
  std::string hint{};
};

enum class Fit {
  exact,   // separated values must be as many as the fields
  at_most  // missing ones are blank
};

// By columns alone, as Fortran did.
SplitCard split_by_columns(std::string_view text, std::span<const FieldFormat> fields);

// By columns if each number sits within its own field; otherwise by separators if their count fits.
SplitCard split_card(std::string_view text, std::span<const FieldFormat> fields, Fit fit);

// "one column to the right"
std::string shift_in_words(int shift);

}  // namespace rotordeck::formats
