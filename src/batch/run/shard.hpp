// How the jobs of a study are shared out. Every job belongs to one shard, and no shard has to open the
// files of another to know its own.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batch/study/study.hpp"

namespace rotordeck::batch {

// Every `step`th job of one item, from `first` up to but not including `end`, as far as it has any.
struct Portion {
  std::size_t item = 0;
  std::uint32_t first = 0;
  std::uint32_t step = 1;
  std::uint32_t end = std::numeric_limits<std::uint32_t>::max();

  bool is_whole() const { return first == 0 && step == 1 && end == Portion().end; }
  // Its number of jobs, if the item has `parts`.
  std::uint32_t size(std::uint32_t parts) const {
    return first < std::min(parts, end) ? (std::min(parts, end) - first - 1) / step + 1 : 0;
  }
  Ticket ticket(std::uint32_t job) const { return {item, first + job * step}; }
};

// The jobs from `from` up to but not including `to`.
struct JobRange {
  Ticket from{};
  std::optional<Ticket> to{};  // nothing: to the end

  // "3.1-3.501" or "3.501-", with files and their jobs counted from 1.
  std::string text() const;
};

// Every `count`th item from the `index`th on: neighbours, which tend to cost alike, go to different shards.
// Where there are more shards than items, several deal out the jobs of one item.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
  std::optional<JobRange> range{};  // in place of that rule

  // From "I/N" or "I/N:RANGE". Throws UsageError.
  static Shard parse(std::string_view text);

  std::vector<Portion> portions(std::size_t items) const;
  std::string name() const;
};

// So many shards of equal size, for a study with these jobs, in order. They have ranges if any are stacked.
std::vector<Shard> equal_shards(std::span<const Ticket> jobs, std::size_t count);

}  // namespace rotordeck::batch
