// One job of a study, from its deck to its record and its files.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "batch/store/folder.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

// All that is known of a job without opening its deck. The status is `missing`.
Record blank_record(const Study& study, Ticket ticket);

// Gives the record its name within a stack. Throws DeckError.
void identify(Study& study, Ticket ticket, Record& record);

// Removes the files that an earlier record names, and those that this job would have left.
void remove_outputs(const Folder& folder, const Recipe& recipe, const Record& record,
                    const std::optional<Record>& earlier);

// The faults of a deck do not throw: they become the record's status and message.
class Attempt {
 public:
  // Opens the item, so that the number of its jobs is known.
  Attempt(Study& study, Ticket ticket);

  void take_fingerprint();
  // After that: true if `earlier` came from this very deck and recipe, and its files are as it left them.
  bool would_repeat(const Record& earlier, const Folder& folder) const;
  void solve();
  // After solve(). If one file cannot be written, none stays.
  void write(const Folder& folder, const std::string& stage);

  const Record& record() const { return record_; }

 private:
  template <class Step>
  void guarded(Step step);

  Study& study_;
  Ticket ticket_;
  Record record_;
  std::optional<Job> job_;
  std::vector<formats::TextFile> files_;  // named by their suffixes
};

}  // namespace rotordeck::batch
