// The newest record of each deck. Only their places are held in memory, some 60 bytes a deck.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "batch/store/file.hpp"
#include "batch/store/record.hpp"

namespace rotordeck::batch {

class Ledger {
 public:
  // Takes in a file of records, and keeps it open. Torn lines are passed over. Returns the number of sound
  // ones. Like find(), throws NoResult if the file cannot be read.
  std::size_t add(File file);

  std::optional<Record> find(const std::string& item, std::uint32_t part) const;

  // Every record, in an order that does not depend on how they were made.
  void copy_to(StagedFile& file) const;

 private:
  struct Entry {
    std::uint64_t offset = 0;
    std::uint32_t length = 0;
    std::uint32_t file = 0;
    std::uint32_t generation = 0;
  };

  bool add_line(std::string_view line, std::uint64_t offset);
  std::string line_of(const Entry& entry) const;

  std::vector<File> files_;
  std::unordered_map<std::uint64_t, Entry> entries_;  // by the digest of item and part
};

}  // namespace rotordeck::batch
