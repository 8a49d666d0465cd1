// Why the tasks of a submission ended before their work was done.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "batch/slurm/submission.hpp"

namespace rotordeck::batch::slurm {

// The part of a log that the job with this number wrote last; empty if it wrote none.
std::string_view latest_attempt(std::string_view log, std::string_view job);

// From Slurm's state, which is empty once it has forgotten the task, and from the task's own part of its log.
// Empty if neither shows that anything went wrong.
std::string cause_of_ending(std::string_view state, std::string_view log);

// A line or two for each cause, with the tasks and a log. Task 0 is the merge. Throws NoResult.
std::string endings_text(const Submission& submission, const Folder& folder,
                         const std::vector<TaskState>& states, const std::vector<std::size_t>& unfinished);

}  // namespace rotordeck::batch::slurm
