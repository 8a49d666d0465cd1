// Chooses among the readings of an untidy deck.
#include "formats/deck/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/deck/repairs.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

using Empties = Reading::Empties;

constexpr std::size_t most_empty_lines = 40;  // that are tried one by one

// The original read trailing blanks as zeros. That reading is kept unless the deck was retyped, or ignoring
// the blanks gives a valid deck where it does not, or one with fewer doubts.
bool plainer_is_better(const Outcome& original, const Outcome& plain) {
  if (plain.trace.retyped) return true;
  if (original.clean()) return plain.clean() && plain.trace.doubts < original.trace.doubts;
  if (plain.clean()) return true;
  return !original.document.ok() &&
         (plain.document.ok() || plain.document.progress >= original.document.progress);
}

class ReadingSearch {
 public:
  ReadingSearch(const LayoutFormat& format, CardFiles& files) : format_(format), files_(files) {}

  Document run(const Reading& original) {
    if (attempt(original) || original.options.strict || files_.source().terminal) return finish();
    const Trace first = best_->trace;
    if (first.empty_had_meaning && try_empty_lines(original, first.groups)) return finish();

    if (std::any_of(first.cards.begin(), first.cards.end(),
                    [](const LinePtr& line) { return has_word(line->text); })) {
      Reading titled = original;
      titled.numbered_title = true;
      if (!attempt(titled)) try_empty_lines(titled, first.groups);
    }
    return finish();
  }

 private:
  Outcome read(Reading& reading) {
    Outcome outcome = read_once(format_, files_, reading);
    if (!outcome.trace.trailing_blanks) return outcome;
    reading.plain = true;
    Outcome plain = read_once(format_, files_, reading);
    reading.plain = plainer_is_better(outcome, plain);
    return reading.plain ? std::move(plain) : std::move(outcome);
  }

  // True if the reading is clean, so that no other need be tried.
  bool attempt(Reading reading) {
    Outcome outcome = read(reading);
    const bool clean = outcome.clean();
    if (!best_ || clean || better(outcome.document, best_->document)) {
      best_ = std::move(outcome);
      best_reading_ = reading;
    }
    return clean;
  }

  // A valid deck that stops far short of a faulty one is an accident, as when an empty line is a stop card.
  static bool better(const Document& a, const Document& b) {
    if (a.ok() == b.ok()) return a.progress > b.progress;
    return a.ok() ? a.progress >= b.progress : a.progress > b.progress + 2;
  }

  bool try_empty_lines(Reading reading, bool groups) {
    for (const Empties empties : {Empties::undoubled, Empties::leading_skipped, Empties::skipped}) {
      reading.empties = empties;
      if (!(groups && empties == Empties::skipped) && attempt(reading)) return true;
    }
    // One empty line is stray and the rest are zeros, or the other way round.
    std::vector<LinePtr> lines;
    const CardFile* file = files_.find("");
    if (file == nullptr || file->cards.size() > most_cards_to_repair) return false;
    for (const Card& card : file->cards) {
      if (groups && !card.empty) break;  // further down, empty lines have a meaning
      if (card.empty) lines.push_back(card.line);
    }
    if (lines.size() > most_empty_lines) return false;
    return try_each(reading, lines, Empties::kept) || (!groups && try_each(reading, lines, Empties::skipped));
  }

  bool try_each(Reading reading, const std::vector<LinePtr>& lines, Empties others) {
    reading.empties = others;
    LinePtr found;
    std::string found_deck;
    for (const LinePtr& line : lines) {
      (others == Empties::kept ? reading.skipped : reading.kept_empty) = line.get();
      Reading trial = reading;
      trial.options.glance = true;
      Outcome outcome = read(trial);
      if (!outcome.clean()) continue;
      best_ = std::move(outcome);
      const std::string deck = bundle(format_.write_cards(best_->document, WriteStyle::original));
      if (found && deck != found_deck) {
        best_->document.diagnostics = {{Severity::error,
                                        {found},
                                        "",
                                        fmt::format("this empty line and the one on line {} cannot be told "
                                                    "apart: one is a zero, the other stray",
                                                    line->number),
                                        "type 0 on the one that is meant, and delete the other"}};
        ambiguous_ = true;
        return true;
      }
      if (!found) found = line;
      found_deck = deck;
    }
    return found != nullptr;
  }

  Document finish() {
    if (!best_->clean() && !ambiguous_ && !files_.source().terminal)
      suggest_repair(format_, files_, best_reading_, *best_);
    return std::move(best_->document);
  }

  const LayoutFormat& format_;
  CardFiles& files_;
  std::optional<Outcome> best_;
  Reading best_reading_;
  bool ambiguous_ = false;
};

}  // namespace

Document read_best(const LayoutFormat& format, const Source& source, const ReadOptions& options) {
  CardFiles files(source, options.strict);
  const Reading original{options};
  return options.glance ? read_once(format, files, original).document
                        : ReadingSearch(format, files).run(original);
}

}  // namespace rotordeck::formats
