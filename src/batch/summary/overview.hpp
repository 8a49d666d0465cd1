// The summary as people read it: on a page, and at the terminal.
#pragma once

#include <string>
#include <vector>

#include "batch/summary/survey.hpp"

namespace rotordeck::batch {

std::string index_page(const Study& study, const Survey& survey, const std::vector<report::Figure>& plots);

// A sweep's fields and results; turned on its side if it has many results and few variants.
std::string sweep_table_text(const Study& study, const Survey& survey);

// Lines that say why stored results do not count; empty if all do.
std::string outdated_text(const Study& study, const Survey& survey);

// Lines that count the notices, warnings and dangers, which would flood a log if each were told.
std::string cautions_text(const Study& study, const Survey& survey);

// With blanks between them.
std::string notice_ids(const Record& record);
std::string first_line(const std::string& text);

}  // namespace rotordeck::batch
