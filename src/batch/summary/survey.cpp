#include "batch/summary/survey.hpp"

#include <algorithm>

#include "batch/run/attempt.hpp"

namespace rotordeck::batch {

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
  const std::vector<std::string>& results = study.recipe().results;
  std::vector<std::string> first_complaints(results.size());
  std::vector<bool> found(results.size());  // in at least one deck
  for_each_row(study, ledger, [&](const Row& row) {
    const Record& record = row.record;
    survey.counts.add(record.status);
    survey.columns.include(record);
    for (auto notice = record.notices.begin(); notice != record.notices.end(); ++notice) {
      const auto same = [&](const Notice& other) { return other.id == notice->id; };
      if (std::none_of(record.notices.begin(), notice, same)) ++survey.notices[notice->id];
    }
    if (!record.warnings.empty()) ++survey.with_warnings;
    for (std::size_t i = 0; i < results.size() && record.status == Status::ok; ++i) {
      const std::string* complaint = found[i] ? nullptr : record.absent_result(results[i]);
      found[i] = complaint == nullptr;
      if (!found[i] && first_complaints[i].empty()) first_complaints[i] = *complaint;
    }
    if (survey.first_rows.size() < Survey::most_rows) survey.first_rows.push_back(row);
    if (record.status != Status::ok && survey.first_faults.size() < Survey::most_rows) {
      survey.first_faults.push_back(row);
    }
  });
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (!found[i] && !first_complaints[i].empty()) survey.unknown_results.push_back(first_complaints[i]);
  }
  return survey;
}

report::Cell cell_from(const std::string& text) {
  if (const auto number = parse_number(text)) return *number;
  return text.empty() ? report::Cell() : report::Cell(text);
}

}  // namespace rotordeck::batch
