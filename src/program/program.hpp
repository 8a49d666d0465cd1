// What a program gives to the commands. Everything the user can do goes through these few types.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/deck/format.hpp"
#include "formats/json.hpp"
#include "program/request.hpp"
#include "report/printer.hpp"
#include "report/svg.hpp"
#include "report/table.hpp"

namespace rotordeck {

// A defect of the original, or a caution, that touches this deck.
struct Notice {
  std::string id;       // listed in the family's catalogue
  std::string message;  // one sentence, with this deck's own figures where they help
};

// The entry of `explain ID`.
struct NoticeEntry {
  std::string_view id;
  std::string_view original;   // what the original did, and when the notice is given
  std::string_view corrected;  // what corrected mode does
};

// One of the few figures that sum a run up: for `audit`, the top of the page and a batch's summary.
struct Headline {
  std::string key;  // snake_case and stable; the same in both modes
  std::string label;
  std::optional<double> value{};
  std::string unit{};
};

// The outcome of one run. Each form is made only when asked for; none may hold a NaN or an infinity.
// It must not refer to the Document or the Request, which may be gone.
class Solution {
 public:
  virtual ~Solution() = default;

  // The report. In corrected mode the caller has already printed a line that says so.
  virtual void print(report::Printer& printer) const = 0;
  virtual Json results() const = 0;
  virtual std::vector<Headline> headlines() const = 0;
  virtual std::vector<report::Table> tables() const = 0;
  virtual std::vector<report::Figure> figures() const = 0;
  // The original's output files under their own names, for `--out`.
  virtual std::vector<formats::TextFile> files() const { return {}; }

  std::vector<Notice> notices;
  // If not empty, why the results are incomplete. They are still reported, and the exit status is 1.
  std::string failure;
  // If not empty, why nobody should build from these results, such as a design that breaks its own limits.
  std::string danger;
};

// Both runs of `audit`. Either is null if that mode refused the deck.
struct Audit {
  const formats::Document& document;
  const Request& request;
  const Solution* historical = nullptr;
  const Solution* corrected = nullptr;
};

struct Program {
  std::string_view id;
  std::string_view summary;  // one line
  const formats::DeckFormat* format = nullptr;
  std::vector<OptionSpec> options{};

  // May throw FieldError, UsageError or NoResult (formats/errors.hpp). Must be safe to call from threads.
  std::unique_ptr<Solution> (*solve)(const formats::Document&, const Request&) = nullptr;

  // ---- The rest is optional.

  // Throws FieldError for what only one mode refuses, without solving. Called by `check` and before solve.
  void (*validate)(const formats::Document&, const Request&) = nullptr;
  // The conclusions that `audit` opens with: a few plain sentences, such as whether the historical design
  // holds its own limits. The caller wraps them and adds the headlines and notices.
  std::vector<std::string> (*verdict)(const Audit&) = nullptr;
  // False for a program with no original, whose two modes are the same.
  bool has_original = true;
};

// The programs of one publication.
struct Family {
  std::string_view id;
  std::string_view publication;  // author, year and title
  std::vector<Program> programs;
  std::span<const NoticeEntry> notices;
};

}  // namespace rotordeck
