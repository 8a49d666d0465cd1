#include "formats/deck/card_reader.hpp"

#include "formats/text/strings.hpp"

namespace rotordeck::formats {

void CardReader::say(std::string_view text) {
  if (const Terminal* person = cursor_.terminal()) person->say(text);
}

void CardReader::file(std::string_view name) {
  run_on_.clear();
  cursor_.open(name);
}

void CardReader::until_right(const std::function<void()>& read) {
  while (at_terminal()) {
    const ValueLog::Mark start = log_.mark();
    try {
      read();
    } catch (const ReadingEnded&) {
      if (!log_.failed_since(start)) throw;  // the end of the input, not a bad answer
    }
    if (!log_.failed_since(start)) return;
    answers_.clear();
    say(log_.take_back(start));
  }
  read();
}

void CardReader::visit_sequence(std::string_view name, const AnyList& list, const VisitAt& visit) {
  list.resize(0);
  for (std::size_t i = 0; !cursor_.exhausted(); ++i) {
    const Scope scope(*this, name, i);
    const ValueLog::Mark start = log_.mark();
    list.resize(i + 1);
    log_.defer_limits(true);
    bool goes_on = true;
    try {
      goes_on = visit(i);
    } catch (const ReadingEnded&) {
      log_.settle_limits(start, false);
      throw;
    }
    log_.defer_limits(false);
    log_.settle_limits(start, !goes_on);
    if (!goes_on) return list.resize(i);
  }
}

void CardReader::finish() {
  if (!answers_.empty()) {
    log_.passed_over();
    log_.warn(answers_.back().place, "", "this value is left over after the last answer, and is ignored");
  }
  for (const OptionCard& option : options_) {
    if (option.used) continue;
    const std::string near = suggestion(option.keyword, keywords_);
    log_.error({option.card->line}, "",
               looks_numeric(option.keyword) ? "data cannot follow the option cards"
                                             : "there is no option card " + quote(option.keyword),
               near.empty() ? "the option cards, which come last, are " + join(keywords_, ", ") : near);
  }
  cursor_.close();
}

void cross_check(const LayoutFormat& format, Document& document) {
  if (!document.ok()) return;
  Faults faults(document.diagnostics);
  format.check(document.deck, faults);
}

Outcome read_once(const LayoutFormat& format, CardFiles& files, const Reading& reading) {
  Outcome outcome;
  Document& document = outcome.document;
  document.deck = format.empty_deck();
  try {
    CardReader reader(files, reading, outcome);
    format.visit(reader, document.deck);
    reader.finish();
  } catch (const ReadingEnded&) {
    return outcome;
  } catch (const DeckError& unreadable_file) {
    const auto& faults = unreadable_file.diagnostics();
    document.diagnostics.insert(document.diagnostics.end(), faults.begin(), faults.end());
    ++document.progress;  // the file is there, which speaks for this program
    return outcome;
  }
  const std::size_t before = document.diagnostics.size();
  cross_check(format, document);
  outcome.trace.doubts = document.diagnostics.size() - before;
  document.locate_diagnostics();
  return outcome;
}

}  // namespace rotordeck::formats
