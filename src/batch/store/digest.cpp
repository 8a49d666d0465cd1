#include "batch/store/digest.hpp"

#include <boost/crc.hpp>
#include <string>

namespace rotordeck::batch {
namespace {

using Crc = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true>;

}  // namespace

std::uint64_t checksum(std::string_view bytes) {
  Crc crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

Digest& Digest::add(std::string_view piece) {
  const std::string length = std::to_string(piece.size()) + ':';
  Crc crc(remainder_);
  crc.process_bytes(length.data(), length.size());
  crc.process_bytes(piece.data(), piece.size());
  remainder_ = crc.get_interim_remainder();
  return *this;
}

Digest& Digest::add(std::uint64_t number) {
  return add(std::to_string(number));
}

}  // namespace rotordeck::batch
