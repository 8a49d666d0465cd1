#include "batch/summary/rows.hpp"

#include "batch/run/attempt.hpp"
#include "batch/store/revisions.hpp"

namespace rotordeck::batch {
namespace {

// The records of these are written for a worker that died, and say nothing of the deck's text.
bool killed_its_worker(const Record& record) {
  return record.status == Status::timeout || record.status == Status::crashed;
}

// A deck that may hang or crash its reader is left to the workers.
void look_at_item(Study& study, const Ledger& ledger, std::size_t item, std::vector<Sighting>& jobs) {
  const std::string name = study.name(item);
  for (std::uint32_t part = 0, parts = 1; part < parts; ++part) {
    Sighting& sighting = jobs.emplace_back(Sighting{.ticket = {item, part}});
    const std::optional<Record> record = ledger.find(name, part);
    if (part == 0 &&
        (!study.can_reopen(item) || (record && killed_its_worker(*record) && record->parts == 1)))
      return;
    Attempt attempt(study, sighting.ticket);
    parts = attempt.record().parts;
    if (!record || record->recipe != study.digest() || killed_its_worker(*record) ||
        !has_same_inputs(*record))
      continue;
    attempt.take_fingerprint();
    sighting.fingerprint = attempt.record().fingerprint;
  }
}

Row row_of(const Study& study, const Ledger& ledger, const Sighting& job) {
  const std::size_t item = job.ticket.item;
  const auto missing = [&](Outdated outdated, const char* message) {
    Row row{.item = item, .record = blank_record(study, job.ticket), .outdated = outdated};
    row.record.message = message;
    return row;
  };
  std::optional<Record> record = ledger.find(study.name(item), job.ticket.part);
  if (!record) return missing(Outdated::no, "");
  if (record->recipe != study.digest() || record->deck != study.deck(item)) {
    return missing(Outdated::other_options, "it was run with other options, or from another deck");
  }
  if (!killed_its_worker(*record) && record->fingerprint != job.fingerprint) {
    return missing(Outdated::deck_changed, "the deck has changed since it was run, or can no longer be read");
  }
  if (std::string corrections = corrections_since(*record, study.recipe().settings.request.mode);
      !corrections.empty() && is_settled(record->status)) {
    record->status = Status::superseded;
    record->message = std::move(corrections);
  }
  return {.item = item, .record = std::move(*record)};
}

}  // namespace

std::vector<Sighting> look_at_decks(Study& study, const Ledger& ledger, const std::vector<Sighting>& known) {
  std::vector<Sighting> jobs;
  jobs.reserve(study.size());
  auto next = known.begin();
  for (std::size_t item = 0; item < study.size(); ++item) {
    const auto first = next;
    while (next != known.end() && next->ticket.item == item) jobs.push_back(*next++);
    if (next == first) look_at_item(study, ledger, item, jobs);
  }
  return jobs;
}

void for_each_row(const Study& study, const Ledger& ledger, const std::vector<Sighting>& jobs,
                  const std::function<void(const Row&)>& visit) {
  for (const Sighting& job : jobs) visit(row_of(study, ledger, job));
}

}  // namespace rotordeck::batch
