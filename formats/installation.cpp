#include "formats/installation.hpp"

namespace rotordeck::formats {

std::optional<std::filesystem::path> tarball_folder() {
  // To the kernel, the running program is then the tarball's loader (packaging/launcher.c).
  std::error_code no_proc;
  const std::filesystem::path running = std::filesystem::read_symlink("/proc/self/exe", no_proc);
  if (!running.filename().string().starts_with("rotordeck-ld.so")) return std::nullopt;
  return running.parent_path().parent_path();
}

std::filesystem::path program_file() {
  const std::optional<std::filesystem::path> tarball = tarball_folder();
  return tarball ? *tarball / "bin/rotordeck" : std::filesystem::read_symlink("/proc/self/exe");
}

}  // namespace rotordeck::formats
