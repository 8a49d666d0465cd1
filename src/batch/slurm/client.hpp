// Slurm's own commands, found on PATH and run without a shell.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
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

// Slurm's complaints go to standard error. Throws NoResult.
JobId sbatch(const std::vector<std::string>& arguments);

// How many tasks of these jobs are in each state ("pending", "running"); empty once all have ended.
// Throws NoResult.
std::map<std::string, std::size_t> tasks_in_queue(const std::vector<JobId>& jobs);

}  // namespace rotordeck::batch::slurm
