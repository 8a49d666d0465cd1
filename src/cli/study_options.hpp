// The options that `batch` and `sweep` have in common, and the run that they describe.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "batch/summary/survey.hpp"
#include "cli/command.hpp"

namespace rotordeck::cli {

// `own`, then the common ones, then those of `run`.
std::vector<Option> study_options(const std::vector<Option>& own);

// These throw UsageError.
batch::Recipe recipe_from(const Arguments& arguments);
batch::RunOptions run_options_from(const Arguments& arguments);
std::optional<std::size_t> count_option(const Arguments& arguments, std::string_view name,
                                        std::size_t highest);

bool wants_index(const Arguments& arguments);

struct StudyEnd {
  int status = 0;                       // the command's
  std::optional<batch::Survey> survey;  // if the summary was written
};

// Runs the shard, merges, and says on standard error how it went. Throws Interrupted or NoResult.
StudyEnd run_study(batch::Study& study, const batch::Folder& folder, const Arguments& arguments);

// Tells of the whole study on standard error, and returns the exit status that it stands for.
int report_survey(const batch::Study& study, const batch::Survey& survey, bool quiet);

// If a signal stops `command`, ends the process by that signal once all is tidied up: a shell loop or a
// scheduler has to see that it was stopped.
int stoppable(const std::function<int()>& command);

}  // namespace rotordeck::cli
