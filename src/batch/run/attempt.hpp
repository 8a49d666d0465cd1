// One job of a study, from its deck to its record and its files.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "batch/store/folder.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

// All that is known of a job without opening its deck. The status is `missing`.
Record blank_record(const Study& study, Ticket ticket);

// Gives the record its name within a stack. False if there is no such job. Throws DeckError.
bool identify(Study& study, Ticket ticket, Record& record);

// True if the files that its deck included are as they were.
bool has_same_inputs(const Record& record);

// Removes the files that an earlier record names, and those that this job would have left.
void remove_outputs(const Folder& folder, const Recipe& recipe, const Record& record,
                    const std::optional<Record>& earlier);

// The files of earlier records that a recipe no longer asks for, and which running again therefore removes.
// Workers may share one.
class UnaskedOutputs {
 public:
  // True if it found the first of them.
  bool include(const Record& earlier, const Products& products);
  // "12 files of an earlier run with --json"; empty if there are none.
  std::string text() const;

 private:
  std::atomic<std::size_t> count_ = 0;
  std::atomic<unsigned> kinds_ = 0;  // a bit for each
};

// The faults of a deck do not throw: they become the record's status and message.
class Attempt {
 public:
  // Opens the item, so that the number of its jobs is known.
  Attempt(Study& study, Ticket ticket);

  void take_fingerprint();
  // After that: true if `earlier` came from this very deck, recipe and revision, and its files are as it left
  // them.
  bool would_repeat(const Record& earlier, const Folder& folder);
  void solve();
  // After solve(). If one file cannot be written, none stays.
  void write(const Folder& folder, const std::string& run);

  // False for a job beyond the end of its stack.
  bool exists() const { return exists_; }
  const Record& record() const { return record_; }

 private:
  template <class Step>
  void guarded(Step step);

  void read();
  bool is_still_refused(const Record& earlier);

  Study& study_;
  Ticket ticket_;
  Record record_;
  bool exists_ = true;
  std::optional<Job> job_;
  std::vector<formats::TextFile> files_;  // named by their suffixes
};

}  // namespace rotordeck::batch
