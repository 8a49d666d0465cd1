// The few things that the store needs from POSIX: appending, locking, and writing in two steps.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace rotordeck::batch {

// Throws NoResult: "cannot ACTION PATH: the cause in errno".
[[noreturn]] void throw_system_error(std::string_view action, std::string_view path);

// An open file. Failures throw NoResult.
class File {
 public:
  enum class Lock { held, busy, unsupported };

  // `flags` are those of open(2). Messages call the file `name`, by default its path.
  File(const std::string& path, int flags, const std::string& name = {});
  // Nothing if there is no such file or, with O_CREAT, no such folder.
  static std::optional<File> open_existing(const std::string& path, int flags, const std::string& name = {});

  File(File&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}
  File& operator=(File&& other) noexcept;
  ~File();

  void write(std::string_view bytes) const;
  // Fewer bytes only at the end of the file.
  std::string read_at(std::uint64_t offset, std::size_t length) const;
  // flock(2). The lock lasts until the file is closed, which the death of its holder does too.
  Lock lock(int operation) const;
  // False once the file has been renamed, removed or replaced.
  bool is_at(const std::string& path) const;
  void sync() const;
  // A network file system may report a full disk only here.
  void close();

 private:
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  int descriptor_;
  std::string name_;
};

// Nothing if there is no such file.
std::optional<std::string> read_whole_file(const std::string& path);

// Sixteen digits that no other call gives, on this machine or another.
std::string unique_token();

// A file that appears at `path` whole, or not at all. Until then it grows under a hidden name in the same
// folder, since on Lustre a rename between folders locks the whole file system.
class StagedFile {
 public:
  // Makes the folders of `path` if need be. `run` names the writer, for remove_staged_files().
  StagedFile(std::string_view run, std::string path);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  void append(std::string_view bytes);
  // Waits until the disk has all that was appended.
  void sync();
  void commit();

 private:
  void flush();

  std::string stage_;
  std::string path_;
  File file_;
  std::string buffer_;
  bool committed_ = false;
};

void write_staged(std::string_view run, const std::string& path, std::string_view bytes);

// Removes what a killed run left half written, in `folder` and below it.
void remove_staged_files(std::string_view run, const std::string& folder);

}  // namespace rotordeck::batch
