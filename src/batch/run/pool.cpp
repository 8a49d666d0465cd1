#include "batch/run/pool.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <cstring>
#include <vector>

#include "batch/store/file.hpp"
#include "formats/errors.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::size_t idle = -1;
constexpr timespec tick_interval{.tv_sec = 0, .tv_nsec = 100'000'000};

// What a worker leaves for the parent to read after it has ended.
struct WorkerSlot {
  std::atomic<std::size_t> task = idle;
  std::array<char, 1024> fatal_error{};
};
static_assert(std::atomic<std::size_t>::is_always_lock_free, "it is shared between processes");

// Holds back the signals that the pool waits for, so that it needs no handler and no global state.
class Signals {
 public:
  Signals() {
    sigemptyset(&awaited_);
    sigaddset(&awaited_, SIGCHLD);
    std::signal(SIGCHLD, SIG_DFL);  // were it ignored, no worker could be waited for
    for (const int stop : {SIGTERM, SIGINT, SIGHUP}) {
      struct sigaction action {};
      ::sigaction(stop, nullptr, &action);
      if (action.sa_handler != SIG_IGN) sigaddset(&awaited_, stop);  // nohup keeps its meaning
    }
    ::sigprocmask(SIG_BLOCK, &awaited_, &before_);
  }
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;
  ~Signals() { ::sigprocmask(SIG_SETMASK, &before_, nullptr); }

  // Until a worker ends or a tick has passed. Of several signals, one that stops the run comes first.
  void wait() const {
    const int signal = ::sigtimedwait(&awaited_, nullptr, &tick_interval);
    if (signal > 0 && signal != SIGCHLD) throw Interrupted(signal);
  }

 private:
  sigset_t awaited_{};
  sigset_t before_{};
};

void become_worker(pid_t parent) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  std::signal(SIGALRM, SIG_DFL);
  std::signal(SIGPIPE, SIG_IGN);  // a closed log is no reason to lose a deck
  sigset_t none;
  sigemptyset(&none);
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
}

WorkerExit exit_of(int status) {
  if (!WIFSIGNALED(status)) return {false, fmt::format("exit status {}", WEXITSTATUS(status))};
  return {WTERMSIG(status) == SIGALRM, ::strsignal(WTERMSIG(status))};
}

class Pool {
 public:
  Pool(const Tasks& tasks, unsigned workers) : tasks_(tasks), slots_(workers), processes_(workers, 0) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  ~Pool() {
    for (const pid_t process : processes_) {
      if (process > 0) ::kill(process, SIGKILL);
    }
    for (const pid_t process : processes_) {
      if (process > 0) ::waitpid(process, nullptr, 0);
    }
  }

  void run() {
    for (spawn(); busy(); spawn()) {
      signals_.wait();
      for (unsigned worker = 0; worker < processes_.size(); ++worker) reap(worker);
      tasks_.tick();
    }
  }

 private:
  bool busy() const {
    return std::any_of(processes_.begin(), processes_.end(), [](pid_t process) { return process > 0; });
  }

  // Fills the empty slots while there is work. Fewer workers will do if the system allows no more.
  void spawn() {
    const pid_t parent = ::getpid();
    for (unsigned worker = 0; worker < processes_.size() && next_[0] < tasks_.count; ++worker) {
      if (processes_[worker] > 0) continue;
      const pid_t process = ::fork();
      if (process == 0) work(worker, parent);
      if (process < 0 && !busy()) throw_system_error("start", "a worker process");
      if (process < 0) return;
      processes_[worker] = process;
    }
  }

  [[noreturn]] void work(unsigned worker, pid_t parent) noexcept {
    become_worker(parent);
    WorkerSlot& slot = slots_[worker];
    try {
      for (std::size_t task = 0; (task = next_[0]++) < tasks_.count; slot.task = idle) {
        slot.task = task;
        tasks_.run(task, worker);
      }
    } catch (const std::exception& error) {
      std::string_view(error.what()).copy(slot.fatal_error.data(), slot.fatal_error.size() - 1);
    }
    ::_exit(0);  // the parent's objects are not this process's to destroy
  }

  void reap(unsigned worker) {
    int status = 0;
    if (processes_[worker] == 0 || ::waitpid(processes_[worker], &status, WNOHANG) == 0) return;
    processes_[worker] = 0;
    WorkerSlot& slot = slots_[worker];
    if (slot.fatal_error[0] != '\0') throw NoResult(slot.fatal_error.data());
    const std::size_t task = slot.task.exchange(idle);
    if (task != idle) tasks_.lost(task, exit_of(status));
  }

  const Tasks& tasks_;
  Signals signals_;
  SharedArray<std::atomic<std::size_t>> next_{1};
  SharedArray<WorkerSlot> slots_;
  std::vector<pid_t> processes_;  // 0: the slot is empty
};

void set_alarm(long microseconds) {
  const itimerval timer{.it_interval = {}, .it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
  ::setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

std::shared_ptr<void> shared_memory(std::size_t bytes) {
  bytes = std::max<std::size_t>(bytes, 1);
  void* memory = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw_system_error("get", "memory to share with the workers");
  return {memory, [bytes](void* start) { ::munmap(start, bytes); }};
}

void run_in_workers(const Tasks& tasks, unsigned workers) {
  Pool(tasks, std::min<std::size_t>(workers, tasks.count)).run();
}

TimeLimit::TimeLimit(double seconds) : armed_(seconds > 0) {
  constexpr double years = 1e8;
  if (armed_) set_alarm(static_cast<long>(std::ceil(std::min(seconds, years) * 1e6)));
}

TimeLimit::~TimeLimit() {
  if (armed_) set_alarm(0);
}

}  // namespace rotordeck::batch
