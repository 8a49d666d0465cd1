#include "batch/summary/survey.hpp"

#include <algorithm>

namespace rotordeck::batch {
namespace {

void add_remark(const Record& record, bool danger, Remarks& remarks) {
  const auto found = std::ranges::find_if(
      record.warnings, [&](const std::string& warning) { return warning.starts_with(danger_tag) == danger; });
  if (found == record.warnings.end()) return;
  if (++remarks.count <= Survey::most_rows) {
    remarks.first.push_back({record.name, found->substr(danger ? danger_tag.size() : 0)});
  }
}

}  // namespace

std::string QuantityColumns::identity(const std::string& key, const std::string& unit) const {
  return split_ == Split::by_key ? key : key + '\t' + unit;
}

void QuantityColumns::include(const Record& record) {
  for (const Quantity& quantity : record.quantities) {
    if (const auto place = places_.find(identity(quantity.key, quantity.unit)); place != places_.end()) {
      if (std::string& unit = columns_[place->second].unit; unit.empty()) unit = quantity.unit;
      continue;
    }
    const auto kin = std::find_if(columns_.rbegin(), columns_.rend(),
                                  [&](const Column& column) { return column.group == quantity.group; });
    const auto added = columns_.insert(kin == columns_.rend() ? columns_.end() : kin.base(),
                                       {quantity.key, quantity.group, quantity.unit});
    for (auto moved = added; moved != columns_.end(); ++moved) {
      places_[identity(moved->key, moved->unit)] = moved - columns_.begin();
    }
  }
}

std::vector<report::Cell> QuantityColumns::cells(const Record& record) const {
  std::vector<report::Cell> row(columns_.size());
  for (const Quantity& quantity : record.quantities) {
    if (const auto place = places_.find(identity(quantity.key, quantity.unit)); place != places_.end())
      row[place->second] = quantity.value;
  }
  return row;
}

std::vector<report::Cell> QuantityColumns::unit_cells(const Record& record) const {
  std::vector<report::Cell> row;
  for (const Column& column : columns_) {
    if (column.unit.empty()) continue;
    const auto own = std::ranges::find(record.quantities, column.key, &Quantity::key);
    row.push_back(own == record.quantities.end() || own->unit.empty() ? report::Cell()
                                                                      : report::Cell(own->unit));
  }
  return row;
}

Survey take_survey(const Study& study, const Ledger& ledger, const std::vector<Sighting>& jobs) {
  Survey survey;
  const bool is_sweep = !study.fields().empty();
  const std::vector<std::string>& results = study.recipe().results;
  std::vector<std::string> first_complaints(results.size());
  std::vector<bool> found(results.size());  // in at least one deck
  for_each_row(study, ledger, jobs, [&](const Row& row) {
    const Record& record = row.record;
    survey.counts.add(record.status);
    survey.columns.include(record);
    if (is_sweep) survey.plotted.include(record);
    if (row.outdated == Outdated::deck_changed) ++survey.decks_changed;
    if (row.outdated == Outdated::other_options) ++survey.with_other_options;
    if (record.status == Status::superseded) ++survey.corrections[record.message];
    for (auto notice = record.notices.begin(); notice != record.notices.end(); ++notice) {
      const auto same = [&](const Notice& other) { return other.id == notice->id; };
      if (std::none_of(record.notices.begin(), notice, same)) ++survey.notices[notice->id];
    }
    add_remark(record, false, survey.warnings);
    add_remark(record, true, survey.dangers);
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
