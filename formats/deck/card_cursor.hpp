// Hands out a deck's cards one by one, from its files or from someone at a terminal.
#pragma once

#include <list>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/reading.hpp"

namespace rotordeck::formats {

// Thrown when nothing further can be read; the cause is among the diagnostics.
struct ReadingEnded {};

class CardCursor {
 public:
  CardCursor(CardFiles& files, const Reading& reading, Outcome& outcome)
      : files_(files), reading_(reading), document_(outcome.document), trace_(outcome.trace) {}

  void open(std::string_view name);
  // Reports the cards that were never read.
  void close();

  // Null at the end of the file.
  const Card* next(std::string_view prompt);
  // True if only empty lines are left.
  bool exhausted();
  // Takes the cards from the first keyword on out of the file.
  std::vector<const Card*> split_off_options();

  // Reports the end of the file where `wanted` should be.
  [[noreturn]] void ran_out(const std::string& field, const std::string& wanted,
                            const std::string& hint = {});

  const Terminal* terminal() const { return files_.source().terminal ? &*files_.source().terminal : nullptr; }

 private:
  void ensure_open();
  void select(const CardFile& file);
  [[noreturn]] void fail(Place place, std::string message, std::string hint = {});

  CardFiles& files_;
  const Reading& reading_;
  Document& document_;
  Trace& trace_;
  const CardFile* file_ = nullptr;
  std::string first_name_;
  std::vector<const Card*> cards_;
  std::size_t position_ = 0;
  const Card* first_option_ = nullptr;
  std::list<Card> typed_;
};

}  // namespace rotordeck::formats
