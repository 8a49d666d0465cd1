#include "batch/run/runner.hpp"

#include <fmt/core.h>

#include <atomic>
#include <charconv>
#include <numeric>

#include "batch/run/attempt.hpp"
#include "batch/run/pool.hpp"
#include "batch/run/progress.hpp"

namespace rotordeck::batch {
namespace {

// What a worker tells the parent about one ticket.
struct Outcome {
  std::uint32_t parts = 1;
  Status status = Status::missing;
  bool kept = false;
};

struct Counters {
  std::atomic<std::size_t> total;
  std::atomic<std::size_t> done;
  std::atomic<std::size_t> faults;
};

class Runner {
 public:
  Runner(Study& study, const Folder& folder, const Journal& journal, const RunOptions& options)
      : study_(study),
        folder_(folder),
        journal_(journal),
        options_(options),
        ledger_(folder.read_ledger()),
        progress_(options.quiet) {}

  // Only opening a file shows whether it stacks several jobs, and only its own shard should have to open it.
  // So the first job of every item runs first, and then all the further jobs that those turned up.
  RunResult run() {
    std::vector<Ticket> tickets(options_.shard.size(study_.size()));
    for (std::size_t i = 0; i < tickets.size(); ++i) tickets[i].item = options_.shard.item(i);
    counters_[0].total = tickets.size();
    while (!tickets.empty()) tickets = run_round(tickets);
    return result_;
  }

 private:
  std::vector<Ticket> run_round(const std::vector<Ticket>& tickets) {
    const SharedArray<Outcome> outcomes(tickets.size());
    const Counters& counters = counters_[0];
    run_in_workers(
        {.count = tickets.size(),
         .run = [&](std::size_t i, unsigned worker) { work_on(tickets[i], worker, outcomes[i]); },
         .lost = [&](std::size_t i, const WorkerExit& ending) { write_off(tickets[i], ending, outcomes[i]); },
         .tick = [&] { progress_.show(counters.done, counters.total, counters.faults); }},
        options_.workers);

    std::vector<Ticket> further;
    for (std::size_t i = 0; i < tickets.size(); ++i) {
      result_.counts.add(outcomes[i].status);
      if (outcomes[i].kept) ++result_.kept;
      for (std::uint32_t part = 1; part < outcomes[i].parts; ++part)
        further.push_back({tickets[i].item, part});
    }
    return further;
  }

  void work_on(Ticket ticket, unsigned worker, Outcome& outcome) {
    std::optional<TimeLimit> limit(options_.timeout);
    Attempt attempt(study_, ticket);
    if (ticket.part == 0) {
      outcome.parts = attempt.record().parts;
      counters_[0].total += outcome.parts - 1;
    }
    attempt.take_fingerprint();

    std::optional<Record> earlier = ledger_.find(attempt.record().key.item, ticket.part);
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
    if (earlier || attempt.record().status != Status::ok) {
      remove_outputs(folder_, study_.recipe(), attempt.record(), earlier);
    }
    attempt.write(folder_, journal_.stage(std::to_string(worker)));
    enter(attempt.record(), earlier);  // last: a record vouches for its files
    announce(attempt.record(), outcome);
  }

  void write_off(Ticket ticket, const WorkerExit& ending, Outcome& outcome) {
    if (outcome.status != Status::missing) return;
    Record record = blank_record(study_, ticket);
    try {
      // Safe in this process: a worker has opened the same file and lived.
      if (ticket.part > 0 || outcome.parts > 1) identify(study_, ticket, record);
    } catch (const DeckError&) {
      record.parts = std::max(record.parts, outcome.parts);  // it has gone since
    }
    record.status = ending.timed_out ? Status::timeout : Status::crashed;
    record.message = ending.timed_out ? fmt::format("not done within --timeout {} s", options_.timeout)
                                      : fmt::format("its process ended: {}", ending.cause);
    const std::optional<Record> earlier = ledger_.find(record.key.item, ticket.part);
    withdraw_summaries();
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
    ++counters_[0].done;
    if (record.status == Status::ok) return;
    ++counters_[0].faults;
    progress_.say(fmt::format("{}: {}: {}\n", record.name, to_string(record.status), record.message));
  }

  Study& study_;
  const Folder& folder_;
  const Journal& journal_;
  const RunOptions& options_;
  const Ledger ledger_;
  Progress progress_;
  SharedArray<Counters> counters_{1};
  RunResult result_;
  bool withdrawn_ = false;
};

}  // namespace

Shard Shard::parse(std::string_view text) {
  const auto number = [](std::string_view digits) {
    std::uint32_t value = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
  };
  const std::size_t slash = text.find('/');
  const Shard shard{number(text.substr(0, slash)), slash == text.npos ? 0 : number(text.substr(slash + 1))};
  if (shard.index < 1 || shard.index > shard.count) {
    throw UsageError(fmt::format("--shard {}: expected I/N with I from 1 to N, such as 2/8", text));
  }
  return shard;
}

std::string Shard::name() const {
  return fmt::format("shard-{}-of-{}", index, count);
}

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

bool is_up_to_date(Study& study, const Folder& folder, const Ledger& ledger, Shard shard) {
  for (std::size_t place = 0; place < shard.size(study.size()); ++place) {
    const std::size_t item = shard.item(place);
    for (std::uint32_t part = 0, parts = 1; part < parts; ++part) {
      const std::optional<Record> earlier = ledger.find(study.name(item), part);
      if (!earlier || !is_settled(earlier->status)) return false;
      Attempt attempt(study, {item, part});
      attempt.take_fingerprint();
      parts = attempt.record().parts;
      if (earlier->parts != parts || !attempt.would_repeat(*earlier, folder)) return false;
    }
  }
  return true;
}

}  // namespace rotordeck::batch
