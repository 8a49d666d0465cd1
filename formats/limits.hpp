// What a deck may ask of the readers (docs/decks.md). Each is far above real use and keeps a refusal quick.
#pragma once

#include <cstddef>

namespace rotordeck::formats::limits {

inline constexpr std::size_t file_bytes = std::size_t{32} << 20;
inline constexpr std::size_t line_length = 100'000;
inline constexpr std::size_t lines = 1'000'000;
inline constexpr std::size_t values = 1'000'000;  // in one deck
inline constexpr int count = 200'000;             // of one list
inline constexpr int repeat = 1'000'000;          // the r of r*value
inline constexpr std::size_t jobs = 10'000;       // stacked in one file
inline constexpr int json_depth = 32;
inline constexpr std::size_t faults = 50;  // reported in one pass

}  // namespace rotordeck::formats::limits
