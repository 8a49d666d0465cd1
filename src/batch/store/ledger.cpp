#include "batch/store/ledger.hpp"

#include <algorithm>

#include "batch/store/digest.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::size_t ledger_block_bytes = std::size_t{1} << 18;

std::uint64_t digest_of(const std::string& item, std::uint32_t part) {
  return Digest().add(item).add(part).value();
}

}  // namespace

std::size_t Ledger::add(File file) {
  files_.push_back(std::move(file));

  std::size_t count = 0;
  std::string pending;  // the bytes from `offset` on that are not yet a whole line
  std::uint64_t offset = 0;
  for (bool more = true; more;) {
    const std::string block = files_.back().read_at(offset + pending.size(), ledger_block_bytes);
    more = !block.empty();
    pending += block;
    std::size_t start = 0;
    for (std::size_t end = 0; (end = pending.find('\n', start)) != pending.npos; start = end + 1) {
      if (add_line(std::string_view(pending).substr(start, end - start), offset + start)) ++count;
    }
    pending.erase(0, start);
    offset += start;
  }
  if (count == 0) files_.pop_back();
  return count;
}

bool Ledger::add_line(std::string_view line, std::uint64_t offset) {
  const auto key = verified_key(line);
  if (!key) return false;
  Entry& entry = entries_[digest_of(key->item, key->part)];
  if (key->generation >= entry.generation) {
    entry = {offset, static_cast<std::uint32_t>(line.size()), static_cast<std::uint32_t>(files_.size() - 1),
             key->generation};
  }
  return true;
}

std::string Ledger::line_of(const Entry& entry) const {
  std::string line = files_[entry.file].read_at(entry.offset, entry.length);
  if (line.size() < entry.length) throw NoResult("the folder's records were cut short while they were read");
  return line;
}

std::optional<Record> Ledger::find(const std::string& item, std::uint32_t part) const {
  const auto found = entries_.find(digest_of(item, part));
  if (found == entries_.end()) return std::nullopt;
  auto record = decode(line_of(found->second));
  if (record && (record->key.item != item || record->key.part != part)) return std::nullopt;
  return record;
}

void Ledger::copy_to(StagedFile& file) const {
  std::vector<std::uint64_t> digests;
  digests.reserve(entries_.size());
  for (const auto& [digest, entry] : entries_) digests.push_back(digest);
  std::sort(digests.begin(), digests.end());
  for (const std::uint64_t digest : digests) {
    file.append(line_of(entries_.at(digest)));
    file.append("\n");
  }
}

}  // namespace rotordeck::batch
