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

struct OptionName {
  std::string_view name;
  char letter = '\0';
};

bool is_any_of(std::string_view option, std::initializer_list<OptionName> names) {
  return std::ranges::any_of(names,
                             [&](const OptionName& one) { return is_option(option, one.name, one.letter); });
}

// Without one, sbatch would take the next option for its value.
void refuse_without_value(const std::string& option) {
  const bool bare = option.size() == 2 || (option.starts_with("--") && !formats::contains_any(option, "= "));
  if (bare && is_any_of(option, {{"account", 'A'},
                                 {"partition", 'p'},
                                 {"time", 't'},
                                 {"qos", 'q'},
                                 {"mem"},
                                 {"constraint", 'C'},
                                 {"reservation"},
                                 {"comment"},
                                 {"job-name", 'J'},
                                 {"output", 'o'},
                                 {"error", 'e'},
                                 {"cpus-per-task", 'c'},
                                 {"dependency", 'd'}})) {
    throw UsageError(fmt::format("--sbatch={} needs a value", option));
  }
}

// `own` are our directives, which yield to the user's. Of those, the `unsuitable` are left out.
JobScript script(const Submission& submission, std::string_view purpose, std::vector<std::string> own,
                 std::initializer_list<OptionName> unsuitable, const std::string& command) {
  std::vector<std::string> chosen = submission.scheduler_options;
  std::erase_if(chosen, [&](const std::string& option) { return is_any_of(option, unsuitable); });
  own.insert(own.end(), {"--open-mode=append", "--nodes=1", "--ntasks=1", "--cpus-per-task=1"});
  std::erase_if(own, [&](const std::string& option) {
    const std::string name = option.substr(0, option.find('=') + 1);
    return std::ranges::any_of(chosen, [&](const std::string& one) { return one.starts_with(name); });
  });

  JobScript made{.text = fmt::format("#!/bin/sh\n# {}\n", purpose), .arguments = {}};
  for (const auto& options : {own, chosen}) {
    for (const std::string& option : options) {
      made.text += directive(option);
      refuse_without_value(option);
      const std::size_t gap = option.find_first_of("= ");
      const bool two_words = gap != option.npos && option[gap] == ' ';
      made.arguments.push_back(two_words ? option.substr(0, gap) : option);
      if (two_words) made.arguments.push_back(option.substr(gap + 1));
    }
  }
  made.text += fmt::format("echo \"{}${{SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}}\" >&2\ncd {} || exit 1\n{}",
                           attempt_mark, shell_word(submission.working_folder), command);
  for (const std::string& word : submission.words) made.text += " \\\n  " + shell_word(word);
  made.text += '\n';
  return made;
}

// Sets $jobs to the task's range. Empty if the shards have none.
std::string range_table(const std::vector<Shard>& shards) {
  std::string cases;
  for (const Shard& shard : shards) {
    if (shard.range) cases += fmt::format("  {}) jobs={} ;;\n", shard.index, shard.range->text());
  }
  return cases.empty() ? cases : fmt::format("case $SLURM_ARRAY_TASK_ID in\n{}esac\n", cases);
}

std::string command_start(const Submission& submission, const std::string& program, const std::string& out) {
  return fmt::format("exec {} {} {}", shell_word(program), submission.command, shell_word("--out=" + out));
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

bool is_option(std::string_view option, std::string_view name, char letter) {
  if (!option.starts_with("--")) return option.size() > 1 && option[0] == '-' && option[1] == letter;
  const std::string_view given = option.substr(2, option.find_first_of("= ") - 2);
  return given.size() >= 2 && name.starts_with(given);
}

JobScript array_script(const Submission& submission, const std::string& program, const std::string& out,
                       const std::vector<Shard>& shards) {
  std::vector<std::size_t> indices;
  indices.reserve(shards.size());
  for (const Shard& shard : shards) indices.push_back(shard.index);
  const std::string throttle = submission.most_running > 0 ? fmt::format("%{}", submission.most_running) : "";
  const std::string ranges = range_table(shards);
  // A task that asks for one core gets a whole node under --exclusive, and in some partitions anyway.
  const bool cores_chosen = std::ranges::any_of(submission.scheduler_options, [](const std::string& option) {
    return is_option(option, "cpus-per-task", 'c');
  });
  return script(
      submission, "Runs one shard. A task that is stopped or requeued resumes where it was.",
      {"--job-name=rotordeck-" + submission.command, "--array=" + index_ranges(indices) + throttle},
      {{"array", 'a'}},
      fmt::format("{}{} --shard \"$SLURM_ARRAY_TASK_ID/{}{}\" --no-merge{}", ranges,
                  command_start(submission, program, out), submission.tasks, ranges.empty() ? "" : ":$jobs",
                  cores_chosen ? "" : " --jobs \"${SLURM_CPUS_ON_NODE:-1}\""));
}

JobScript merge_script(const Submission& submission, const std::string& program, const std::string& out) {
  return script(submission, "Writes the summary. It is submitted with --dependency=afterany on the array.",
                {"--job-name=rotordeck-merge"},
                {{"array", 'a'}, {"dependency", 'd'}, {"cpus-per-task", 'c'}, {"exclusive"}, {"mincpus"}},
                command_start(submission, program, out) + " --merge");
}

}  // namespace rotordeck::batch::slurm
