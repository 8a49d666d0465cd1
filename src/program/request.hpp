// How a deck is to be run.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rotordeck {

enum class Mode { historical, corrected };

std::string_view to_string(Mode mode);

// A command-line option of one program. Programs that share a name must agree on whether it takes a value.
struct OptionSpec {
  std::string_view name;   // "diameters", for --diameters
  std::string_view value;  // "A,B,...", or empty for a switch
  std::string_view help;
  bool corrected_only = false;  // refused in historical mode; `audit` gives it to the corrected run alone
};

// The accessors throw UsageError, naming the option, if its text is not of the kind asked for.
struct Request {
  Mode mode = Mode::historical;
  std::map<std::string, std::string, std::less<>> options{};  // the program's own
  unsigned threads = 1;                                       // results must not depend on it

  bool corrected() const { return mode == Mode::corrected; }
  bool has(std::string_view name) const { return options.contains(name); }
  std::optional<std::string> text(std::string_view name) const;
  std::optional<double> number(std::string_view name) const;
  std::optional<int> integer(std::string_view name, int lowest, int highest) const;
  std::vector<double> numbers(std::string_view name, char separator = ',') const;  // empty if not given
};

// The value of the option `name`. Throws UsageError unless it is a whole number in the range.
int parse_integer(std::string_view name, std::string_view text, int lowest, int highest);

// A finite number that fills all of `text`.
std::optional<double> parse_number(std::string_view text);

}  // namespace rotordeck
