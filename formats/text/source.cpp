#include "formats/text/source.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "formats/limits.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/job_control.hpp"
#include "formats/text/read_watch.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::string_view standard_input = "<stdin>";

thread_local const ReadWatch::Observer* read_observer = nullptr;

// A name with no version is the file as it is now.
long version_of(const std::string& name) {
  const std::size_t mark = name.find(';');
  return mark == std::string::npos ? LONG_MAX : std::strtol(name.c_str() + mark + 1, nullptr, 10);
}

// As VMS would, takes the highest version.
std::optional<std::string> find_in_folder(const std::string& folder, std::string_view name) {
  const std::string key = file_key(name);
  std::vector<std::string> found;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    std::string file = entry.path().filename();
    if (file_key(file) == key) found.push_back(std::move(file));
  }
  if (error) throw DeckError(place_named(folder), "cannot read the folder: " + error.message());
  if (found.empty()) return std::nullopt;
  const auto rank = [&](const std::string& file) { return std::pair(version_of(file), file); };
  std::sort(found.begin(), found.end(), [&](const auto& a, const auto& b) { return rank(a) > rank(b); });
  if (found.size() > 1 && version_of(found[0]) == version_of(found[1])) {
    throw DeckError(place_named(folder), fmt::format("both {} and {} could be {}", found[1], found[0], name),
                    "keep only one of them in the folder");
  }
  return std::filesystem::path(folder) / found.front();
}

Source folder_source(const std::string& folder, const SourceOptions& options) {
  Source source{.path = folder};
  source.named_file = [folder, options](std::string_view name) -> std::optional<Lines> {
    const std::optional<std::string> path = find_in_folder(folder, name);
    if (!path) return std::nullopt;
    std::vector<Source> jobs = jobs_from_bytes(read_bytes(*path), *path, options);
    if (jobs.size() > 1 || !jobs.front().text) {
      throw DeckError(place_named(*path), "a file in a deck's folder cannot stack jobs or files");
    }
    return std::move(jobs.front().text);
  };
  return source;
}

}  // namespace

ReadWatch::ReadWatch(Observer observer)
    : observer_(std::move(observer)), outer_(std::exchange(read_observer, &observer_)) {}

ReadWatch::~ReadWatch() {
  read_observer = outer_;
}

std::string read_bytes(const std::string& path) {
  const bool piped = path == "-";
  const int descriptor = piped ? STDIN_FILENO : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  int error = descriptor < 0 ? errno : 0;
  std::string bytes;
  std::array<char, 16384> buffer;
  while (error == 0 && bytes.size() <= limits::file_bytes) {
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count == 0) break;
    if (count > 0) bytes.append(buffer.data(), static_cast<std::size_t>(count));
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (!piped && descriptor >= 0) ::close(descriptor);
  if (error == 0 && bytes.size() <= limits::file_bytes) {
    if (read_observer != nullptr) (*read_observer)(path, bytes);
    return bytes;
  }
  throw DeckError(
      place_named(piped ? std::string(standard_input) : path),
      error != 0 ? "cannot read it: " + std::generic_category().message(error)
                 : fmt::format("is larger than the limit of {} MiB for a deck", limits::file_bytes >> 20));
}

std::vector<Source> load_jobs(const std::string& path, const SourceOptions& options) {
  struct stat status {};
  if (path != "-" && ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode)) {
    return {folder_source(path, options)};
  }
  return jobs_from_bytes(read_bytes(path), path == "-" ? std::string(standard_input) : path, options);
}

std::vector<Source> jobs_from_bytes(std::string_view bytes, const std::string& name,
                                    const SourceOptions& options) {
  std::vector<Diagnostic> warnings;
  Lines lines = decode_lines(bytes, name, options.encoding, warnings);
  std::vector<Source> sources;
  if (is_json(lines)) {
    sources.push_back({.path = name, .text = std::move(lines), .warnings = std::move(warnings)});
    return sources;
  }
  for (StackedJob& job : split_jobs(lines, options.strict)) {
    Source& source = sources.emplace_back(Source{name, job.name, job.program});
    source.warnings = warnings;
    if (job.files.empty()) {
      source.text = std::move(job.lines);
      continue;
    }
    source.preamble = std::move(job.lines);
    source.named_file = [files = std::move(job.files)](std::string_view wanted) -> std::optional<Lines> {
      for (const NamedLines& file : files) {
        if (file_key(file.name) == file_key(wanted)) return file.lines;
      }
      return std::nullopt;
    };
  }
  return sources;
}

std::string bundle(const std::vector<TextFile>& files) {
  if (files.size() == 1) return files.front().text;
  std::string text;
  for (const TextFile& file : files) text += "*FILE " + file.name + '\n' + file.text;
  return text;
}

}  // namespace rotordeck::formats
