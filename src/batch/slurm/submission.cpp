#include "batch/slurm/submission.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <thread>

#include "batch/slurm/scripts.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::batch::slurm {
namespace {

// "KEY=VALUE" entries, each ended by a NUL: unlike JSON, that holds any path, in any encoding.
std::string submission_path(const Folder& folder) {
  return queue_folder(folder) + "/submission";
}

bool names_own_log(const Submission& submission) {
  return std::ranges::any_of(submission.scheduler_options,
                             [](const std::string& option) { return is_option(option, "output", 'o'); });
}

std::size_t count_in(std::string_view text) {
  std::size_t count = 0;
  std::from_chars(text.data(), text.data() + text.size(), count);
  return count;
}

}  // namespace

std::string queue_folder(const Folder& folder) {
  return folder.state_path("slurm");
}

std::optional<std::string> log_path(const Submission& submission, const Folder& folder, std::size_t task) {
  if (names_own_log(submission)) return std::nullopt;
  const std::string here = queue_folder(folder);
  if (task == 0) return here + "/merge.log";
  return formats::contains(here, '\\') ? here + "/tasks.log" : fmt::format("{}/task-{}.log", here, task);
}

std::optional<Submission> load_submission(const Folder& folder) {
  const auto text = read_whole_file(submission_path(folder));
  if (!text) return std::nullopt;
  Submission submission;
  for (const std::string_view entry : formats::split(*text, '\0')) {
    const std::string_view key = entry.substr(0, entry.find('='));
    const std::string value(formats::columns(entry, key.size() + 1));
    if (key == "folder") submission.working_folder = value;
    if (key == "command") submission.command = value;
    if (key == "word") submission.words.push_back(value);
    if (key == "sbatch") submission.scheduler_options.push_back(value);
    if (key == "tasks") submission.tasks = count_in(value);
    if (key == "running") submission.most_running = count_in(value);
    if (key == "job") submission.jobs.push_back({value});
    if (key == "cluster" && !submission.jobs.empty()) submission.jobs.back().cluster = value;
  }
  return submission;
}

void save_submission(const Submission& submission, const Folder& folder) {
  std::string text;
  const auto add = [&](std::string_view key, const auto& value) {
    text += fmt::format("{}={}{}", key, value, '\0');
  };
  add("folder", submission.working_folder);
  add("command", submission.command);
  for (const std::string& word : submission.words) add("word", word);
  for (const std::string& option : submission.scheduler_options) add("sbatch", option);
  add("tasks", submission.tasks);
  add("running", submission.most_running);
  for (const auto& [number, cluster] : submission.jobs) {
    add("job", number);
    add("cluster", cluster);
  }
  report::write_file(submission_path(folder), text);
}

void submit(Submission& submission, const Folder& folder, const std::vector<Shard>& shards) {
  const std::string here = queue_folder(folder);
  const std::string program = own_path();
  const JobScript array = array_script(submission, program, folder.root(), shards);
  JobScript merge = merge_script(submission, program, folder.root());
  folder.create();
  report::make_folder(here);
  report::write_file(here + "/array.sh", array.text);
  report::write_file(here + "/merge.sh", merge.text);

  const auto queue = [&](std::vector<std::string> arguments, const std::string& script,
                         const std::string& log, const std::vector<std::string_view>& hidden) {
    if (!names_own_log(submission)) arguments.insert(arguments.begin(), "--output=" + log);
    arguments.push_back(here + script);
    submission.jobs.push_back(sbatch(arguments, hidden));
    save_submission(submission, folder);
  };
  submission.jobs.clear();
  queue(array.arguments, "/array.sh", log_pattern(here, "task-%a.log", "tasks.log"), {});
  folder.withdraw_summaries();

  const JobId first = submission.jobs.front();
  merge.arguments.insert(merge.arguments.begin(), "--dependency=afterany:" + first.number);
  if (!first.cluster.empty()) merge.arguments.push_back("--clusters=" + first.cluster);
  try {
    queue(merge.arguments, "/merge.sh", log_pattern(here, "merge.log", "merge.log"), {"SBATCH_EXCLUSIVE="});
  } catch (const NoResult& error) {
    throw NoResult(fmt::format(
        "{0} for the job that writes the summary, but the array, job {1}, stays in the queue. `scancel {1}` "
        "withdraws it. Once it has ended, this writes the summary: rotordeck submit --resubmit --out {2}",
        error.what(), first.number, shell_word(folder.root())));
  }
}

void wait_for(const Submission& submission) {
  using namespace std::chrono_literals;
  constexpr int most_silences = 10;  // a busy controller fails to answer now and then
  // Asks ever more seldom: the controller serves everyone.
  std::chrono::milliseconds pause = 500ms;
  for (int silences = 0;; pause = std::min<std::chrono::milliseconds>(pause * 9 / 8, 30s)) {
    try {
      if (!any_in_queue(task_states(submission.jobs))) return;
      silences = 0;
    } catch (const NoResult&) {
      if (++silences == most_silences) throw;
    }
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace rotordeck::batch::slurm
