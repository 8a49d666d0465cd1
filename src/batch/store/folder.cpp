#include "batch/store/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include "report/files.hpp"

namespace rotordeck::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view format_line = "rotordeck batch folder 1\n";
constexpr useconds_t lock_retry_microseconds = 50'000;

// Where the file system has no locks the work goes on without: outputs are still whole and right.
File locked(const Folder& folder, int operation) {
  File file(folder.state_path("lock"), O_RDWR | O_CREAT);
  file.lock(operation);
  return file;
}

std::vector<std::string> runs_of(const Folder& folder) {
  std::vector<std::string> runs;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder.state_path("runs"), absent)) {
    runs.push_back(entry.path());
  }
  std::sort(runs.begin(), runs.end());
  return runs;
}

// A ledger keeps every journal open, and an array may have thousands of tasks.
void allow_many_open_files() {
  rlimit limit{};
  if (::getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

// Returns the number of records that came from journals.
std::size_t load(const Folder& folder, Ledger& ledger) {
  allow_many_open_files();
  ledger.add(folder.state_path("ledger"));
  std::size_t newer = 0;
  for (const std::string& run : runs_of(folder)) newer += ledger.add(run + "/journal");
  return newer;
}

File claim_journal(const Folder& folder, const std::string& run) {
  folder.create();
  for (int tries = 0;; ++tries) {
    {
      const File no_merging = locked(folder, LOCK_SH);
      report::make_folder(run);
      File journal(run + "/journal", O_WRONLY | O_CREAT | O_APPEND);
      if (journal.lock(LOCK_EX | LOCK_NB) != File::Lock::busy) return journal;
    }
    if (tries == 2) {
      report::write_message(fmt::format("waiting for another run of this shard in {}\n", folder.root()));
    }
    ::usleep(lock_retry_microseconds);
  }
}

bool has_ended(const std::string& run) {
  const auto journal = File::open_existing(run + "/journal", O_WRONLY);
  return !journal || journal->lock(LOCK_EX | LOCK_NB) == File::Lock::held;
}

}  // namespace

Folder::Folder(std::string root) : root_(std::move(root)) {
  if (root_.empty()) throw UsageError("--out needs the name of a folder");
  const auto format = read_whole_file(state_path("format"));
  if (format && *format != format_line) {
    throw UsageError(
        fmt::format("{} says '{}', but this version reads only '{}'; use a newer rotordeck or "
                    "another folder",
                    state_path("format"), format->substr(0, std::min<size_t>(format->find('\n'), 60)),
                    format_line.substr(0, format_line.size() - 1)));
  }
}

void Folder::create() const {
  const auto is_made = [&] { return ::access(state_path("format").c_str(), F_OK) == 0; };
  if (is_made()) return;
  report::make_folder(path(state_folder));
  const File alone = locked(*this, LOCK_EX);
  if (is_made()) return;
  StagedFile format(state_path("format.tmp"), state_path("format"));
  format.append(format_line);
  format.sync();  // an empty one, after a power cut, would shut the folder
  format.commit();
}

std::string Folder::path(std::string_view name) const {
  return fmt::format("{}{}{}", root_, root_.ends_with('/') ? "" : "/", name);
}

std::string Folder::state_path(std::string_view name) const {
  return fmt::format("{}/{}", path(state_folder), name);
}

Ledger Folder::read_ledger() const {
  const auto no_merging = File::open_existing(state_path("lock"), O_RDONLY);
  if (no_merging) no_merging->lock(LOCK_SH);
  Ledger ledger;
  load(*this, ledger);
  return ledger;
}

void Folder::withdraw_summaries() const {
  const std::string names = read_whole_file(state_path("summaries")).value_or("");
  for (std::size_t start = 0, end = 0; (end = names.find('\n', start)) != names.npos; start = end + 1) {
    const std::string name = names.substr(start, end - start);
    if (name.find('/') == name.npos) ::unlink(path(name).c_str());
  }
}

Journal::Journal(const Folder& folder, const std::string& run)
    : path_(folder.state_path("runs/" + run)), file_(claim_journal(folder, path_)) {}

void Journal::append(const Record& record) const {
  // One write, so that workers do not interleave. The first line end closes a line that a kill tore.
  file_.write('\n' + encode(record) + '\n');
}

std::string Journal::stage(std::string_view user) const {
  return fmt::format("{}/{}.tmp", path_, user);
}

Merge::Merge(const Folder& folder, const Journal& journal)
    : folder_(folder), journal_(journal), lock_(locked(folder, LOCK_EX)) {
  // Asked before reading: a run that ends later may have added records that this ledger lacks.
  for (const std::string& run : runs_of(folder)) {
    if (run == journal.path() || has_ended(run)) ended_runs_.push_back(run);
  }
  journal_records_ = load(folder, ledger_);
  folder.withdraw_summaries();
}

StagedFile Merge::summary(const std::string& name) {
  summaries_ += name + '\n';
  write_staged(journal_.stage("summaries"), folder_.state_path("summaries"), summaries_);
  return {journal_.stage(name), folder_.path(name)};
}

void Merge::save_ledger() const {
  if (journal_records_ == 0) return;
  StagedFile file(journal_.stage("ledger"), folder_.state_path("ledger"));
  ledger_.copy_to(file);
  file.sync();  // the journals are about to go
  file.commit();
}

void Merge::finish() const {
  std::error_code harmless;  // what stays is folded in again next time
  for (const std::string& run : ended_runs_) fs::remove_all(run, harmless);
}

}  // namespace rotordeck::batch
