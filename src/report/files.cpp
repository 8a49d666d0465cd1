#include "report/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "formats/errors.hpp"

namespace rotordeck::report {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view path, int error) {
  throw NoResult(fmt::format("cannot write {}: {}", path, std::generic_category().message(error)));
}

// 0, or the errno.
int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

// A network file system may report a full disk only on closing.
int write_and_close(int descriptor, std::string_view bytes) {
  const int error = write_all(descriptor, bytes);
  return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

// Hosts that share a folder can have equal process ids, so the name is claimed exclusively.
int create_beside(const fs::path& target, std::string& name) {
  static std::atomic<unsigned> serial = 0;
  while (true) {
    name = target.parent_path() / fmt::format(".rotordeck-{}-{}.part", ::getpid(), serial++);
    const int descriptor = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST) return descriptor;
  }
}

}  // namespace

void write_file(const std::string& path, std::string_view bytes) {
  if (path == "-" || path == "/dev/stdout") return write_output(bytes);
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (const int error = descriptor < 0 ? errno : write_and_close(descriptor, bytes)) fail(path, error);
    return;
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) fail(path, errno);

  std::error_code unresolved;
  fs::path target = exists ? fs::canonical(path, unresolved) : fs::path(path);  // a link stays a link
  if (unresolved) target = path;
  std::string scratch;
  const int descriptor = create_beside(target, scratch);
  if (descriptor < 0) fail(path, errno);
  if (exists) ::fchmod(descriptor, old.st_mode & 0777);
  int error = write_and_close(descriptor, bytes);
  if (error == 0 && ::rename(scratch.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) {
    ::unlink(scratch.c_str());
    fail(path, error);
  }
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw NoResult(fmt::format("cannot make the folder {}: {}", path, error.message()));
}

void write_output(std::string_view text) {
  if (const int error = write_all(STDOUT_FILENO, text)) fail("standard output", error);
}

void write_message(std::string_view text) {
  write_all(STDERR_FILENO, text);
}

}  // namespace rotordeck::report
