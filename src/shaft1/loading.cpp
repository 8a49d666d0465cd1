#include "shaft1/loading.hpp"

#include <cmath>
#include <utility>

namespace rotordeck::shaft1 {
namespace {

using Cause = double ByCause::*;

bool forms_lump(const Row& row, const Row& next, Cause cause) {
  return row.distributed.*cause != 0 && next.x != row.x;
}

// Before it inserted lump k, the original repeated the test that had formed it, but on row k of the growing
// list. `so_far` ends with the lump's own row, which is never before row k, and `next` follows it.
bool survives_misplaced_test(std::size_t k, const std::vector<Row>& so_far, const Row& next, Cause cause) {
  return forms_lump(so_far[k], k + 1 < so_far.size() ? so_far[k + 1] : next, cause);
}

void lump_one_cause(LumpedLoading& loading, Cause cause, Lumps lumps) {
  const std::vector<Row> before = std::exchange(loading.rows, {});
  std::vector<Row>& rows = loading.rows;
  rows.reserve(2 * before.size());
  std::size_t formed = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Row& row = before[i];
    rows.push_back(row);
    if (i + 1 == before.size() || !forms_lump(row, before[i + 1], cause)) continue;

    const double length = before[i + 1].x - row.x;
    const double load = row.distributed.*cause * length;
    if (survives_misplaced_test(formed++, rows, before[i + 1], cause) || lumps == Lumps::all_kept) {
      rows.push_back({.x = row.x + length / 2,
                      .kind = RowKind::lump,
                      .section = row.section,
                      .torque = row.torque,
                      .distributed = row.distributed});
      rows.back().point.*cause = load;
    } else {
      ++loading.lost.lumps;
      loading.lost.load.*cause += std::abs(load);
    }
  }
  loading.lost.of_lumps += formed;
}

}  // namespace

std::vector<Row> loading_at_cards(const Shaft& shaft, const Constants& constants) {
  std::vector<Row> rows = shaft.rows;
  for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
    rows[i].distributed.weight += constants.weight_per_length(shaft.sections[rows[i].section].card_diameter);
  }
  return rows;
}

std::vector<Row> historical_loading(const Shaft& shaft) {
  std::vector<Row> rows = loading_at_cards(shaft, historical_constants);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const bool at_fillet = rows[rows[i].kind == RowKind::right ? i - 1 : i].radius > 0;
    if (at_fillet || rows[i].kind == RowKind::left) rows[i].factor = 1;
  }
  return rows;
}

LumpedLoading lump(std::vector<Row> rows, Lumps lumps) {
  LumpedLoading loading{std::move(rows)};
  for (const Cause cause : {&ByCause::weight, &ByCause::vertical, &ByCause::horizontal}) {
    lump_one_cause(loading, cause, lumps);
  }
  for (Row& row : loading.rows) row.distributed = {};
  return loading;
}

}  // namespace rotordeck::shaft1
