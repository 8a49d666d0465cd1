// Runs a shard of a study into a folder, skipping what is already there.
#pragma once

#include <array>
#include <string>

#include "batch/store/folder.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

// Every `count`th item from the `index`th on: neighbours, which tend to cost alike, go to different shards.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  // From "I/N". Throws UsageError.
  static Shard parse(std::string_view text);

  std::size_t size(std::size_t items) const { return (items + count - index) / count; }
  std::size_t item(std::size_t place) const { return place * count + index - 1; }
  std::string name() const;
};

struct RunOptions {
  Shard shard{};
  unsigned workers = 1;
  double timeout = 0;  // s for each job; 0: none
  bool quiet = false;
};

// How many jobs ended in each way.
class Counts {
 public:
  void add(Status status) { ++counts_.at(static_cast<std::size_t>(status)); }
  std::size_t of(Status status) const { return counts_.at(static_cast<std::size_t>(status)); }
  std::size_t total() const;
  bool all_ok() const { return of(Status::ok) == total(); }
  bool all_settled() const { return of(Status::ok) + of(Status::failed) + of(Status::invalid) == total(); }
  // "12 decks: 10 ok, 2 invalid"
  std::string text(std::string_view noun) const;

 private:
  std::array<std::size_t, status_names.size()> counts_{};
};

struct RunResult {
  Counts counts;
  std::size_t kept = 0;  // of those, from earlier runs
};

// Tells of each fault on standard error. Throws Interrupted, or NoResult if the journal cannot be written.
RunResult run_shard(Study& study, const Folder& folder, const Journal& journal, const RunOptions& options);

// True if run_shard() would have nothing to do. Reads the decks and their outputs, but solves nothing.
bool is_up_to_date(Study& study, const Folder& folder, const Ledger& ledger, Shard shard);

}  // namespace rotordeck::batch
