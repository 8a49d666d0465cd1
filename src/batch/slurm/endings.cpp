#include "batch/slurm/endings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "batch/slurm/scripts.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::batch::slurm {
namespace {

constexpr std::size_t most_causes = 8;
constexpr std::size_t longest_quotation = 300;

struct KnownEnding {
  std::string_view state;   // of squeue
  std::string_view phrase;  // of slurmstepd, in the log
  std::string_view cause;
};

constexpr std::string_view out_of_memory = "ran out of memory; resubmit with a larger --mem";

// The first that fits holds: Slurm calls most of the others a cancellation too.
constexpr std::array<KnownEnding, 9> known_endings = {
    {{"timeout", "DUE TO TIME LIMIT", "stopped at the time limit; resubmit with a longer --time"},
     {"out_of_memory", "oom-kill", out_of_memory},
     {"out_of_memory", "oom_kill", out_of_memory},
     {"out_of_memory", "Exceeded job memory limit", out_of_memory},
     {"preempted", "DUE TO PREEMPTION", "preempted by another job"},
     {"node_fail", "DUE TO NODE FAILURE", "lost when the node failed"},
     {"boot_fail", "", "lost because the node did not boot"},
     {"deadline", "", "stopped at the deadline"},
     {"cancelled", "CANCELLED AT", "cancelled"}}};

bool mentions(std::string_view text, std::string_view phrase) {
  return !phrase.empty() && text.find(phrase) != text.npos;
}

std::string last_line(std::string_view log) {
  while (log.ends_with('\n')) log.remove_suffix(1);
  return formats::printable(std::string(log.substr(log.rfind('\n') + 1, longest_quotation)));
}

// "shard 2/8: 12 decks: 11 ok, 1 timeout"
bool is_closing_line(std::string_view line) {
  return std::ranges::any_of(std::array{" deck: ", " decks: ", " variant: ", " variants: "},
                             [&](const char* count) { return mentions(line, count); });
}

// What the shell or the loader says of a program that it cannot run.
bool is_refusal_to_start(std::string_view line) {
  return std::ranges::any_of(std::array{"exec: ", "cd: ", "not found", "shared libraries", "slurm_script: "},
                             [&](const char* phrase) { return mentions(line, phrase); });
}

}  // namespace

std::string_view latest_attempt(std::string_view log, std::string_view job) {
  if (!mentions(log, attempt_mark)) return log;  // of a script that wrote no marks
  const std::string mark = fmt::format("{}{}\n", attempt_mark, job);
  const std::size_t start = log.rfind(mark);
  return start == log.npos ? std::string_view() : log.substr(start + mark.size());
}

std::string cause_of_ending(std::string_view state, std::string_view log) {
  for (const KnownEnding& ending : known_endings) {
    if (state == ending.state || mentions(log, ending.phrase)) return std::string(ending.cause);
  }
  const std::string line = last_line(log);
  if (line.empty()) {
    return state == "failed" ? "failed and wrote nothing; check that the nodes can write to the folder" : "";
  }
  if (is_closing_line(line)) return {};
  return (is_refusal_to_start(line) ? "the program did not start: " : "the log ends with: ") + line;
}

std::string endings_text(const Submission& submission, const Folder& folder,
                         const std::vector<TaskState>& states, const std::vector<std::size_t>& unfinished) {
  std::map<std::size_t, std::string_view> state_of;
  for (const TaskState& task : states) {
    if (task.job > 0 || task.index > 0) state_of[task.index] = task.state;
  }
  std::map<std::pair<bool, std::string>, std::vector<std::size_t>> by_cause;  // the merge comes last
  for (const std::size_t task : unfinished) {
    const std::size_t job = task == 0 ? 1 : 0;
    if (job >= submission.jobs.size()) continue;
    const auto path = log_path(submission, folder, task);
    const std::string log = path ? read_whole_file(*path).value_or("") : "";
    // Without its log, a failure may be no more than a bad deck.
    const std::string_view state = !path && state_of[task] == "failed" ? "" : state_of[task];
    std::string cause = cause_of_ending(state, latest_attempt(log, submission.jobs[job].number));
    // A script's path on its node holds the number of the task, and would make each cause a new one.
    if (const std::size_t end = cause.find("slurm_script: "); end != cause.npos) {
      const std::size_t start = cause.rfind(' ', end) + 1;
      cause.erase(start, end - start);
    }
    if (!cause.empty()) by_cause[{task == 0, cause}].push_back(task);
  }

  std::string text;
  std::size_t told = 0;
  for (const auto& [key, tasks] : by_cause) {
    if (++told > most_causes) break;
    const std::string who = key.first
                                ? "the summary's job"
                                : fmt::format("task{} {}", tasks.size() > 1 ? "s" : "", index_ranges(tasks));
    text += fmt::format("{}: {}\n", who, key.second);
    if (const auto path = log_path(submission, folder, tasks.front()))
      text += fmt::format("  log: {}\n", *path);
  }
  return text;
}

}  // namespace rotordeck::batch::slurm
