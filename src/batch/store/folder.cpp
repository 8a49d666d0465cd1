#include "batch/store/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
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
  const std::string place = folder.state_path("runs");
  std::error_code error;
  for (fs::directory_iterator next(place, error), end; !error && next != end; next.increment(error)) {
    runs.push_back(next->path());
  }
  if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory) {
    throw NoResult(fmt::format("cannot read {}: {}", place, error.message()));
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

std::vector<File> open_journals(const Folder& folder) {
  allow_many_open_files();
  for (;;) {
    std::vector<File> journals;
    const std::vector<std::string> runs = runs_of(folder);
    for (const std::string& run : runs) {
      if (auto journal = File::open_existing(run + "/journal", O_RDONLY))
        journals.push_back(std::move(*journal));
    }
    // Otherwise a run has ended meanwhile, and its journal has another name.
    if (journals.size() == runs.size() || runs == runs_of(folder)) return journals;
  }
}

// Returns the number of records that came from journals. Those are opened first, so that a record that a
// merge moves meanwhile is found in the ledger.
std::size_t load(const Folder& folder, Ledger& ledger) {
  std::vector<File> journals = open_journals(folder);
  if (auto file = File::open_existing(folder.state_path("ledger"), O_RDONLY)) ledger.add(std::move(*file));
  std::size_t newer = 0;
  for (File& journal : journals) newer += ledger.add(std::move(journal));
  return newer;
}

std::string host_name() {
  std::array<char, 256> name{};
  ::gethostname(name.data(), name.size() - 1);
  return name.data();
}

// Nothing while another process has the run.
std::optional<File> try_to_claim(const Folder& folder, const std::string& run, const std::string& place) {
  const File no_merging = locked(folder, LOCK_SH);
  report::make_folder(place);
  const auto host = File::open_existing(place + "/host", O_WRONLY | O_CREAT | O_TRUNC);
  if (host) host->write(host_name());

  const std::string path = place + "/journal";
  const bool inherited = ::access(path.c_str(), F_OK) == 0;
  auto journal = File::open_existing(path, O_WRONLY | O_CREAT | O_APPEND);
  if (!host || !journal) return std::nullopt;
  const File::Lock lock = journal->lock(LOCK_EX | LOCK_NB);
  if (lock == File::Lock::busy || !journal->is_at(path)) return std::nullopt;
  if (inherited && lock == File::Lock::held) remove_staged_files(run, folder.root());
  return journal;
}

File claim_journal(const Folder& folder, const std::string& run, const std::string& place) {
  folder.create();
  for (int tries = 0;; ++tries) {
    if (auto journal = try_to_claim(folder, run, place)) return std::move(*journal);
    if (tries == 2) {
      report::write_message(fmt::format("waiting for another run of this shard in {}\n", folder.root()));
    }
    ::usleep(lock_retry_microseconds);
  }
}

std::string run_name(const std::string& place) {
  return place.substr(place.rfind('/') + 1);
}

bool has_ended(const std::string& place) {
  return run_name(place).find('.') != std::string::npos;
}

// A free lock proves it only on the run's own host, and only if a second attempt shows that locks work.
bool was_killed(const std::string& place) {
  const auto first = File::open_existing(place + "/journal", O_WRONLY);
  const auto second = File::open_existing(place + "/journal", O_WRONLY);
  return first && second && read_whole_file(place + "/host").value_or(host_name()) == host_name() &&
         first->lock(LOCK_EX | LOCK_NB) == File::Lock::held &&
         second->lock(LOCK_EX | LOCK_NB) == File::Lock::busy;
}

// Keeps other merges from replacing the ledger between our look at it and our own renaming. Making a folder
// is atomic on every file system, also where flock fails. A mark that stays for seconds is a killed run's.
class LedgerTurn {
 public:
  explicit LedgerTurn(const Folder& folder) : mark_(folder.state_path("ledger-turn")) {
    constexpr int most_tries = 200;
    for (int tries = 0; tries < most_tries && ::mkdir(mark_.c_str(), 0777) != 0 && errno == EEXIST; ++tries)
      ::usleep(lock_retry_microseconds);
  }
  LedgerTurn(const LedgerTurn&) = delete;
  LedgerTurn& operator=(const LedgerTurn&) = delete;
  ~LedgerTurn() { ::rmdir(mark_.c_str()); }

 private:
  std::string mark_;
};

}  // namespace

Folder::Folder(std::string root) : root_(std::move(root)) {
  if (root_.empty()) throw UsageError("--out needs the name of a folder");
  const auto format = read_whole_file(state_path("format"));
  if (format && !format_line.starts_with(*format)) {  // another run may be writing it
    throw UsageError(
        fmt::format("{} says '{}', but this version reads only '{}'; use a newer rotordeck or "
                    "another folder",
                    state_path("format"), format->substr(0, std::min<size_t>(format->find('\n'), 60)),
                    format_line.substr(0, format_line.size() - 1)));
  }
}

void Folder::create() const {
  if (read_whole_file(state_path("format")) == format_line) return;
  report::make_folder(path(state_folder));
  // Any number of runs may do this at once, since all put the same bytes in the same place.
  const File format(state_path("format"), O_WRONLY | O_CREAT);
  format.write(format_line);
  format.sync();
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

Journal::Journal(const Folder& folder, std::string run)
    : run_(std::move(run)),
      path_(folder.state_path("runs/" + run_)),
      ended_path_(path_ + '.' + unique_token()),
      file_(claim_journal(folder, run_, path_)) {}

Journal::~Journal() {
  if (!file_.is_at(path_ + "/journal")) return;
  try {
    file_.sync();  // a merge on another node must find every record before it removes them
    std::rename(path_.c_str(), ended_path_.c_str());
  } catch (const NoResult&) {
    return;  // the journal stays, like that of a run that was killed
  }
}

void Journal::append(const Record& record) const {
  // One write, so that workers do not interleave. The first line end closes a line that a kill tore.
  file_.write('\n' + encode(record) + '\n');
}

Merge::Merge(const Folder& folder, const Journal& journal)
    : folder_(folder),
      journal_(journal),
      lock_(locked(folder, LOCK_EX)),
      ledger_as_found_(File::open_existing(folder.state_path("ledger"), O_RDONLY)) {
  // Asked before reading: a run that ends later may have added records that this ledger lacks.
  for (const std::string& run : runs_of(folder)) {
    if (run == journal.path()) continue;
    const bool killed = !has_ended(run) && was_killed(run);
    if (killed) remove_staged_files(run_name(run), folder.root());
    if (killed || has_ended(run)) ended_runs_.push_back(run);
  }
  ended_runs_.push_back(journal.path());
  journal_records_ = load(folder, ledger_);
  folder.withdraw_summaries();
}

StagedFile Merge::summary(const std::string& name) {
  summaries_ += name + '\n';
  write_staged(journal_.run(), folder_.state_path("summaries"), summaries_);
  return {journal_.run(), folder_.path(name)};
}

void Merge::save_ledger() {
  if (journal_records_ == 0) return;
  StagedFile file(journal_.run(), folder_.state_path("ledger"));
  ledger_.copy_to(file);
  file.sync();  // the journals are about to go
  const std::string path = folder_.state_path("ledger");
  const LedgerTurn turn(folder_);
  if (ledger_as_found_ ? ledger_as_found_->is_at(path) : ::access(path.c_str(), F_OK) != 0) {
    file.commit();
  } else {
    ended_runs_.clear();
  }
}

void Merge::finish() const {
  std::error_code harmless;  // what stays is folded in again next time
  for (const std::string& run : ended_runs_) fs::remove_all(run, harmless);
}

}  // namespace rotordeck::batch
