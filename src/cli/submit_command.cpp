#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include "batch/run/attempt.hpp"
#include "batch/run/progress.hpp"
#include "batch/slurm/endings.hpp"
#include "batch/slurm/scripts.hpp"
#include "batch/slurm/submission.hpp"
#include "batch/summary/overview.hpp"
#include "batch/summary/summary.hpp"
#include "cli/batch_commands.hpp"
#include "cli/study_options.hpp"
#include "formats/text/strings.hpp"
#include "report/files.hpp"

namespace rotordeck::cli {
namespace {

namespace fs = std::filesystem;
namespace slurm = batch::slurm;

// Sites ask for few, long tasks: each costs the scheduler about as much as thousands of decks cost us.
constexpr std::size_t usual_per_task = 1000;
constexpr std::size_t usual_most_tasks = 100;
constexpr std::size_t slurms_own_largest_array = 1000;
constexpr std::size_t most_tasks = 4'000'000;

// Our options that are sbatch's under another name, or the same.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> passed_through = {
    {{"partition", "partition"},
     {"account", "account"},
     {"time", "time"},
     {"mem", "mem"},
     {"jobs", "cpus-per-task"}}};

std::vector<Option> own_options() {
  return {{"out,o", "DIR", "the folder of the batch or sweep, on a file system that the nodes share"},
          {"tasks", "N", "the size of the array; by default, one task for 1,000 decks and at most 100"},
          {"per-task", "N", "packs about N decks into each task"},
          {"max-running", "N", "lets at most N tasks run at once"},
          {"jobs,j", "N", "cores for each task; by default, 1, or all of an exclusive node"},
          {"partition", "NAME", "passed to sbatch"},
          {"account", "NAME", "passed to sbatch"},
          {"time", "LIMIT", "passed to sbatch"},
          {"mem", "SIZE", "passed to sbatch"},
          {"sbatch", "OPTION", "any other option of sbatch: --sbatch=--qos=short", true},
          {"dry-run", "", "prints the job scripts and submits nothing"},
          {"wait", "", "waits for the jobs to end, then reports"},
          {"status", "", "reports on what was submitted to DIR"},
          {"resubmit", "", "submits again the tasks that have something missing"}};
}

bool has_option(const std::vector<Option>& options, std::string_view name) {
  return std::any_of(options.begin(), options.end(),
                     [&](const Option& one) { return one.long_name() == name; });
}

Command command_named(const std::string& name) {
  if (name == "batch") return batch_command();
  if (name == "sweep") return sweep_command();
  throw UsageError(
      fmt::format("submit takes a batch or a sweep, not {}: rotordeck submit batch --out DIR DECK...",
                  formats::quote(name)));
}

// The batch or sweep on the command line, spelt so that each word stands alone.
slurm::Submission new_submission(const Arguments& arguments) {
  const Command command = command_named(arguments.operands.front());
  slurm::Submission submission{.working_folder = fs::current_path(), .command = std::string(command.name)};
  const std::vector<Option> own = own_options();
  for (const auto& [name, values] : arguments.options) {
    if (has_option(own, name)) continue;
    if (name == "shard" || name == "merge" || name == "no-merge") {
      throw UsageError(fmt::format("submit does the sharding and merging itself; leave out --{}", name));
    }
    for (const std::string& value : values) {
      submission.words.push_back(fmt::format("--{}{}{}", name, value.empty() ? "" : "=", value));
    }
  }
  submission.words.emplace_back("--");
  submission.words.insert(submission.words.end(), arguments.operands.begin() + 1, arguments.operands.end());
  return submission;
}

slurm::Submission earlier_submission(const Arguments& arguments, const batch::Folder& folder) {
  if (!arguments.has("status") && !arguments.has("wait") && !arguments.has("resubmit")) {
    throw UsageError("submit needs a batch or a sweep, or else --status, --wait or --resubmit");
  }
  const std::vector<Option> own = own_options();
  for (const auto& [name, values] : arguments.options) {
    if (!has_option(own, name))
      throw UsageError(fmt::format("to change --{}, give the whole command again", name));
  }
  auto submission = slurm::load_submission(folder);
  if (!submission) throw UsageError("nothing was submitted to " + folder.root());
  return std::move(*submission);
}

// Every task reads these again, on another machine.
void refuse_streams(const Arguments& arguments) {
  for (const auto& paths : {arguments.operands, arguments.all("list"), arguments.all("variants")}) {
    for (const std::string& path : paths) {
      std::error_code absent;
      if (path == "-" || path == "/dev/stdin" || fs::is_other(path, absent)) {
        throw UsageError(fmt::format("the tasks could not read {}; put it in a file", path));
      }
    }
  }
}

// "1 pending, 2 running"
std::string queue_text(const std::vector<slurm::TaskState>& tasks) {
  std::map<std::string, std::size_t> counts;
  for (const slurm::TaskState& task : tasks) {
    if (!task.has_ended()) ++counts[task.state];
  }
  std::string text;
  for (const auto& [state, count] : counts)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, state);
  return text.empty() ? "nothing" : text;
}

// `--sbatch $UNSET --dry-run` must not submit, nor `--account "$UNSET"` charge the usual account.
void refuse_lost_values(const Arguments& arguments) {
  for (const auto& [ours, theirs] : passed_through) {
    if (arguments.text(ours) == "") throw UsageError(fmt::format("--{} needs a value", ours));
  }
  const std::vector<Option> options = submit_command().options;
  const std::vector<std::string>& words = arguments.words;
  for (std::size_t i = 1; i < words.size() && words[i - 1] != "--"; ++i) {
    if (words[i - 1] != "--sbatch" || !words[i].starts_with("--")) continue;
    const std::string name = words[i].substr(2, words[i].find('=') - 2);
    const auto means_the_same = [&](const auto& names) {
      return words[i].starts_with(fmt::format("--{}=", names.second));
    };
    if (name.empty() || (has_option(options, name) && std::ranges::none_of(passed_through, means_the_same))) {
      throw UsageError(fmt::format(
          "--sbatch needs a value, but the option {0} follows; if that is the value, write --sbatch={0}",
          words[i]));
    }
  }
}

class Submitter {
 public:
  Submitter(const Arguments& arguments, const std::string& out)
      : arguments_(arguments),
        folder_(out.empty() ? out : fs::absolute(out).string()),
        submission_(arguments.operands.empty() ? earlier_submission(arguments, folder_)
                                               : new_submission(arguments)),
        inner_(parse(command_named(submission_.command), submission_.words)) {
    fs::current_path(submission_.working_folder);
    refuse_streams(inner_);
    run_options_from(arguments);  // a fault is told now, not by every task
    inner_.options["quiet"] = {""};
    find_study();
    if (const auto earlier = slurm::load_submission(folder_)) submission_.jobs = earlier->jobs;
  }

  int run() {
    const bool submits =
        arguments_.has("resubmit") || (!arguments_.operands.empty() && !arguments_.has("status"));
    if (arguments_.has("dry-run") && (!submits || arguments_.has("wait"))) {
      throw UsageError("--dry-run shows what would be submitted, and goes with neither --status nor --wait");
    }
    if (submits) {
      const bool queued = submit();
      if (arguments_.has("dry-run") || (queued && !arguments_.has("wait"))) return 0;
    }
    if (arguments_.has("wait")) {
      slurm::wait_for(submission_);
      find_study();  // the decks may have changed meanwhile
    }
    return report_status();
  }

 private:
  void find_study() {
    study_ = submission_.command == "batch" ? batch_study(inner_, folder_.root()) : sweep_study(inner_);
  }

  void choose_size(std::size_t decks) {
    const auto per_task = count_option(arguments_, "per-task", decks + most_tasks);
    const auto asked = count_option(arguments_, "tasks", most_tasks);
    if (asked && per_task) throw UsageError("give either --tasks or --per-task");
    const auto packed = [&](std::size_t each) { return (decks + each - 1) / each; };
    std::size_t tasks =
        submission_.tasks > 0 ? submission_.tasks : std::min(packed(usual_per_task), usual_most_tasks);
    if (per_task) tasks = packed(*per_task);
    tasks = std::min(asked.value_or(tasks), decks);

    const std::size_t largest = slurm::largest_array().value_or(slurms_own_largest_array);
    if (largest == 0) throw NoResult("this cluster allows no job arrays; submit `--shard` jobs instead");
    if (tasks > largest) {
      report::write_message(
          fmt::format("MaxArraySize allows {} tasks, not {}; each takes more\n", largest, tasks));
    }
    submission_.tasks = std::min(tasks, largest);
    submission_.most_running =
        count_option(arguments_, "max-running", most_tasks).value_or(submission_.most_running);
  }

  void add_scheduler_options() {
    std::vector<std::string>& options = submission_.scheduler_options;
    for (const auto& [ours, theirs] : passed_through) {
      const auto value = arguments_.text(ours);
      if (!value) continue;
      const std::string start = fmt::format("--{}=", theirs);
      std::erase_if(options, [&](const std::string& earlier) { return earlier.starts_with(start); });
      options.push_back(start + *value);
    }
    for (const std::string& option : arguments_.all("sbatch")) options.push_back(option);
  }

  std::vector<batch::Shard> all_shards(const std::vector<batch::Sighting>& jobs) const {
    std::vector<batch::Ticket> tickets(jobs.size());
    std::ranges::transform(jobs, tickets.begin(), &batch::Sighting::ticket);
    return batch::equal_shards(tickets, submission_.tasks);
  }

  std::vector<batch::Shard> shards_with_work(const batch::Ledger& ledger,
                                             const std::vector<batch::Sighting>& jobs) const {
    std::vector<batch::Shard> shards = all_shards(jobs);
    std::erase_if(shards, [&](const batch::Shard& shard) {
      return batch::is_up_to_date(*study_, folder_, ledger, shard);
    });
    return shards;
  }

  // The tasks would say this only in their logs.
  void tell_what_goes(const batch::Ledger& ledger, const std::vector<batch::Sighting>& jobs) const {
    report::write_message(batch::outdated_text(*study_, batch::take_survey(*study_, ledger, jobs)));
    batch::UnaskedOutputs unasked;
    for (const auto& [ticket, fingerprint] : jobs) {
      if (const auto earlier = ledger.find(study_->name(ticket.item), ticket.part)) {
        unasked.include(*earlier, study_->recipe().products);
      }
    }
    if (const std::string files = unasked.text(); !files.empty()) {
      report::write_message(fmt::format("warning: the tasks will remove {}\n", files));
    }
  }

  // False if nothing went into the queue.
  bool submit() {
    add_scheduler_options();
    const bool dry = arguments_.has("dry-run");
    if (!dry && slurm::any_in_queue(slurm::task_states(submission_.jobs))) {
      throw NoResult(fmt::format("job {} is still in the queue for {}; use --wait, or scancel it",
                                 submission_.jobs.front().number, folder_.root()));
    }
    const batch::Ledger ledger = folder_.read_ledger();
    const std::vector<batch::Sighting> jobs = batch::look_at_decks(*study_, ledger);
    choose_size(jobs.size());
    const std::vector<batch::Shard> shards = shards_with_work(ledger, jobs);
    if (shards.empty()) {
      report::write_message("nothing is missing, so nothing is submitted\n");
      if (!dry) merge_here();
      return false;
    }
    tell_what_goes(ledger, jobs);
    if (dry) {
      report::write_output(slurm::array_script(submission_, slurm::own_path(), folder_.root(), shards).text +
                           '\n' + slurm::merge_script(submission_, slurm::own_path(), folder_.root()).text);
      return false;
    }
    slurm::submit(submission_, folder_, shards);
    report::write_output(
        fmt::format("job {}: {} of {} for {}\njob {}: the summary\nlogs: {}\n", submission_.jobs[0].number,
                    shards.size(), batch::counted(submission_.tasks, "task"),
                    batch::counted(jobs.size(), study_->noun()), submission_.jobs[1].number, logs_text()));
    return true;
  }

  void merge_here() {
    batch::merge(*study_, folder_, batch::Journal(folder_, "merge"), wants_index(inner_), 1);
    report::make_folder(slurm::queue_folder(folder_));
    slurm::save_submission(submission_, folder_);
  }

  std::string endings_text(const std::vector<slurm::TaskState>& states, const batch::Ledger& ledger,
                           const std::vector<batch::Sighting>& jobs, bool merged) const {
    std::vector<std::size_t> unfinished;
    if (!merged) unfinished.push_back(0);
    for (const batch::Shard& shard : shards_with_work(ledger, jobs)) unfinished.push_back(shard.index);
    return slurm::endings_text(submission_, folder_, states, unfinished);
  }

  int report_status() const {
    const std::vector<slurm::TaskState> states = slurm::task_states(submission_.jobs);
    const bool queued = slurm::any_in_queue(states);
    const batch::Ledger ledger = folder_.read_ledger();
    const std::vector<batch::Sighting> jobs = batch::look_at_decks(*study_, ledger);
    const batch::Survey survey = batch::take_survey(*study_, ledger, jobs);
    const bool merged = fs::exists(folder_.path("summary.csv"));
    const bool outdated = !batch::outdated_text(*study_, survey).empty();

    std::string text =
        fmt::format("in the queue: {}\n{}\n", queue_text(states), survey.counts.text(study_->noun()));
    if (merged)
      text += fmt::format("summary: {}{}\n", folder_.path("summary.csv"), outdated ? " (out of date)" : "");
    if (!queued && (!merged || !survey.counts.all_settled())) {
      text += endings_text(states, ledger, jobs, merged);
      text += fmt::format("logs: {}\nto finish: rotordeck submit --resubmit --out {}\n", logs_text(),
                          slurm::shell_word(folder_.root()));
    }
    report::write_output(text);
    report::write_message(batch::cautions_text(*study_, survey));
    return std::max(report_survey(*study_, survey, true), !queued && merged ? 0 : 1);
  }

  std::string logs_text() const {
    return slurm::log_path(submission_, folder_, 0) ? slurm::queue_folder(folder_)
                                                    : "where sbatch's --output sends them";
  }

  const Arguments& arguments_;
  batch::Folder folder_;
  slurm::Submission submission_;
  Arguments inner_;  // of the batch or sweep
  std::unique_ptr<batch::Study> study_;
};

int run_submit(const Arguments& arguments) {
  refuse_lost_values(arguments);
  const auto out = arguments.text("out");
  if (!out) throw UsageError("submit needs --out DIR, on a file system that the nodes share");
  return Submitter(arguments, *out).run();
}

}  // namespace

Command submit_command() {
  // The options of both commands may stand anywhere on the line; their own help lists them.
  std::vector<Option> options = own_options();
  for (const Command& command : {batch_command(), sweep_command()}) {
    for (Option option : command.options) {
      option.help = {};
      if (!has_option(options, option.long_name())) options.push_back(option);
    }
  }
  return {"submit", "[batch|sweep ARGUMENTS...]",
          "Hands a batch or a sweep, with its own options, to Slurm as a job array.", options, run_submit};
}

}  // namespace rotordeck::cli
