#include "batch/slurm/scripts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "formats/installation.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::batch::slurm {
namespace {

bool needs_no_quotes(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
    return formats::is_letter(c) || formats::is_digit(c) || formats::contains("_-+=/.,:%@", c);
  });
}

// sbatch splits these lines by rules of its own: quotes group, and a backslash escapes.
std::string directive(std::string_view option) {
  if (!option.starts_with('-') || formats::contains_any(option, "\r\n")) {
    throw UsageError(fmt::format("--sbatch {}: expected one option of sbatch, such as --sbatch=--qos=short",
                                 formats::quote(option)));
  }
  if (needs_no_quotes(option)) return fmt::format("#SBATCH {}\n", option);
  const std::size_t name_end = std::min(option.find_first_of("= "), option.size());
  const bool has_value = needs_no_quotes(option.substr(0, name_end)) && name_end < option.size();
  const std::size_t bare = has_value ? name_end + 1 : 0;
  std::string text = fmt::format("#SBATCH {}\"", option.substr(0, bare));
  for (const char c : option.substr(bare)) text.append(formats::contains("\"\\", c) ? "\\" : "").push_back(c);
  return text + "\"\n";
}

// Of two directives for the same thing the later holds, so `defaults` yield to the user's and `fixed` do not.
std::string script(const Submission& submission, std::string_view purpose, std::vector<std::string> defaults,
                   const std::vector<std::string>& fixed, const std::string& command) {
  std::string text = fmt::format("#!/bin/sh\n# {}\n", purpose);
  defaults.insert(defaults.end(), {"--open-mode=append", "--nodes=1", "--ntasks=1", "--cpus-per-task=1"});
  const auto is_chosen = [&](const std::string& option) {
    const std::string name = option.substr(0, option.find('=') + 1);
    return std::any_of(submission.scheduler_options.begin(), submission.scheduler_options.end(),
                       [&](const std::string& chosen) { return chosen.starts_with(name); });
  };
  std::erase_if(defaults, is_chosen);
  for (const auto& options : {defaults, submission.scheduler_options, fixed}) {
    for (const std::string& option : options) text += directive(option);
  }
  text += fmt::format("cd {} || exit 1\nexec {}", shell_word(submission.working_folder), command);
  for (const std::string& word : submission.words) text += " \\\n  " + shell_word(word);
  return text + '\n';
}

std::string command_start(const Submission& submission, const std::string& program, const std::string& out) {
  return fmt::format("{} {} {}", shell_word(program), submission.command, shell_word("--out=" + out));
}

}  // namespace

std::string shell_word(std::string_view text) {
  if (needs_no_quotes(text)) return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string_view("'\\''") : std::string_view(&c, 1);
  return word + '\'';
}

std::string index_ranges(const std::vector<std::size_t>& indices) {
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < indices.size(); first = ++last) {
    while (last + 1 < indices.size() && indices[last + 1] == indices[last] + 1) ++last;
    ranges.push_back(first == last ? std::to_string(indices[first])
                                   : fmt::format("{}-{}", indices[first], indices[last]));
  }
  return formats::join(ranges, ",");
}

std::string log_pattern(const std::string& folder, std::string_view each_task, std::string_view all_tasks) {
  const bool literal = formats::contains(folder, '\\');
  std::string pattern;
  for (const char c : folder) pattern.append(c == (literal ? '\\' : '%') ? 2 : 1, c);
  return fmt::format("{}/{}", pattern, literal ? all_tasks : each_task);
}

std::string own_path() {
  return formats::program_file();
}

std::string array_script(const Submission& submission, const std::string& program, const std::string& out,
                         const std::vector<std::size_t>& shards) {
  const std::string throttle = submission.most_running > 0 ? fmt::format("%{}", submission.most_running) : "";
  return script(submission, "Runs one shard. A task that is stopped or requeued resumes where it was.",
                {"--job-name=rotordeck-" + submission.command},
                {"--array=" + index_ranges(shards) + throttle},
                fmt::format("{} --shard \"$SLURM_ARRAY_TASK_ID/{}\" --no-merge",
                            command_start(submission, program, out), submission.tasks));
}

std::string merge_script(const Submission& submission, const std::string& program, const std::string& out) {
  return script(submission, "Writes the summary. It is submitted with --dependency=afterany on the array.",
                {"--job-name=rotordeck-merge"}, {}, command_start(submission, program, out) + " --merge");
}

}  // namespace rotordeck::batch::slurm
