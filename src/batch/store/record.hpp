// What became of one deck, and the line in which a batch folder keeps it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "program/program.hpp"

namespace rotordeck::batch {

// The numbers are stored, but for `superseded`, which a summary gives to the result of an older revision.
enum class Status : std::uint8_t { missing, ok, failed, invalid, timeout, crashed, unwritten, superseded };
inline constexpr std::array<std::string_view, 8> status_names = {
    "missing", "ok", "failed", "invalid", "timeout", "crashed", "unwritten", "superseded"};

// Its records name no version and no revision.
inline constexpr char first_version[] = "1.0.0";

// A run's danger is stored as a warning that starts so.
inline constexpr std::string_view danger_tag = "DANGER: ";

inline std::string_view to_string(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

// True if the same deck and options can only end the same way, so that a rerun would be wasted.
inline bool is_settled(Status status) {
  return status == Status::ok || status == Status::failed || status == Status::invalid;
}

// One cell of the summary.
struct Quantity {
  std::string key;    // of its column
  std::string group;  // the --result that gave it, or its headline's label; a sweep has a plot for each
  std::string unit;
  report::Cell value{};
};

struct Output {
  std::string suffix;  // follows the record's name: ".lst"
  std::uint64_t checksum = 0;
};

// A file that the deck includes.
struct Input {
  std::string path;
  std::uint64_t checksum = 0;
};

// Which deck a record is about, and how recent it is.
struct RecordKey {
  std::string item;              // the name of a file, a folder or a variant
  std::uint32_t part = 0;        // the job within a file of stacked jobs
  std::uint32_t generation = 0;  // one more than that of the record it replaces; no clock is trusted
};

struct Record {
  RecordKey key;
  std::uint32_t parts = 1;
  std::uint64_t recipe = 0;       // the digest of the options
  std::uint64_t fingerprint = 0;  // the digest of the deck
  std::vector<Output> outputs{};

  std::string name;  // of its outputs
  std::string deck{};
  std::string program{};
  Status status = Status::missing;
  std::string message;  // why it is not ok
  std::vector<std::string> warnings{};
  std::vector<Notice> notices{};
  std::vector<Quantity> quantities{};

  std::string version = first_version;  // of rotordeck
  std::uint32_t revision = 0;           // of its program and mode; see revisions.hpp
  std::vector<Input> inputs{};

  // A --result that this deck's solution lacks is stored as a warning, under a tag that is part of the
  // format.
  void add_absent_result(std::string_view result, std::string_view hint);
  const std::string* absent_result(std::string_view result) const;  // that warning, or null
};

// One line without its end: a checksum, then fields with tabs between them.
std::string encode(const Record& record);
// Nothing if the line is torn or damaged.
std::optional<RecordKey> verified_key(std::string_view line);
// Takes a line that verified_key() has passed. Nothing if its fields are not those of a record.
std::optional<Record> decode(std::string_view line);

}  // namespace rotordeck::batch
