#include "batch/run/shard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/text/strings.hpp"

namespace rotordeck::batch {
namespace {

// The numbers on either side of `mark`; 0 for what is none.
std::pair<std::uint32_t, std::uint32_t> number_pair(std::string_view text, char mark) {
  const auto number = [](std::string_view digits) {
    std::uint32_t value = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
  };
  const std::size_t at = text.find(mark);
  return {number(text.substr(0, at)), at == text.npos ? 0 : number(text.substr(at + 1))};
}

std::optional<JobRange> parse_range(std::string_view text) {
  const std::size_t dash = text.find('-');
  const auto [file, job] = number_pair(text.substr(0, dash), '.');
  if (dash == text.npos || file == 0 || job == 0) return std::nullopt;
  const Ticket from{file - 1, job - 1};
  if (dash + 1 == text.size()) return JobRange{.from = from};
  const auto [end_file, end_job] = number_pair(text.substr(dash + 1), '.');
  const Ticket to{end_file - 1, end_job - 1};
  if (end_file == 0 || end_job == 0 || to < from) return std::nullopt;
  return JobRange{.from = from, .to = to};
}

}  // namespace

std::string JobRange::text() const {
  const auto spelt = [](Ticket ticket) { return fmt::format("{}.{}", ticket.item + 1, ticket.part + 1); };
  return fmt::format("{}-{}", spelt(from), to ? spelt(*to) : "");
}

Shard Shard::parse(std::string_view text) {
  const std::size_t colon = text.find(':');
  const auto [index, count] = number_pair(text.substr(0, colon), '/');
  if (index < 1 || index > count) {
    throw UsageError(fmt::format("--shard {}: expected I/N with I from 1 to N, such as 2/8", text));
  }
  if (colon == text.npos) return {.index = index, .count = count};
  const auto range = parse_range(text.substr(colon + 1));
  if (!range)
    throw UsageError(fmt::format("--shard {}: expected a range of jobs, such as 2/8:1.501-2.1", text));
  return {.index = index, .count = count, .range = range};
}

std::vector<Portion> Shard::portions(std::size_t items) const {
  std::vector<Portion> all;
  if (range) {
    const Ticket to = range->to.value_or(Ticket{.item = items});
    for (Ticket next = range->from; next.item < items && next < to; next = {.item = next.item + 1}) {
      Portion& portion = all.emplace_back(Portion{.item = next.item, .first = next.part});
      if (next.item == to.item) portion.end = to.part;
    }
  } else if (items > 0 && items < count) {
    const std::size_t item = (index - 1) % items;
    all.push_back({.item = item,
                   .first = static_cast<std::uint32_t>((index - 1) / items),
                   .step = static_cast<std::uint32_t>((count - item + items - 1) / items)});
  } else {
    for (std::size_t item = index - 1; item < items; item += count) all.push_back({.item = item});
  }
  return all;
}

std::string Shard::name() const {
  return fmt::format("shard-{}-of-{}", index, count);
}

std::vector<Shard> equal_shards(std::span<const Ticket> jobs, std::size_t count) {
  const bool stacked = std::any_of(jobs.begin(), jobs.end(), [](Ticket job) { return job.part > 0; });
  std::vector<Shard> shards;
  shards.reserve(count);
  const auto start = [&](std::size_t i) { return jobs[i * jobs.size() / count]; };
  for (std::size_t i = 0; i < count; ++i) {
    Shard& shard = shards.emplace_back(Shard{.index = i + 1, .count = count});
    if (!stacked) continue;
    shard.range =
        JobRange{.from = start(i), .to = i + 1 < count ? std::optional(start(i + 1)) : std::nullopt};
  }
  return shards;
}

}  // namespace rotordeck::batch
