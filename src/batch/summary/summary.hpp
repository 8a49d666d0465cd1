// The one summary of a study: summary.csv, summary.jsonl, a sweep's plots, and index.html.
#pragma once

#include <string>

#include "batch/summary/survey.hpp"

namespace rotordeck::batch {

// Gathers the records of all runs, writes the summary and tidies the folder. The decks in `seen` need not be
// read again. Throws NoResult.
Survey merge(Study& study, const Folder& folder, const Journal& journal, bool with_index, unsigned threads,
             const std::vector<Sighting>& seen = {});

}  // namespace rotordeck::batch
