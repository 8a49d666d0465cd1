// Slurm's own commands, found on PATH and run without a shell.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::batch::slurm {

struct JobId {
  std::string number;
  std::string cluster{};  // empty: the local one
};

// The most tasks that an array counted from 1 may have; nothing if the controller cannot be asked.
std::optional<std::size_t> largest_array();
// The same from the text of `scontrol show config`.
std::optional<std::size_t> largest_array_in(const std::string& configuration);

// `hidden` are variables of the environment that sbatch is not to see. Slurm's complaints go to standard
// error. Throws NoResult.
JobId sbatch(const std::vector<std::string>& arguments, std::vector<std::string_view> hidden);

// One task of an array, or a job that is no array.
struct TaskState {
  std::size_t job = 0;    // its place among the jobs that were asked for
  std::size_t index = 0;  // within the array; 0 if there is none
  std::string state;      // of squeue(1), in lower case: "pending", "timeout"

  // A state that is not known to be final counts as one in the queue.
  bool has_ended() const;
};

// All tasks of these jobs that Slurm knows. It forgets them some minutes after their end. Throws NoResult.
std::vector<TaskState> task_states(const std::vector<JobId>& jobs);
// The same from the output of squeue.
std::vector<TaskState> task_states_in(const std::string& listing, const std::vector<JobId>& jobs);

bool any_in_queue(const std::vector<TaskState>& tasks);

}  // namespace rotordeck::batch::slurm
