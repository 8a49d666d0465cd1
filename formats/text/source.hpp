// The text of one job: a single file, or the named files that the original program opened.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/errors.hpp"

namespace rotordeck::formats {

using Lines = std::vector<LinePtr>;

// A file to be written, under its bare name.
struct TextFile {
  std::string name;
  std::string text;
};

// Someone answering a program's questions.
struct Terminal {
  std::function<std::optional<std::string>(std::string_view prompt)> ask;  // nothing: end of input
  std::function<void(std::string_view text)> say;
};

struct Source {
  std::string path;       // as the user gave it
  std::string job{};      // the name of this job, if the file stacks several
  std::string program{};  // from the *JOB card, if any
  // The one file, decoded and free of job-control cards; nothing if the deck is a set of named files.
  std::optional<Lines> text{};
  // Finds a named file in any letter case, with or without a VAX version. May be empty.
  std::function<std::optional<Lines>(std::string_view name)> named_file{};
  Lines preamble{};  // what stood before the first *FILE card: a title, remarks
  std::optional<Terminal> terminal{};
  std::vector<Diagnostic> warnings{};
};

struct SourceOptions {
  std::string encoding;  // an iconv name; empty: detect
  bool strict = false;   // leave job-control cards in
};

// All of a file or of standard input ("-"), up to the limit for a deck. Throws DeckError.
std::string read_bytes(const std::string& path);

// The jobs in a file, a folder or standard input ("-"). Never empty. Throws DeckError.
std::vector<Source> load_jobs(const std::string& path, const SourceOptions& options = {});

// The same for bytes in memory, which messages call `name`.
std::vector<Source> jobs_from_bytes(std::string_view bytes, const std::string& name,
                                    const SourceOptions& options = {});

// Several named files as one text, with the *FILE cards that load_jobs() reads.
std::string bundle(const std::vector<TextFile>& files);

}  // namespace rotordeck::formats
