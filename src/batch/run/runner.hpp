// Runs a shard of a study into a folder, skipping what is already there.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "batch/run/shard.hpp"
#include "batch/store/folder.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

struct RunOptions {
  Shard shard{};
  unsigned workers = 1;
  double timeout = 0;  // s for each job; 0: none
  bool quiet = false;
  bool summary_follows = true;  // otherwise `seen` is left empty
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

// A job as its deck stood when it was looked at.
struct Sighting {
  Ticket ticket;
  std::uint64_t fingerprint = 0;
};

struct RunResult {
  Counts counts;
  std::size_t kept = 0;  // of those, from earlier runs
  // In order, the jobs of those items that were run whole and have not been touched since.
  std::vector<Sighting> seen;
};

// Tells of each fault on standard error. Throws Interrupted, or NoResult if the journal cannot be written.
RunResult run_shard(Study& study, const Folder& folder, const Journal& journal, const RunOptions& options);

// True if run_shard() would have nothing to do. Reads the decks and their outputs, but solves nothing.
bool is_up_to_date(Study& study, const Folder& folder, const Ledger& ledger, const Shard& shard);

}  // namespace rotordeck::batch
