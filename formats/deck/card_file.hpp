// The cards of one file, with what is no data set aside: title, comments and sequence numbers.
#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/text/source.hpp"

namespace rotordeck::formats {

struct Card {
  LinePtr line;
  // In the line's own columns, but with a spreadsheet's quotes, semicolons and decimal commas undone.
  std::string_view text;
  bool empty = false;  // nothing, or only separators

  Place place(std::size_t start, std::size_t end) const {
    return {line, static_cast<int>(start) + 1, static_cast<int>(end)};
  }
};

struct CardFile {
  std::vector<Card> cards;
  Lines title;
  std::vector<Diagnostic> warnings;
  Place end;  // for "the deck ends here"
  bool decimal_commas = false;
  std::list<std::string> rewritten;  // what the cards' texts view, where it is not the line
};

// Prepares each file of a source once, however often the deck is read.
class CardFiles {
 public:
  CardFiles(const Source& source, bool strict) : source_(source), strict_(strict) {}

  const Source& source() const { return source_; }
  // The named file or, for an empty name, the source's only one. Null if there is none.
  const CardFile* find(std::string_view name);

 private:
  const Source& source_;
  bool strict_;
  bool decimal_commas_ = false;  // one file's habit holds for the next
  std::map<std::string, std::optional<CardFile>, std::less<>> files_;
};

// True for a number, even with a slip or two in it; false for a word.
bool looks_numeric(std::string_view word);

// True if three letters stand together, as in no number.
bool has_word(std::string_view text);

// The first line that is neither empty nor a comment.
std::string title_of(const Lines& lines);

}  // namespace rotordeck::formats
