#include "batch/store/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <random>

#include "formats/errors.hpp"
#include "report/files.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::size_t block_bytes = std::size_t{1} << 16;
constexpr mode_t anyone_within_umask = 0666;

std::string stage_prefix(std::string_view run) {
  return fmt::format(".rotordeck-{}.", run);
}

std::string stage_beside(const std::string& path, std::string_view run) {
  return fmt::format("{}{}{}.part", path.substr(0, path.rfind('/') + 1), stage_prefix(run), unique_token());
}

File create_stage(const std::string& stage, const std::string& path) {
  constexpr int flags = O_WRONLY | O_CREAT | O_EXCL;
  if (auto file = File::open_existing(stage, flags, path)) return std::move(*file);
  report::make_folder(path.substr(0, path.rfind('/')));
  return {stage, flags, path};
}

}  // namespace

void throw_system_error(std::string_view action, std::string_view path) {
  const char* cause = std::strerror(errno);
  throw NoResult(fmt::format("cannot {} {}: {}", action, path, cause));
}

File::File(const std::string& path, int flags, const std::string& name)
    : descriptor_(-1), name_(name.empty() ? path : name) {
  descriptor_ = ::open(path.c_str(), flags | O_CLOEXEC, anyone_within_umask);
  if (descriptor_ < 0) throw_system_error((flags & O_CREAT) != 0 ? "write" : "open", name_);
}

std::optional<File> File::open_existing(const std::string& path, int flags, const std::string& name) {
  const std::string& shown = name.empty() ? path : name;
  const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, anyone_within_umask);
  if (descriptor >= 0) return File(descriptor, shown);
  if (errno == ENOENT || errno == ENOTDIR) return std::nullopt;
  throw_system_error((flags & O_CREAT) != 0 ? "write" : "open", shown);
}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(name_, other.name_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throw_system_error("write", name_);
    if (written > 0) bytes.remove_prefix(written);
  }
}

std::string File::read_at(std::uint64_t offset, std::size_t length) const {
  std::string bytes(length, '\0');
  std::size_t filled = 0;
  while (filled < length) {
    const ssize_t got = ::pread(descriptor_, bytes.data() + filled, length - filled, offset + filled);
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) throw_system_error("read", name_);
    if (got == 0) break;
    filled += got;
  }
  bytes.resize(filled);
  return bytes;
}

File::Lock File::lock(int operation) const {
  while (::flock(descriptor_, operation) != 0) {
    if (errno == EWOULDBLOCK) return Lock::busy;
    if (errno != EINTR) return Lock::unsupported;
  }
  return Lock::held;
}

bool File::is_at(const std::string& path) const {
  struct stat opened {};
  struct stat named {};
  return ::fstat(descriptor_, &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

void File::sync() const {
  if (::fdatasync(descriptor_) != 0 && errno != EINVAL) throw_system_error("write", name_);
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) throw_system_error("write", name_);
}

std::optional<std::string> read_whole_file(const std::string& path) {
  const auto file = File::open_existing(path, O_RDONLY | O_NONBLOCK);
  if (!file) return std::nullopt;
  std::string bytes;
  for (std::size_t asked = 0; bytes.size() == asked; asked += block_bytes) {
    bytes += file->read_at(asked, block_bytes);
  }
  return bytes;
}

std::string unique_token() {
  // Forked workers share the seed, but not the process id.
  static const std::uint64_t seed = [] {
    std::random_device random;
    return std::uint64_t{random()} << 32 | random();
  }();
  static std::atomic<std::uint64_t> serial = 0;
  return fmt::format("{:016x}", seed + (static_cast<std::uint64_t>(::getpid()) << 40) + serial++);
}

StagedFile::StagedFile(std::string_view run, std::string path)
    : stage_(stage_beside(path, run)), path_(std::move(path)), file_(create_stage(stage_, path_)) {}

StagedFile::~StagedFile() {
  if (!committed_) ::unlink(stage_.c_str());
}

void StagedFile::append(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= block_bytes) flush();
}

void StagedFile::flush() {
  file_.write(buffer_);
  buffer_.clear();
}

void StagedFile::sync() {
  flush();
  file_.sync();
}

void StagedFile::commit() {
  flush();
  file_.close();
  if (std::rename(stage_.c_str(), path_.c_str()) != 0) throw_system_error("write", path_);
  committed_ = true;
}

void write_staged(std::string_view run, const std::string& path, std::string_view bytes) {
  StagedFile file(run, path);
  file.append(bytes);
  file.commit();
}

void remove_staged_files(std::string_view run, const std::string& folder) {
  const std::string prefix = stage_prefix(run);
  std::error_code harmless;  // what stays is hidden, and is never read
  for (std::filesystem::directory_iterator next(folder, harmless), end; next != end;
       next.increment(harmless)) {
    const std::string name = next->path().filename();
    if (name.starts_with(prefix) && name.ends_with(".part")) {
      ::unlink(next->path().c_str());
    } else if (!next->is_symlink(harmless) && next->is_directory(harmless)) {
      remove_staged_files(run, next->path());
    }
  }
}

}  // namespace rotordeck::batch
