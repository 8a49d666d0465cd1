// The forms in which a solution is handed over. Each throws NoResult rather than hold a NaN.
#pragma once

#include <string>

#include "engine/job.hpp"

namespace rotordeck {

std::string_view version();

std::string listing_of(const Job& job, const Solution& solution, Mode mode, report::Carriage carriage);

// {"program", "mode", "version", "notices", "results"}, and "title", "job", "warnings", "failure" if any.
Json json_of(const Job& job, const Solution& solution, Mode mode);

// JSON as text with a final newline; on one line if `indent` is negative.
std::string json_text(const Json& tree, int indent = 1);

// One self-contained page.
std::string page_of(const Job& job, const Solution& solution, Mode mode);

// The warnings, notices and failure, as they go to standard error.
std::string messages_of(const Job& job, const Solution& solution);

}  // namespace rotordeck
