#include "engine/recognise.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/registry.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck {
namespace {

using formats::Document;

bool fits(const Document& document) {
  return document.ok() && document.cards_left == 0;
}

// No two programs read this many cards of one file without a remark, so the rest need not try.
bool beyond_doubt(const Document& document) {
  return fits(document) && document.diagnostics.empty() && document.progress >= 16;
}

// A valid deck with most of its cards left over says less than a faulty one that was read to its end.
double merit(const Document& document) {
  if (fits(document)) return 1e9;
  const double valid = document.ok() && document.cards_left < document.progress ? 1.5 : 0;
  return static_cast<double>(document.progress) + valid;
}

// The programs that read the deck best. Only they keep their documents, which may be large.
std::vector<Job> best_readers(const std::vector<const Program*>& candidates, const formats::Source& source,
                              const formats::ReadOptions& options) {
  std::vector<Job> best;
  for (const Program* program : candidates) {
    Document document = program->format->read_cards(source, options);
    if (!best.empty() && merit(document) < merit(best.front().document)) continue;
    if (!best.empty() && merit(document) > merit(best.front().document)) best.clear();
    best.push_back({source.path, source.job, program, std::move(document)});
    if (source.text && beyond_doubt(best.back().document)) break;
  }
  return best;
}

// Every program or, for a very long file, the one that best reads its beginning.
std::vector<const Program*> candidates_for(const formats::Source& source, bool strict) {
  constexpr std::ptrdiff_t beginning = 5000;  // lines
  if (!source.text || std::ssize(*source.text) <= 4 * beginning) return programs();
  const formats::Source start{.path = source.path,
                              .text = formats::Lines(source.text->begin(), source.text->begin() + beginning)};
  const std::vector<Job> best = best_readers(programs(), start, {.strict = strict});
  return {best.front().program};
}

std::string names_of(const std::vector<Job>& jobs) {
  std::vector<std::string> names;
  names.reserve(jobs.size());
  for (const Job& job : jobs) names.emplace_back(job.program->id);
  return formats::join(names, ", ");
}

[[noreturn]] void refuse(const formats::Source& source) {
  const auto first = source.text ? std::find_if(source.text->begin(), source.text->end(),
                                                [](const auto& line) { return !line->text.empty(); })
                                 : formats::Lines::const_iterator();
  const std::string hint =
      "name its program with --program to see what is wrong; `rotordeck explain` lists them";
  if (!source.text) {
    throw DeckError(
        formats::place_named(source.path), "no program finds its input files here",
        "`rotordeck batch` runs a folder of decks; `rotordeck explain PROGRAM` names a program's files");
  }
  if (first == source.text->end()) throw DeckError(formats::place_named(source.path), "the deck is empty");
  throw DeckError({*first}, "this is no deck that rotordeck knows", hint);
}

}  // namespace

Job recognise(const formats::Source& source, bool strict) {
  const std::vector<const Program*> candidates = candidates_for(source, strict);
  std::vector<Job> best = best_readers(candidates, source, {.strict = strict, .glance = true});
  if (!fits(best.front().document)) {
    best = best_readers(candidates, source, {.strict = strict});
  } else if (best.size() == 1 && !best.front().document.diagnostics.empty()) {
    best.front().document = best.front().program->format->read_cards(source, {.strict = strict});
  }
  if (merit(best.front().document) == 0) refuse(source);

  Job& job = best.front();
  if (best.size() > 1 && job.document.ok()) {
    throw DeckError(formats::place_named(source.path), "this could be a deck of any of " + names_of(best),
                    "choose one with --program");
  }
  if (!job.document.ok()) {
    job.document.diagnostics.push_back(
        {formats::Severity::note, formats::place_named(source.path), "",
         fmt::format("read as a {} deck{}; --program names another", job.program->id,
                     best.size() > 1 ? ", the first of " + names_of(best) : "")});
  }
  return std::move(job);
}

}  // namespace rotordeck
