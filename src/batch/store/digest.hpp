// Checksums that tell whether a deck or an output has changed.
#pragma once

#include <cstdint>
#include <string_view>

namespace rotordeck::batch {

// CRC-64/XZ. Batch folders store these values, so the polynomial is part of their format.
std::uint64_t checksum(std::string_view bytes);

// The checksum of a sequence of pieces, which also depends on where one piece ends and the next begins.
class Digest {
 public:
  Digest& add(std::string_view piece);
  Digest& add(std::uint64_t number);
  std::uint64_t value() const { return remainder_; }

 private:
  std::uint64_t remainder_ = ~0ULL;
};

}  // namespace rotordeck::batch
