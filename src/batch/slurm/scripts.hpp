// The two job scripts of a submission. Nothing that a user names can become shell code in them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "batch/slurm/submission.hpp"

namespace rotordeck::batch::slurm {

// One word for sh.
std::string shell_word(std::string_view text);

// "1-3,7" from ascending indices.
std::string index_ranges(const std::vector<std::size_t>& indices);

// For sbatch's --output, in which '%' starts a pattern. A backslash anywhere turns all patterns off, so in a
// folder with one the tasks have to share the log `all_tasks`.
std::string log_pattern(const std::string& folder, std::string_view each_task, std::string_view all_tasks);

// The real path of the running program.
std::string own_path();

// True if `option` is sbatch's --NAME, an abbreviation of it, or -LETTER.
bool is_option(std::string_view option, std::string_view name, char letter = '\0');

// A script writes this and the number of its job to the log, to which every attempt appends.
inline constexpr std::string_view attempt_mark = "rotordeck: job ";

struct JobScript {
  std::string text;
  // Its directives again, as words for sbatch's command line: only there do they beat SBATCH_* variables.
  std::vector<std::string> arguments;
};

// Each task runs one shard. Both throw UsageError for a scheduler option that a script cannot hold.
JobScript array_script(const Submission& submission, const std::string& program, const std::string& out,
                       const std::vector<Shard>& shards);
JobScript merge_script(const Submission& submission, const std::string& program, const std::string& out);

}  // namespace rotordeck::batch::slurm
