// The rows of a summary: the folder's records, held against the decks as they stand now.
#pragma once

#include <functional>
#include <vector>

#include "batch/run/runner.hpp"

namespace rotordeck::batch {

// Why a row is `missing` although the folder has a record of it.
enum class Outdated : std::uint8_t { no, deck_changed, other_options };

struct Row {
  std::size_t item = 0;
  Record record;
  Outdated outdated = Outdated::no;
};

// Every job of the study, in order. Opens each item but those in `known`, which a run has just seen.
std::vector<Sighting> look_at_decks(Study& study, const Ledger& ledger,
                                    const std::vector<Sighting>& known = {});

// A job with no record of this deck and recipe comes as `missing`. One whose results have since been
// corrected comes as `superseded`, with its figures.
void for_each_row(const Study& study, const Ledger& ledger, const std::vector<Sighting>& jobs,
                  const std::function<void(const Row&)>& visit);

}  // namespace rotordeck::batch
