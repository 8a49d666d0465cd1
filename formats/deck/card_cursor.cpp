#include "formats/deck/card_cursor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::size_t most_traced_cards = 4000;

// In a double-spaced deck all data are on the odd lines, or all on the even ones: 1 or 0. Otherwise -1.
int data_parity(const std::vector<Card>& cards) {
  int parity = -1;
  for (const Card& card : cards) {
    if (card.empty) continue;
    if (parity >= 0 && parity != card.line->number % 2) return -1;
    parity = card.line->number % 2;
  }
  return parity;
}

}  // namespace

void CardCursor::fail(Place place, std::string message, std::string hint) {
  document_.diagnostics.push_back(
      {Severity::error, std::move(place), "", std::move(message), std::move(hint)});
  throw ReadingEnded();
}

void CardCursor::select(const CardFile& file) {
  using Empties = Reading::Empties;
  const bool first_file = file_ == nullptr;
  file_ = &file;
  cards_.clear();
  cards_.reserve(file.cards.size());
  position_ = 0;
  if (document_.title.empty())
    document_.title =
        title_of(first_file && !files_.source().preamble.empty() ? files_.source().preamble : file.title);
  document_.diagnostics.insert(document_.diagnostics.end(), file.warnings.begin(), file.warnings.end());

  const int parity = reading_.empties == Empties::undoubled ? data_parity(file.cards) : -1;
  bool title_due = reading_.numbered_title;
  bool told = false;
  for (const Card& card : file.cards) {
    if (!card.empty && std::exchange(title_due, false) && has_word(card.text)) {
      if (document_.title.empty()) document_.title = title_of({card.line});
      continue;
    }
    const bool stray = reading_.empties == Empties::skipped ||
                       (parity >= 0 && card.line->number % 2 != parity) ||
                       (reading_.empties == Empties::leading_skipped && cards_.empty());
    const bool skip = card.line.get() == reading_.skipped ||
                      (card.empty && stray && card.line.get() != reading_.kept_empty);
    if (skip && !std::exchange(told, true)) {
      document_.diagnostics.push_back({Severity::warning,
                                       {card.line},
                                       "",
                                       parity >= 0 ? "the deck is double spaced: every second line is skipped"
                                                   : "stray empty lines are skipped, from this one on; the "
                                                     "original would have read them as zeros"});
    }
    if (!skip) cards_.insert(cards_.end(), card.line.get() == reading_.doubled ? 2 : 1, &card);
  }
}

void CardCursor::open(std::string_view name) {
  if (terminal() != nullptr) return;
  close();
  const Source& source = files_.source();
  const bool first = file_ == nullptr;
  if (first) first_name_ = name;
  const CardFile* file = files_.find(first && source.text ? "" : name);
  if (file != nullptr) return select(*file);
  if (name.empty())
    fail(place_named(source.path), "this program reads one file, not a folder or named files");
  if (!source.text) fail(place_named(source.path), fmt::format("the file {} is missing", name));
  fail(place_named(source.path), fmt::format("this program reads {} as well as {}", name, first_name_),
       "give the folder that holds its files, or put them in one file under *FILE cards");
}

void CardCursor::ensure_open() {
  if (file_ == nullptr) open({});
}

void CardCursor::close() {
  const auto punched = [](const Card* card) { return !card->empty; };
  const auto rest = cards_.begin() + static_cast<std::ptrdiff_t>(position_);
  const auto first = std::find_if(rest, cards_.end(), punched);
  position_ = cards_.size();
  if (first == cards_.end()) return;
  const auto left = std::count_if(first, cards_.end(), punched);
  // Closing words are no sign of a wrong reading.
  document_.cards_left += std::count_if(first, cards_.end(), [](const Card* card) {
    return !card->empty && looks_numeric(words(card->text).front());
  });
  if (!document_.ok()) return;
  document_.diagnostics.push_back(
      {Severity::warning,
       {(*first)->line},
       "",
       left == 1
           ? "this card is left over after the end of the deck, and is ignored"
           : fmt::format(
                 "{} cards are left over after the end of the deck, from this one on, and are ignored", left),
       "check the counts above; to stack decks, start each with a *JOB card"});
}

const Card* CardCursor::next(std::string_view prompt) {
  if (const Terminal* person = terminal()) {
    const std::optional<std::string> answer = person->ask(prompt);
    if (!answer) return nullptr;
    const auto line = std::make_shared<const Line>(
        Line{std::make_shared<const std::string>(files_.source().path), static_cast<int>(typed_.size()) + 1,
             std::string(trim_right(*answer))});
    return &typed_.emplace_back(Card{line, line->text, line->text.empty()});
  }
  ensure_open();
  if (position_ == cards_.size()) return nullptr;
  const Card* card = cards_[position_++];
  if (++trace_.card_total <= most_traced_cards) trace_.cards.push_back(card->line);
  return card;
}

bool CardCursor::exhausted() {
  if (terminal() != nullptr) return false;
  ensure_open();
  return std::all_of(cards_.begin() + static_cast<std::ptrdiff_t>(position_), cards_.end(),
                     [](const Card* card) { return card->empty; });
}

std::vector<const Card*> CardCursor::split_off_options() {
  ensure_open();
  const auto first = std::find_if(cards_.begin(), cards_.end(), [&](const Card* card) {
    if (card->empty) return false;
    if (reading_.options.strict) return is_letter(card->text.front());
    const std::string_view text = trim(card->text);
    return is_letter(text.front()) && !looks_numeric(text.substr(0, text.find_first_of(" \t,=")));
  });
  std::vector<const Card*> options;
  std::copy_if(first, cards_.end(), std::back_inserter(options),
               [](const Card* card) { return !card->empty; });
  if (!options.empty()) first_option_ = options.front();
  cards_.erase(first, cards_.end());
  return options;
}

void CardCursor::ran_out(const std::string& field, const std::string& wanted, const std::string& hint) {
  Diagnostic fault{Severity::error, file_ != nullptr ? file_->end : place_named(files_.source().path), field,
                   "the deck ends here, but should go on with " + wanted,
                   "it may be cut short, or a count above may be too high"};
  if (!hint.empty()) fault.hint = "it may be cut short; or " + hint;
  trace_.cut_short = first_option_ == nullptr;
  if (first_option_ != nullptr) {
    fault.place = {first_option_->line};
    fault.message = "the option cards start here, but the data should go on with " + wanted;
  }
  if (file_ != nullptr && !file_->title.empty()) {
    fault.hint += fmt::format("; line {} was taken for a title", file_->title.back()->number);
  }
  document_.diagnostics.push_back(std::move(fault));
  throw ReadingEnded();
}

}  // namespace rotordeck::formats
