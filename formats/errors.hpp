// Where a value came from, what was wrong with it, and the exceptions that end a run.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rotordeck::formats {

struct Line {
  std::shared_ptr<const std::string> file;
  int number = 0;    // from 1; 0 stands for the file as a whole
  std::string text;  // UTF-8, without the line end or trailing blanks
};
using LinePtr = std::shared_ptr<const Line>;

struct Place {
  Place() = default;
  Place(LinePtr on, int from = 0, int to = 0) : line(std::move(on)), first(from), last(to) {}

  LinePtr line;   // null if unknown
  int first = 0;  // columns, from 1; 0 stands for the whole line
  int last = 0;
};

// The place of a whole file, or of something that is no file, such as "--set".
Place place_named(std::string name);

// "FILE:LINE:FIRST-LAST"
std::string to_string(const Place& place);

enum class Severity { warning, error, note };

struct Diagnostic {
  Severity severity = Severity::error;
  Place place{};
  std::string field{};  // such as "sections[3].diameter"; may be empty
  std::string message;
  std::string hint{};  // the suggested repair; may be empty
};

// The place and the cause, then the card with a mark under the place, then the hint.
std::string to_string(const Diagnostic& diagnostic);

// "did you mean 'x'?" for the nearest of `known`, or nothing if none is near.
std::string suggestion(std::string_view word, std::span<const std::string> known);

}  // namespace rotordeck::formats

namespace rotordeck {

// A deck that cannot be read. Exit status 2.
class DeckError : public std::runtime_error {
 public:
  explicit DeckError(std::vector<formats::Diagnostic> diagnostics);
  DeckError(formats::Place place, std::string message, std::string hint = {});
  const std::vector<formats::Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<formats::Diagnostic> diagnostics_;
};

// A fault of the deck that shows only while solving. The caller turns `field`, or the nearest thing that
// holds it ("sections[3]", "sections"), into its card and columns. Exit status 2.
class FieldError : public std::runtime_error {
 public:
  FieldError(std::string field, const std::string& message)
      : std::runtime_error(message), field_(std::move(field)) {}
  const std::string& field() const { return field_; }

 private:
  std::string field_;
};

// A bad command line. Exit status 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A valid deck with nothing to report, or a failed write. Exit status 1.
class NoResult : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Valid data that the arithmetic cannot solve: a singular matrix, an overflow, an iteration that does not
// converge. Every solver throws this one type. Exit status 1.
class NumericalError : public NoResult {
 public:
  using NoResult::NoResult;
};

// The value itself. Throws NumericalError for a NaN or an infinity, which no report may hold.
double finite_result(double value);

}  // namespace rotordeck
