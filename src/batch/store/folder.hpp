// A batch folder: the outputs, and beside them what lets runs resume and share it (docs/batch.md).
//
//   .rotordeck/format          the version of this layout
//   .rotordeck/lock            shared while a run starts, exclusive while one merges
//   .rotordeck/ledger          the records as of the last merge
//   .rotordeck/summaries       the names of the files that the last merge wrote
//   .rotordeck/runs/RUN/       one run's journal of newer records, and the name of its host
//   .rotordeck/runs/RUN.TOKEN/ the same once the run has ended
//
// Locks only keep runs from doing the same work twice. No result depends on them, because a file system
// may lack them or keep them within one node.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/store/file.hpp"
#include "batch/store/ledger.hpp"

namespace rotordeck::batch {

inline constexpr std::string_view state_folder = ".rotordeck";

class Folder {
 public:
  // Changes nothing on disk. Throws UsageError if the folder is of a format that this version cannot read.
  explicit Folder(std::string root);

  // Makes the folder if need be. Throws NoResult.
  void create() const;

  const std::string& root() const { return root_; }
  std::string path(std::string_view name) const;
  std::string state_path(std::string_view name) const;

  // All records, those of runs that are still going included.
  Ledger read_ledger() const;

  // Removes the summaries, which would be out of date after the change that the caller is about to make.
  void withdraw_summaries() const;

 private:
  std::string root_;
};

// Where one run keeps its records. Worker processes may all append to it at once.
class Journal {
 public:
  // Waits while another process has a run of this name, as a requeued task may have to.
  Journal(const Folder& folder, std::string run);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  // Marks the run as ended, so that a merge may remove it.
  ~Journal();

  void append(const Record& record) const;
  const std::string& run() const { return run_; }
  const std::string& path() const { return path_; }

 private:
  std::string run_;
  std::string path_;
  std::string ended_path_;
  File file_;
};

// Keeps other runs from starting or merging while it lives. Those under way go on.
class Merge {
 public:
  Merge(const Folder& folder, const Journal& journal);

  const Ledger& ledger() const { return ledger_; }

  // Replaces one of the summaries.
  StagedFile summary(const std::string& name);

  // Folds the journals into the ledger's file, unless another merge has replaced that since it was read.
  // Summaries may be written meanwhile, on other threads.
  void save_ledger();
  // After that, removes what ended runs left. `journal` is of no use any more.
  void finish() const;

 private:
  const Folder& folder_;
  const Journal& journal_;
  File lock_;
  std::optional<File> ledger_as_found_;
  Ledger ledger_;
  std::vector<std::string> ended_runs_;
  std::size_t journal_records_ = 0;
  std::string summaries_;
};

}  // namespace rotordeck::batch
