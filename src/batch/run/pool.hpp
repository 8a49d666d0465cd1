// Long-lived worker processes. A task that crashes or overruns takes only its worker with it, and a new
// one goes on from there. Workers draw tasks from a shared counter, so the parent does nothing per task.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace rotordeck::batch {

// Zeroed memory that processes forked later share with this one. Throws NoResult.
std::shared_ptr<void> shared_memory(std::size_t bytes);

template <class T>
class SharedArray {
  static_assert(std::is_trivially_destructible_v<T>);

 public:
  explicit SharedArray(std::size_t size)
      : memory_(shared_memory(size * sizeof(T))), elements_(static_cast<T*>(memory_.get()), size) {
    std::uninitialized_value_construct(elements_.begin(), elements_.end());
  }
  T& operator[](std::size_t index) const { return elements_[index]; }

 private:
  std::shared_ptr<void> memory_;
  std::span<T> elements_;
};

// How a worker died.
struct WorkerExit {
  bool timed_out = false;
  std::string cause;  // "Segmentation fault"
};

struct Tasks {
  std::size_t count = 0;
  // In a worker. An exception stops all the work, and reaches the caller as NoResult.
  std::function<void(std::size_t task, unsigned worker)> run;
  // In the calling process: for a task whose worker died, and about ten times a second.
  std::function<void(std::size_t task, const WorkerExit& ending)> lost;
  std::function<void()> tick;
};

// SIGTERM, SIGINT or SIGHUP arrived. The workers are gone.
class Interrupted : public std::runtime_error {
 public:
  explicit Interrupted(int signal) : std::runtime_error("interrupted"), signal_(signal) {}
  int signal() const { return signal_; }

 private:
  int signal_;
};

// The caller must have no other threads. Workers do not outlive it, even if it is killed.
void run_in_workers(const Tasks& tasks, unsigned workers);

// Ends the worker that holds it for longer than `seconds`; 0 sets no limit.
class TimeLimit {
 public:
  explicit TimeLimit(double seconds);
  TimeLimit(const TimeLimit&) = delete;
  TimeLimit& operator=(const TimeLimit&) = delete;
  ~TimeLimit();

 private:
  bool armed_;
};

}  // namespace rotordeck::batch
