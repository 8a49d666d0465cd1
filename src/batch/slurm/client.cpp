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

std::string read_to_end(int descriptor) {
  std::string text;
  std::array<char, 4096> block{};
  for (ssize_t got = 0; (got = ::read(descriptor, block.data(), block.size())) != 0;) {
    if (got < 0 && errno != EINTR) break;
    if (got > 0) text.append(block.data(), got);
  }
  return text;
}

// The command's standard output. Throws NoResult if it cannot be started or fails.
std::string output_of(std::vector<std::string> command, bool show_errors = true) {
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (std::string& word : command) words.push_back(word.data());
  words.push_back(nullptr);

  std::array<int, 2> pipe_ends{};
  if (::pipe2(pipe_ends.data(), O_CLOEXEC) != 0) throw_system_error("run", command[0]);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
  if (!show_errors) ::posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t process = 0;
  const int error = ::posix_spawnp(&process, words[0], &actions, nullptr, words.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  ::close(pipe_ends[1]);
  std::string output = read_to_end(pipe_ends[0]);
  ::close(pipe_ends[0]);

  if (error != 0) {
    throw NoResult(
        fmt::format("cannot run {}: {}. `submit` needs Slurm's commands on PATH; under another "
                    "scheduler, use --shard",
                    command[0], std::strerror(error)));
  }
  int status = 0;
  ::waitpid(process, &status, 0);
  if (status != 0) throw NoResult(fmt::format("{} failed", command[0]));
  return output;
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
    return largest_array_in(output_of({"scontrol", "show", "config"}, false));
  } catch (const NoResult&) {
    return std::nullopt;
  }
}

JobId sbatch(const std::vector<std::string>& arguments) {
  std::vector<std::string> command = {"sbatch", "--parsable"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const std::string output = output_of(command);
  // "NUMBER" or "NUMBER;CLUSTER". A site's wrapper may print lines of its own.
  for (const std::string_view line : formats::split(output, '\n')) {
    const std::string_view number = line.substr(0, line.find(';'));
    if (!number.empty() && std::all_of(number.begin(), number.end(), formats::is_digit)) {
      return {std::string(number), std::string(formats::columns(line, number.size() + 1))};
    }
  }
  throw NoResult(fmt::format("sbatch gave no job number, but {}", formats::quote(output)));
}

std::map<std::string, std::size_t> tasks_in_queue(const std::vector<JobId>& jobs) {
  if (jobs.empty()) return {};
  // By user, because asking for a job that Slurm has forgotten is an error like any other.
  std::vector<std::string> command = {"squeue",  "--noheader",     "--all",
                                      "--array", "--format=%F %T", fmt::format("--user={}", ::getuid())};
  command.emplace_back("--states=PENDING,CONFIGURING,RUNNING,SUSPENDED,COMPLETING");
  if (!jobs.front().cluster.empty()) command.push_back("--clusters=" + jobs.front().cluster);
  const std::string output = output_of(command);

  std::map<std::string, std::size_t> states;
  for (const std::string_view line : formats::split(output, '\n')) {
    const std::vector<std::string_view> words = formats::words(line);
    const auto is_this = [&](const JobId& job) { return job.number == words[0]; };
    if (words.size() == 2 && std::any_of(jobs.begin(), jobs.end(), is_this)) ++states[lower_case(words[1])];
  }
  return states;
}

}  // namespace rotordeck::batch::slurm
