#include "bench.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <limits>
#include <sstream>
#include <stdexcept>

namespace rotordeck::benchmark {
namespace {

double seconds_on(clockid_t clock) {
  timespec now{};
  clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

// Calls are timed in rounds long enough for the clock, and the quickest round counts.
double least_time(const std::function<void()>& work) {
  const double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
  double least = std::numeric_limits<double>::infinity();
  int rounds = 0;
  for (long calls = 1;; ++rounds) {
    const double before = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    for (long i = 0; i < calls; ++i) work();
    const double after = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    least = std::min(least, (after - before) / static_cast<double>(calls));
    if (after - before < 2e-3) calls *= 2;
    if (after - start > (rounds < 2 ? 2 : 0.35)) return least;
  }
}

// Its peak resident size, in megabytes.
double wait_for(pid_t child, std::string_view name) {
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) ||
      WEXITSTATUS(status) != 0) {
    throw std::runtime_error(fmt::format("the workload '{}' failed", name));
  }
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

Cost printed(std::string_view name, Cost cost) {
  const bool short_run = cost.seconds < 1e-3;
  fmt::print("  {:<74}{:>10.{}f} {} {:>7.1f} MB\n", name, cost.seconds * (short_run ? 1e6 : 1e3),
             short_run ? 1 : 2, short_run ? "us" : "ms", cost.megabytes);
  std::fflush(stdout);
  return cost;
}

}  // namespace

Cost Bench::measure(std::string_view name, const Workload& workload, double scale) {
  std::array<int, 2> channel{};
  if (pipe(channel.data()) != 0) throw std::runtime_error("cannot make a pipe");
  std::fflush(stdout);
  Cost cost;
  const pid_t child = fork();
  if (child == 0) {
    try {
      cost.seconds = scale * least_time(workload());
      std::fflush(stdout);
      _exit(write(channel[1], &cost, sizeof cost) == sizeof cost ? 0 : 1);
    } catch (const std::exception& error) {
      fmt::print(stderr, "{}\n", error.what());
      _exit(1);
    }
  }
  close(channel[1]);
  const bool told = read(channel[0], &cost, sizeof cost) == sizeof cost;
  close(channel[0]);
  cost.megabytes = wait_for(child, name);
  if (!told) throw std::runtime_error("a workload gave no time");
  return printed(name, cost);
}

Cost Bench::measure_process(std::string_view name, const std::vector<std::string>& command, int repeats,
                            const std::function<void()>& prepare) {
  std::vector<std::string> words = command;
  std::vector<char*> arguments(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), arguments.begin(),
                 [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&quiet, STDOUT_FILENO, STDERR_FILENO);
  Cost cost{std::numeric_limits<double>::infinity()};
  for (int i = 0; i < repeats; ++i) {
    if (prepare) prepare();
    const double start = seconds_on(CLOCK_MONOTONIC);
    pid_t child = -1;
    posix_spawnp(&child, arguments[0], &quiet, nullptr, arguments.data(), environ);
    cost.megabytes = std::max(cost.megabytes, wait_for(child, name));
    cost.seconds = std::min(cost.seconds, seconds_on(CLOCK_MONOTONIC) - start);
  }
  posix_spawn_file_actions_destroy(&quiet);
  return printed(name, cost);
}

void Bench::at_least(std::string_view what, double figure, double target) {
  judge(what, figure, "at least", target, figure >= target);
}

void Bench::at_most(std::string_view what, double figure, double target) {
  judge(what, figure, "at most", target, figure <= target);
}

void Bench::judge(std::string_view what, double figure, std::string_view relation, double target, bool met) {
  if (!met) ++misses_;
  fmt::print("  {:<7}{:<67}{:>10.2f}    ({} {:g})\n", met ? "ok" : "MISSED", what, figure, relation, target);
}

std::string text_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

}  // namespace rotordeck::benchmark
