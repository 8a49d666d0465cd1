// Compiles {fmt} 8 to 10 once into the program. Debian ships only a shared library, and loading that (and the
// shared C++ runtime that it needs) would take longer than a whole SHAFT1 run.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

// Every call of fmt::format ends in fmt::vformat, and of fmt::print in fmt::vprint. Taking their addresses
// keeps them in this object file.
namespace rotordeck {
std::string (*format_entry)(fmt::string_view, fmt::format_args) = &fmt::vformat;
void (*print_entry)(fmt::string_view, fmt::format_args) = &fmt::vprint;
void (*print_to_file_entry)(std::FILE*, fmt::string_view, fmt::format_args) = &fmt::vprint;
}  // namespace rotordeck
