// Where the running program is installed.
#pragma once

#include <filesystem>
#include <optional>

namespace rotordeck::formats {

// The top of the unpacked tarball, if the program runs from one.
std::optional<std::filesystem::path> tarball_folder();

// The file that starts this program again. In a tarball that is the launcher, and not /proc/self/exe.
std::filesystem::path program_file();

}  // namespace rotordeck::formats
