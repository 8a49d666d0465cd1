// What was handed to Slurm. It is kept in the batch folder, for --status, --wait and --resubmit.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "batch/run/shard.hpp"
#include "batch/slurm/client.hpp"
#include "batch/store/folder.hpp"

namespace rotordeck::batch::slurm {

struct Submission {
  std::string working_folder;
  std::string command;                           // "batch" or "sweep"
  std::vector<std::string> words{};              // its options and operands, but for --out
  std::vector<std::string> scheduler_options{};  // of sbatch
  std::size_t tasks = 0;                         // the number of shards
  std::size_t most_running = 0;                  // 0: no limit
  std::vector<JobId> jobs{};                     // the array and the merge of the latest attempt
};

// Holds the submission, its scripts and the tasks' logs.
std::string queue_folder(const Folder& folder);

// The log of a task, or of the merge (0). Nothing if the user has sent the logs elsewhere.
std::optional<std::string> log_path(const Submission& submission, const Folder& folder, std::size_t task);

// Nothing if the folder was never submitted. Throws NoResult.
std::optional<Submission> load_submission(const Folder& folder);
void save_submission(const Submission& submission, const Folder& folder);

// Queues these shards as an array, and the merge after it, and saves the submission. Throws NoResult.
void submit(Submission& submission, const Folder& folder, const std::vector<Shard>& shards);

// Until its jobs have left the queue. Throws NoResult.
void wait_for(const Submission& submission);

}  // namespace rotordeck::batch::slurm
