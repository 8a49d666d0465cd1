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

std::size_t count_in(std::string_view text) {
  std::size_t count = 0;
  std::from_chars(text.data(), text.data() + text.size(), count);
  return count;
}

}  // namespace

std::string queue_folder(const Folder& folder) {
  return folder.state_path("slurm");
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

void submit(Submission& submission, const Folder& folder, const std::vector<std::size_t>& shards) {
  const std::string here = queue_folder(folder);
  const std::string program = own_path();
  folder.create();
  report::make_folder(here);
  report::write_file(here + "/array.sh", array_script(submission, program, folder.root(), shards));
  report::write_file(here + "/merge.sh", merge_script(submission, program, folder.root()));

  const auto names_log = [](const std::string& option) {
    return option.starts_with("--output") || option.starts_with("-o");
  };
  const auto queue = [&](std::vector<std::string> arguments, const std::string& log) {
    if (std::none_of(submission.scheduler_options.begin(), submission.scheduler_options.end(), names_log)) {
      arguments.insert(arguments.begin(), "--output=" + log);
    }
    submission.jobs.push_back(sbatch(arguments));
    save_submission(submission, folder);
  };
  submission.jobs.clear();
  queue({here + "/array.sh"}, log_pattern(here, "task-%a.log", "tasks.log"));
  folder.withdraw_summaries();
  queue({"--dependency=afterany:" + submission.jobs.front().number, here + "/merge.sh"},
        log_pattern(here, "merge.log", "merge.log"));
}

void wait_for(const Submission& submission) {
  using namespace std::chrono_literals;
  constexpr int most_silences = 10;  // a busy controller fails to answer now and then
  // Asks ever more seldom: the controller serves everyone.
  std::chrono::milliseconds pause = 500ms;
  for (int silences = 0;; pause = std::min<std::chrono::milliseconds>(pause * 9 / 8, 30s)) {
    try {
      if (tasks_in_queue(submission.jobs).empty()) return;
      silences = 0;
    } catch (const NoResult&) {
      if (++silences == most_silences) throw;
    }
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace rotordeck::batch::slurm
