#include "batch/slurm/client.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>

#include "batch/store/file.hpp"
#include "batch/study/names.hpp"
#include "formats/errors.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::batch::slurm {
namespace {

// Nothing if a read fails.
std::optional<std::string> read_to_end(int descriptor) {
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t got = 0; (got = ::read(descriptor, block.data(), block.size())) != 0;) {
    if (got < 0 && errno != EINTR) return std::nullopt;
    if (got > 0) text.append(block.data(), got);
  }
  return text;
}

// Without the variables whose names start with one of `hidden`.
std::vector<char*> environment_without(const std::vector<std::string_view>& hidden) {
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const auto starts_it = [&](std::string_view name) {
      return std::string_view(*variable).starts_with(name);
    };
    if (std::ranges::none_of(hidden, starts_it)) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

// The command's standard output. Throws NoResult if it cannot be started or fails.
std::string output_of(std::vector<std::string> command, const std::vector<std::string_view>& hidden,
                      bool show_errors = true) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  std::array<int, 2> pipe_ends{};
  if (::pipe2(pipe_ends.data(), O_CLOEXEC) != 0) throw_system_error("run", command[0]);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
  ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (!show_errors) ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t process = 0;
  const int error =
      ::posix_spawnp(&process, words[0], &actions, nullptr, words.data(), environment_without(hidden).data());
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(pipe_ends[1]);
  std::optional<std::string> output = read_to_end(pipe_ends[0]);
  ::close(pipe_ends[0]);

  if (error != 0) {
    throw NoResult(
        fmt::format("cannot run {}: {}. `submit` needs Slurm's commands on PATH; under another "
                    "scheduler, use --shard",
                    command[0], std::strerror(error)));
  }
  int status = 0;
  ::waitpid(process, &status, 0);
  if (status != 0 || !output) throw NoResult(fmt::format("{} failed", command[0]));
  return std::move(*output);
}

// The number in "NAME = 1001" or "NAME=1001".
std::optional<std::size_t> setting(std::string_view configuration, std::string_view name) {
  const std::size_t at = configuration.find(name);
  if (at == configuration.npos) return std::nullopt;
  const std::string_view rest =
      formats::columns(configuration, configuration.find_first_not_of(" =", at + name.size()));
  std::size_t value = 0;
  if (std::from_chars(rest.data(), rest.data() + rest.size(), value).ec != std::errc()) return std::nullopt;
  return value;
}

}  // namespace

std::optional<std::size_t> largest_array_in(const std::string& configuration) {
  const auto above_every_index = setting(configuration, "MaxArraySize");
  if (!above_every_index) return std::nullopt;
  const std::size_t largest = std::max<std::size_t>(*above_every_index, 1) - 1;
  return std::min(largest, setting(configuration, "max_array_tasks").value_or(largest));
}

std::optional<std::size_t> largest_array() {
  try {
    return largest_array_in(output_of({"scontrol", "show", "config"}, {}, false));
  } catch (const NoResult&) {
    return std::nullopt;
  }
}

JobId sbatch(const std::vector<std::string>& arguments, std::vector<std::string_view> hidden) {
  // These would make sbatch wait for the job, make an array of any job, and take the messages from the log.
  hidden.insert(hidden.end(), {"SBATCH_WAIT=", "SBATCH_ARRAY_INX=", "SBATCH_ERROR="});
  std::vector<std::string> command = {"sbatch", "--parsable"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const std::string output = output_of(command, hidden);
  // "NUMBER" or "NUMBER;CLUSTER". A site's wrapper may print lines of its own.
  for (const std::string_view line : formats::split(output, '\n')) {
    const std::string_view number = line.substr(0, line.find(';'));
    if (!number.empty() && std::all_of(number.begin(), number.end(), formats::is_digit)) {
      return {std::string(number), std::string(formats::columns(line, number.size() + 1))};
    }
  }
  throw NoResult(fmt::format("sbatch gave no job number, but {}", formats::quote(output)));
}

bool TaskState::has_ended() const {
  // From "Job state codes" in squeue(1). A revoked job goes on in another cluster of its federation.
  constexpr std::array<std::string_view, 9> final_states = {"boot_fail",     "cancelled", "completed",
                                                            "deadline",      "failed",    "node_fail",
                                                            "out_of_memory", "preempted", "timeout"};
  return std::ranges::find(final_states, state) != final_states.end();
}

std::vector<TaskState> task_states_in(const std::string& listing, const std::vector<JobId>& jobs) {
  std::vector<TaskState> tasks;
  for (const std::string_view line : formats::split(listing, '\n')) {
    const std::vector<std::string_view> words = formats::words(line);
    if (words.size() != 3) continue;
    const auto job = std::ranges::find(jobs, words[0], &JobId::number);
    if (job == jobs.end()) continue;
    TaskState& task = tasks.emplace_back(
        TaskState{.job = static_cast<std::size_t>(job - jobs.begin()), .state = lower_case(words[2])});
    std::from_chars(words[1].data(), words[1].data() + words[1].size(), task.index);  // "N/A" leaves 0
  }
  return tasks;
}

std::vector<TaskState> task_states(const std::vector<JobId>& jobs) {
  if (jobs.empty()) return {};
  // By user, because asking for a job that Slurm has forgotten is an error like any other.
  std::vector<std::string> command = {"squeue",
                                      "--noheader",
                                      "--all",
                                      "--array",
                                      "--states=all",
                                      "--format=%F %K %T",
                                      fmt::format("--user={}", ::getuid())};
  if (!jobs.front().cluster.empty()) command.push_back("--clusters=" + jobs.front().cluster);
  return task_states_in(output_of(command, {"SQUEUE_", "SLURM_CLUSTERS="}), jobs);
}

bool any_in_queue(const std::vector<TaskState>& tasks) {
  return !std::ranges::all_of(tasks, &TaskState::has_ended);
}

}  // namespace rotordeck::batch::slurm
