// Stores the values of one reading, and keeps its faults, its warnings and the place of each value.
#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/item.hpp"
#include "formats/deck/reading.hpp"

namespace rotordeck::formats {

class ValueLog {
 public:
  // Habits of a deck that are pointed out only where they first show.
  enum class Habit { separators, empty_card, several_answers, passed_over };

  // A state to come back to.
  struct Mark {
    std::size_t diagnostics = 0;
    std::size_t fields = 0;
    std::size_t errors = 0;
  };

  ValueLog(const Reading& reading, Outcome& outcome)
      : reading_(reading), document_(outcome.document), trace_(outcome.trace) {}

  // Checks the number and stores it. `text` is what stood there, for the message if it is no number.
  // May throw ReadingEnded: nothing can be read past a bad count.
  void store(const Item& item, std::string name, const Place& place, std::optional<double> number,
             std::string_view text, std::string_view format = {});

  void error(Place place, std::string field, std::string message, std::string hint = {});
  void warn(Place place, std::string field, std::string message, std::string hint = {});
  void warn_once(Habit habit, const Place& place, std::string_view message);
  // Counts against this reading, and this program, when there is a choice.
  void passed_over() {
    ++document_.cards_left;
    --score_;
  }
  // Counts for them, if the cards since `start` had no fault.
  void credit(const Mark& start, std::size_t cards = 1);

  Mark mark() const { return {document_.diagnostics.size(), document_.fields.size(), errors_}; }
  bool failed_since(const Mark& start) const { return errors_ > start.errors; }
  // Forgets all since `start`, and returns it as text.
  std::string take_back(const Mark& start);

  // In a list that a stop card ends, broken limits are judged only once the card is known.
  void defer_limits(bool defer) { deferring_ = defer; }
  void settle_limits(const Mark& start, bool stop_card);

 private:
  struct Deferred {
    Diagnostic fault;
    bool could_hide_stop = false;
  };

  const Reading& reading_;
  Document& document_;
  Trace& trace_;
  // Good cards less faults. Its peak is the progress, so that a cascade of faults cannot undo a good start.
  std::ptrdiff_t score_ = 0;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  std::size_t listed_ = 0;  // the sum of all counts
  std::bitset<8> habits_;
  bool deferring_ = false;
  std::vector<Deferred> deferred_;
};

}  // namespace rotordeck::formats
