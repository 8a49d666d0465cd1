// One way of taking a deck's untidiness, and what came of it.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "formats/deck/card_file.hpp"
#include "formats/deck/layout_format.hpp"

namespace rotordeck::formats {

// The default is the original's way.
struct Reading {
  enum class Empties { kept, undoubled, skipped, leading_skipped };
  struct Recount {
    std::size_t index = 0;  // among the deck's counts
    int change = 0;
  };

  ReadOptions options;
  Empties empties = Empties::kept;
  bool plain = false;           // trailing blanks are nothing, not zeros
  bool numbered_title = false;  // a first card with words is a title, although it opens with a number
  // Lines are known by their text's address, which lasts as long as the CardFiles.
  const Line* kept_empty = nullptr;  // in spite of `empties`
  const Line* skipped = nullptr;
  // These two only test a suggested repair; their results are never used.
  const Line* doubled = nullptr;
  std::optional<Recount> recount{};
};

// What a reading met on its way, and so which others are worth trying.
struct Trace {
  std::vector<std::size_t> counts;  // indices into the document's fields
  std::vector<int> count_values;
  std::vector<LinePtr> cards;  // in the order read, up to a few thousand
  std::size_t card_total = 0;
  std::size_t doubts = 0;  // what the layout's own check remarked on
  bool empty_had_meaning = false;
  bool cut_short = false;  // the last fault is that the file ended too soon
  bool groups = false;
  bool retyped = false;
  bool trailing_blanks = false;
};

struct Outcome {
  Document document;
  Trace trace;

  bool clean() const { return document.ok() && document.cards_left == 0; }
};

Outcome read_once(const LayoutFormat& format, CardFiles& files, const Reading& reading);

// Tries the original's reading, then the others that the deck calls for. If none gives a valid deck, the
// faults are those of the reading that got furthest, with a repair suggested where one can be found.
Document read_best(const LayoutFormat& format, const Source& source, const ReadOptions& options);

// Runs the layout's own check on a deck that has no fault so far, and places what it finds.
void cross_check(const LayoutFormat& format, Document& document);

}  // namespace rotordeck::formats
