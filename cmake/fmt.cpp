// Compiles {fmt} once into the program. Debian ships only a shared library, and loading that (and the
// shared C++ runtime that it needs) would take longer than a whole SHAFT1 run.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

// Every call of fmt::format ends in fmt::vformat. Taking its address keeps it in this object file.
namespace rotordeck {
std::string (*format_entry)(fmt::string_view, fmt::format_args) = &fmt::vformat;
}  // namespace rotordeck
