// Writing that cannot leave half a result.
#pragma once

#include <string>
#include <string_view>

namespace rotordeck::report {

// Writes beside `path` and renames, so that the file is whole or as it was. "-" is standard output; a
// device or a pipe is written directly. Throws NoResult with the path and the cause.
void write_file(const std::string& path, std::string_view bytes);

// With its parents. Throws NoResult.
void make_folder(const std::string& path);

// Throws NoResult.
void write_output(std::string_view text);
// To standard error; a failure there has nobody to be told to.
void write_message(std::string_view text);

}  // namespace rotordeck::report
