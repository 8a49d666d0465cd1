// The deck is read again with one change at a time, in this order: without a repeated card, with a count one
// lower or higher, without one card, and with one card doubled. The first clean reading gives the hint.
#include "formats/deck/repairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::size_t counts_tried = 24;  // a slip is seldom far above the fault, and each trial is a reading
constexpr std::size_t cards_tried = 12;

class RepairSearch {
 public:
  RepairSearch(const LayoutFormat& format, CardFiles& files, const Reading& reading, const Outcome& outcome,
               const Place& fault)
      : format_(format), files_(files), reading_(reading), outcome_(outcome) {
    const auto& cards = outcome.trace.cards;
    const auto at = std::find(cards.begin(), cards.end(), fault.line);
    reach_ = at == cards.end() ? cards.size() : static_cast<std::size_t>(at - cards.begin()) + 1;
  }

  std::string hint() {
    for (auto search : {&RepairSearch::repeated_card, &RepairSearch::wrong_count, &RepairSearch::extra_card,
                        &RepairSearch::missing_card}) {
      std::string found = (this->*search)();
      if (!found.empty()) return found;
    }
    return {};
  }

  // Where the slip is, if that is known.
  const Place& cause() const { return cause_; }
  // Of the deck as repaired.
  std::size_t progress() const { return progress_; }

 private:
  bool cures(Reading trial) {
    trial.options.glance = true;
    const Outcome repaired = read_once(format_, files_, trial);
    progress_ = repaired.document.progress;
    return repaired.clean();
  }

  bool cured_without(const LinePtr& line) {
    Reading trial = reading_;
    trial.skipped = line.get();
    return cures(trial);
  }

  // Up to the fault, the nearest first.
  std::vector<LinePtr> suspects(std::size_t most = cards_tried) const {
    const auto end = outcome_.trace.cards.rend();
    const auto first = end - static_cast<std::ptrdiff_t>(reach_);
    return {first, first + static_cast<std::ptrdiff_t>(std::min(reach_, most))};
  }

  std::string repeated_card() {
    const std::vector<LinePtr> lines = suspects(4 * cards_tried);
    for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
      // Single values repeat by chance.
      if (lines[i]->text == lines[i + 1]->text && words(lines[i]->text).size() > 1 &&
          cured_without(lines[i])) {
        cause_ = {lines[i]};
        return fmt::format("line {} repeats the line before it; without it the deck reads cleanly",
                           lines[i]->number);
      }
    }
    return {};
  }

  std::string wrong_count() {
    const Trace& trace = outcome_.trace;
    std::size_t tried = 0;
    for (std::size_t i = trace.counts.size(); i-- > 0 && tried++ < counts_tried;) {
      if (trace.counts[i] >= outcome_.document.fields.size()) continue;
      const FieldPlace& count = outcome_.document.fields[trace.counts[i]];
      for (const int change : {-1, 1}) {
        Reading trial = reading_;
        trial.recount = {i, change};
        if (!cures(trial)) continue;
        cause_ = count.place;
        return fmt::format("line {} counts {} for {}, but {} follow: {}", count.place.line->number,
                           trace.count_values[i], count.name, trace.count_values[i] + change,
                           change < 0 ? "a card is missing from that list, or the count is too high"
                                      : "that list has a card too many, or the count is too low");
      }
    }
    return {};
  }

  std::string extra_card() {
    for (const LinePtr& line : suspects()) {
      // A card with one bad value needs mending, even where the deck could do without it.
      const bool at_fault = line == outcome_.trace.cards[reach_ - 1] && !line->text.empty();
      if (at_fault && outcome_.document.progress + 2 >= outcome_.trace.card_total) continue;
      if ((line->text.empty() || !outcome_.trace.groups) && cured_without(line)) {
        return fmt::format("without {}line {} the deck reads cleanly", line->text.empty() ? "the empty " : "",
                           line->number);
      }
    }
    return {};
  }

  std::string missing_card() {
    for (const LinePtr& line : suspects()) {
      Reading trial = reading_;
      trial.doubled = line.get();
      if (cures(trial)) {
        return fmt::format("{} seems to be missing near line {}",
                           line->text.empty() ? "an empty line" : "a card", line->number);
      }
    }
    return {};
  }

  const LayoutFormat& format_;
  CardFiles& files_;
  const Reading& reading_;
  const Outcome& outcome_;
  std::size_t reach_ = 0;  // cards up to and including the faulty one
  std::size_t progress_ = 0;
  Place cause_;
};

}  // namespace

void suggest_repair(const LayoutFormat& format, CardFiles& files, const Reading& reading, Outcome& outcome) {
  Document& document = outcome.document;
  std::vector<Diagnostic>& found = document.diagnostics;
  const std::vector<int>& counts = outcome.trace.count_values;
  if (found.empty() || std::accumulate(counts.begin(), counts.end(), std::size_t{0}) > most_cards_to_repair ||
      outcome.trace.card_total + document.cards_left > most_cards_to_repair ||
      document.fields.size() > 10 * most_cards_to_repair) {
    return;
  }
  const bool valid = document.ok();  // but with cards left over, which is its last warning
  const auto is_error = [](const Diagnostic& d) { return d.severity == Severity::error; };
  const auto first = valid ? found.end() - 1 : std::find_if(found.begin(), found.end(), is_error);
  RepairSearch search(format, files, reading, outcome, first->place);
  const std::string hint = search.hint();
  if (hint.empty()) return;
  // Any deck that is cut short reads cleanly with one more card, so there only a located slip is worth a
  // hint.
  const bool ended = outcome.trace.cut_short && std::none_of(first + 1, found.end(), is_error);
  if (!ended || search.cause().line) first->hint = ended ? "it may be cut short; or " + hint : hint;
  if (valid) return;
  // Warnings about the cards after the slip follow from it too.
  Diagnostic fault = std::move(*first);
  found.clear();
  if (search.cause().line && search.cause().line != fault.place.line) {
    found.push_back({Severity::error, search.cause(), "", "the cards after this one are out of step",
                     std::exchange(fault.hint, {})});
    fault.message += "; this follows from the fault above";
  }
  found.push_back(std::move(fault));
  document.progress =
      std::max(document.progress, search.progress() - std::min<std::size_t>(search.progress(), 2));
}

}  // namespace rotordeck::formats
