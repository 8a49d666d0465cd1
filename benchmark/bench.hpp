// The benchmark's harness. Targets are ratios within one run, so they hold on any machine.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::benchmark {

struct Cost {
  double seconds = 0;    // of one call
  double megabytes = 0;  // peak resident size of the process that did it
};

// Prepares a workload, untimed, and returns the work to be timed.
using Workload = std::function<std::function<void()>()>;

class Bench {
 public:
  // Runs the workload in a process of its own and prints its row. The work is repeated for about a third
  // of a second, and the least processor time counts. `scale` multiplies it, for a baseline timed in part.
  Cost measure(std::string_view name, const Workload& workload, double scale = 1);

  // The least wall time of a whole process over `repeats` runs, its output discarded.
  // `prepare` runs before each, untimed.
  Cost measure_process(std::string_view name, const std::vector<std::string>& command, int repeats,
                       const std::function<void()>& prepare = {});

  // Print a figure beside its target. A miss makes the benchmark exit with 1.
  void at_least(std::string_view what, double figure, double target);
  void at_most(std::string_view what, double figure, double target);

  int misses() const { return misses_; }

 private:
  void judge(std::string_view what, double figure, std::string_view relation, double target, bool met);

  int misses_ = 0;
};

// `const Suite suite("shaft1", run);` in a file of this folder adds a suite.
struct Suite {
  Suite(std::string_view name, void (*run)(Bench&));
};

// The built rotordeck, an empty C program, and a path within the source tree.
std::string program_path();
std::string empty_program_path();
std::string source_path(std::string_view relative);

std::string text_of(const std::string& path);

// Keeps the optimiser from dropping a result.
template <class T>
void keep(const T& value) {
  asm volatile("" : : "g"(&value) : "memory");
}

}  // namespace rotordeck::benchmark
