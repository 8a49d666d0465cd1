// The names under which decks leave their outputs.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace rotordeck::batch {

struct FoundDeck {
  std::string path;       // as it is opened and shown
  std::size_t depth = 1;  // the components of the path below the operand that led to it; at least 1
  bool is_folder = false;
};

// Absolute, without "." and ".." and without a final slash. Looks at no file.
std::string absolute_path(std::string_view path, std::string_view working_folder);

// For each deck its path below the operand, without the extension. Decks that would share a name, in any
// letter case, get as many of their parent folders as tell them apart, or else keep their extensions.
std::vector<std::string> output_names(const std::vector<FoundDeck>& decks, std::string_view working_folder);

// "NAME@2-pump" for the second job of a stack. No other name holds an '@'.
std::string stacked_name(std::string_view name, std::size_t part, std::string_view job);

// True for the endings that outputs have, such as ".json".
bool is_output_extension(std::string_view extension);

std::string lower_case(std::string_view text);

// From the last dot of the last component on, in lower case; empty if there is none.
std::string extension_of(std::string_view path);

}  // namespace rotordeck::batch
