#include "batch/run/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <numeric>

#include "batch/run/attempt.hpp"
#include "batch/run/pool.hpp"
#include "batch/run/progress.hpp"
#include "batch/store/revisions.hpp"
#include "engine/registry.hpp"
#include "numerics/parallel.hpp"

namespace rotordeck::batch {
namespace {

// What a worker tells the parent about one ticket.
struct Outcome {
  std::uint64_t fingerprint = 0;
  std::uint32_t parts = 1;  // 0: there is no such job
  Status status = Status::missing;
  bool kept = false;
  bool has_inputs = false;
};

struct Counters {
  std::atomic<std::size_t> total;
  std::atomic<std::size_t> done;
  std::atomic<std::size_t> faults;
  std::atomic<std::size_t> superseded;
  UnaskedOutputs removed;
};

class Runner {
 public:
  Runner(Study& study, const Folder& folder, const Journal& journal, const RunOptions& options)
      : study_(study),
        folder_(folder),
        journal_(journal),
        options_(options),
        ledger_(folder.read_ledger()),
        portions_(options.shard.portions(study.size())),
        progress_(options.quiet) {}

  // Only opening a file shows whether it stacks several jobs, and only its own shard should have to open it.
  // So the first job of every item runs first, and then all the further jobs that those turned up.
  RunResult run() {
    std::vector<Ticket> tickets;
    tickets.reserve(portions_.size());
    for (const Portion& portion : portions_) tickets.push_back({portion.item, portion.first});
    counters_[0].total = tickets.size();
    while (!tickets.empty()) tickets = run_round(tickets);

    if (const std::size_t count = counters_[0].superseded; count > 0 && !options_.quiet) {
      progress_.say(fmt::format("{} run again because of corrections\n", counted(count, study_.noun())));
    }
    if (const std::string files = counters_[0].removed.text(); !files.empty()) {
      progress_.say(fmt::format("warning: removed {}\n", files));
    }
    if (options_.summary_follows) keep_sightings_that_hold();
    return std::move(result_);
  }

 private:
  std::size_t place_of(std::size_t item) const {
    return std::ranges::lower_bound(portions_, item, {}, &Portion::item) - portions_.begin();
  }

  bool is_first(Ticket ticket) const { return portions_[place_of(ticket.item)].first == ticket.part; }

  void keep_sightings_that_hold() {
    numerics::parallel_for(portions_.size(), options_.workers, [&](std::size_t i) {
      if (!portions_[i].is_whole() || study_.stamp(portions_[i].item) != stamps_[i]) in_doubt_[i] = 1;
    });
    std::erase_if(result_.seen,
                  [&](const Sighting& one) { return in_doubt_[place_of(one.ticket.item)] != 0; });
    std::ranges::sort(result_.seen, {}, &Sighting::ticket);
  }

  std::vector<Ticket> run_round(const std::vector<Ticket>& tickets) {
    const SharedArray<Outcome> outcomes(tickets.size());
    const Counters& counters = counters_[0];
    run_in_workers(
        {.count = tickets.size(),
         .run = [&](std::size_t i, unsigned /*worker*/) { work_on(tickets[i], outcomes[i]); },
         .lost = [&](std::size_t i, const WorkerExit& ending) { write_off(tickets[i], ending, outcomes[i]); },
         .tick = [&] { progress_.show(counters.done, counters.total, counters.faults); }},
        options_.workers);

    std::vector<Ticket> further;
    for (std::size_t i = 0; i < tickets.size(); ++i) {
      const Outcome& outcome = outcomes[i];
      if (outcome.parts == 0) continue;
      result_.counts.add(outcome.status);
      if (outcome.kept) ++result_.kept;
      if (outcome.has_inputs) in_doubt_[place_of(tickets[i].item)] = 1;  // its stamp does not cover them
      if (options_.summary_follows) result_.seen.push_back({tickets[i], outcome.fingerprint});
      const Portion& portion = portions_[place_of(tickets[i].item)];
      if (tickets[i].part != portion.first) continue;
      for (std::uint32_t job = 1; job < portion.size(outcome.parts); ++job)
        further.push_back(portion.ticket(job));
    }
    return further;
  }

  // On NFS an open ledger cannot be read once a merge on another machine has replaced it.
  std::optional<Record> earlier_record(const RecordKey& key) {
    try {
      return ledger_.find(key.item, key.part);
    } catch (const NoResult&) {
      ledger_ = folder_.read_ledger();
      return ledger_.find(key.item, key.part);
    }
  }

  void tell_what_goes(const Record& earlier, const Record& record) {
    const Recipe& recipe = study_.recipe();
    if (counters_[0].removed.include(earlier, recipe.products)) {
      progress_.say(fmt::format(
          "{}: warning: removing files of an earlier run that are no longer asked for\n", record.name));
    }
    if (earlier.recipe != record.recipe || earlier.fingerprint != record.fingerprint) return;
    const std::string corrections = corrections_since(earlier, recipe.settings.request.mode);
    if (corrections.empty()) return;
    ++counters_[0].superseded;
    const std::size_t program =
        std::ranges::find(programs_, earlier.program, &Program::id) - programs_.begin();
    if (!options_.quiet && !explained_[program].exchange(true)) {
      progress_.say(
          fmt::format("running the stored results of {} again: {}\n", earlier.program, corrections));
    }
  }

  void work_on(Ticket ticket, Outcome& outcome) {
    std::optional<TimeLimit> limit(options_.timeout);
    const std::size_t place = place_of(ticket.item);
    if (is_first(ticket) && options_.summary_follows) stamps_[place] = study_.stamp(ticket.item);
    Attempt attempt(study_, ticket);
    if (is_first(ticket)) {
      outcome.parts = attempt.exists() ? attempt.record().parts : 0;
      counters_[0].total += portions_[place].size(outcome.parts);
      --counters_[0].total;
      if (outcome.parts == 0) return;
    }
    attempt.take_fingerprint();
    outcome.fingerprint = attempt.record().fingerprint;

    std::optional<Record> earlier = earlier_record(attempt.record().key);
    if (earlier && attempt.would_repeat(*earlier, folder_)) {
      limit.reset();
      if (std::exchange(earlier->parts, attempt.record().parts) != attempt.record().parts) {
        enter(*earlier, earlier);
      }
      outcome.kept = true;
      return announce(*earlier, outcome);
    }

    attempt.solve();
    limit.reset();
    withdraw_summaries();
    if (earlier) tell_what_goes(*earlier, attempt.record());
    if (earlier || attempt.record().status != Status::ok) {
      remove_outputs(folder_, study_.recipe(), attempt.record(), earlier);
    }
    attempt.write(folder_, journal_.run());
    enter(attempt.record(), earlier);  // last: a record vouches for its files
    announce(attempt.record(), outcome);
  }

  void write_off(Ticket ticket, const WorkerExit& ending, Outcome& outcome) {
    if (outcome.status != Status::missing) return;
    Record record = blank_record(study_, ticket);
    try {
      // Safe in this process: a worker has opened the same file and lived.
      if (!is_first(ticket) || outcome.parts > 1) identify(study_, ticket, record);
    } catch (const DeckError&) {
      record.parts = std::max(record.parts, outcome.parts);  // it has gone since
    }
    record.status = ending.timed_out ? Status::timeout : Status::crashed;
    record.message = ending.timed_out ? fmt::format("not done within --timeout {} s", options_.timeout)
                                      : fmt::format("its process ended: {}", ending.cause);
    const std::optional<Record> earlier = earlier_record(record.key);
    withdraw_summaries();
    if (earlier) tell_what_goes(*earlier, record);
    remove_outputs(folder_, study_.recipe(), record, earlier);
    enter(record, earlier);
    announce(record, outcome);
  }

  void withdraw_summaries() {
    if (!std::exchange(withdrawn_, true)) folder_.withdraw_summaries();
  }

  void enter(Record record, const std::optional<Record>& earlier) const {
    record.key.generation = earlier ? earlier->key.generation + 1 : 0;
    journal_.append(record);
  }

  void announce(const Record& record, Outcome& outcome) const {
    outcome.status = record.status;
    outcome.has_inputs = !record.inputs.empty();
    ++counters_[0].done;
    if (record.status == Status::ok) return;
    ++counters_[0].faults;
    progress_.say(fmt::format("{}: {}: {}\n", record.name, to_string(record.status), record.message));
  }

  Study& study_;
  const Folder& folder_;
  const Journal& journal_;
  const RunOptions& options_;
  Ledger ledger_;
  const std::vector<Portion> portions_;
  SharedArray<std::uint64_t> stamps_{portions_.size()};  // of each portion's item, before it was read
  std::vector<char> in_doubt_ = std::vector<char>(portions_.size());  // the summary must read it again
  Progress progress_;
  SharedArray<Counters> counters_{1};
  const std::vector<const Program*> programs_ = programs();
  SharedArray<std::atomic<bool>> explained_{programs_.size() + 1};  // whose corrections have been told
  RunResult result_;
  bool withdrawn_ = false;
};

}  // namespace

std::size_t Counts::total() const {
  return std::accumulate(counts_.begin(), counts_.end(), std::size_t{0});
}

std::string Counts::text(std::string_view noun) const {
  std::string words = counted(total(), noun);
  std::string_view separator = ": ";
  for (std::size_t i = 1; i <= counts_.size(); ++i) {
    const std::size_t status = i % counts_.size();  // `missing` comes last
    if (counts_[status] == 0) continue;
    words += fmt::format("{}{} {}", std::exchange(separator, ", "), report::readable(counts_[status]),
                         status_names[status]);
  }
  return words;
}

RunResult run_shard(Study& study, const Folder& folder, const Journal& journal, const RunOptions& options) {
  return Runner(study, folder, journal, options).run();
}

bool is_up_to_date(Study& study, const Folder& folder, const Ledger& ledger, const Shard& shard) {
  for (const Portion& portion : shard.portions(study.size())) {
    if (!study.can_reopen(portion.item)) return false;
    for (std::uint32_t job = 0, jobs = 1; job < jobs; ++job) {
      const Ticket ticket = portion.ticket(job);
      const std::optional<Record> earlier = ledger.find(study.name(ticket.item), ticket.part);
      const bool settled = earlier && is_settled(earlier->status);
      if (!settled && ticket.part == 0) return false;  // unopened, for it may crash its reader
      Attempt attempt(study, ticket);
      if (!attempt.exists()) break;
      if (!earlier || !settled) return false;
      attempt.take_fingerprint();
      jobs = portion.size(attempt.record().parts);
      if (!attempt.would_repeat(*earlier, folder)) return false;
    }
  }
  return true;
}

}  // namespace rotordeck::batch
