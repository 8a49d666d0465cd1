// The text of a FORMAT as a flat list of edit descriptors.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::formats {

enum class Edit {
  integer,     // I
  fixed,       // F
  exponent,    // E, D
  scientific,  // ES
  general,     // G
  text,        // A
  literal,     // '...', nH
  skip,        // X
  tab,         // T
  scale,       // P
  new_record,  // /
  stop,        // :
  open,
  close
};

struct Descriptor {
  Edit edit = Edit::literal;
  int repeat = 1;
  int width = 0;    // also the n of X and T, and the k of P
  int digits = -1;  // after the point, or the m of Iw.m; -1 if not given
  char letter = 0;  // as written; for a literal in quotes, the quote
  std::string_view literal{};

  bool transfers() const { return edit <= Edit::text; }
};

// Throws std::logic_error: formats are part of the program, never of the input.
std::vector<Descriptor> parse_format(std::string_view format);

// One field of a card.
struct FieldFormat {
  char letter = 'F';
  std::size_t start = 0;  // from 0
  std::size_t width = 0;
  int decimals = 0;

  bool whole() const { return letter == 'I'; }
  std::size_t end() const { return start + width; }
  std::string text() const;  // "F10.3"
};

// The fields of a card's format, which has only I, F, E, D, G and X.
std::vector<FieldFormat> card_fields(std::string_view format);

}  // namespace rotordeck::formats
