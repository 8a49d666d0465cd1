#include "batch/summary/survey.hpp"

#include <algorithm>

#include "batch/run/attempt.hpp"
#include "batch/run/quantities.hpp"

namespace rotordeck::batch {
namespace {

// Follows one chosen result through the rows. In a mixed batch most decks lack it, and that is no fault.
class ResultWatch {
 public:
  explicit ResultWatch(const std::string& result) : prefix_(absent_result_prefix(result)) {}

  void see(const Record& record) {
    if (found_ || record.status != Status::ok) return;
    const auto warning = std::find_if(record.warnings.begin(), record.warnings.end(),
                                      [&](const std::string& text) { return text.starts_with(prefix_); });
    found_ = warning == record.warnings.end();
    if (!found_ && complaint_.empty()) complaint_ = *warning;
  }
  std::string complaint() const { return found_ ? std::string() : complaint_; }

 private:
  std::string prefix_;
  std::string complaint_;
  bool found_ = false;
};

}  // namespace

void for_each_row(const Study& study, const Ledger& ledger, const std::function<void(const Row&)>& visit) {
  for (std::size_t item = 0; item < study.size(); ++item) {
    const std::string name = study.name(item);
    const std::string deck = study.deck(item);
    for (std::uint32_t part = 0, parts = 1; part < parts; ++part) {
      std::optional<Record> record = ledger.find(name, part);
      if (!record || record->recipe != study.digest() || record->deck != deck) {
        record = blank_record(study, {item, part});
      }
      if (part == 0) parts = record->parts;
      visit({item, std::move(*record)});
    }
  }
}

void QuantityColumns::include(const Record& record) {
  for (const Quantity& quantity : record.quantities) {
    if (places_.contains(quantity.key)) continue;
    const auto kin = std::find_if(columns_.rbegin(), columns_.rend(),
                                  [&](const Column& column) { return column.group == quantity.group; });
    const auto added = columns_.insert(kin == columns_.rend() ? columns_.end() : kin.base(),
                                       {quantity.key, quantity.group, quantity.unit});
    for (auto moved = added; moved != columns_.end(); ++moved) places_[moved->key] = moved - columns_.begin();
  }
}

std::vector<report::Cell> QuantityColumns::cells(const Record& record) const {
  std::vector<report::Cell> row(columns_.size());
  for (const Quantity& quantity : record.quantities) {
    if (const auto place = places_.find(quantity.key); place != places_.end())
      row[place->second] = quantity.value;
  }
  return row;
}

Survey take_survey(const Study& study, const Ledger& ledger) {
  Survey survey;
  std::vector<ResultWatch> watches(study.recipe().results.begin(), study.recipe().results.end());
  for_each_row(study, ledger, [&](const Row& row) {
    const Record& record = row.record;
    survey.counts.add(record.status);
    survey.columns.include(record);
    for (auto notice = record.notices.begin(); notice != record.notices.end(); ++notice) {
      const auto same = [&](const Notice& other) { return other.id == notice->id; };
      if (std::none_of(record.notices.begin(), notice, same)) ++survey.notices[notice->id];
    }
    if (!record.warnings.empty()) ++survey.with_warnings;
    for (ResultWatch& watch : watches) watch.see(record);
    if (survey.first_rows.size() < Survey::most_rows) survey.first_rows.push_back(row);
    if (record.status != Status::ok && survey.first_faults.size() < Survey::most_rows) {
      survey.first_faults.push_back(row);
    }
  });
  for (const ResultWatch& watch : watches) {
    if (!watch.complaint().empty()) survey.unknown_results.push_back(watch.complaint());
  }
  return survey;
}

report::Cell cell_from(const std::string& text) {
  if (const auto number = parse_number(text)) return *number;
  return text.empty() ? report::Cell() : report::Cell(text);
}

}  // namespace rotordeck::batch
