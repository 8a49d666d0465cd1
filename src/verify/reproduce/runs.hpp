// The runs behind a publication's tables and figures. Each is made once, and what is read of it is noted,
// so that the commands shown to the user are those that gave the figures.
#pragma once

#include <compare>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "verify/compare.hpp"

namespace rotordeck::verify {

struct Run {
  std::string case_name{};  // "FAMILY/CASE", or else
  std::string deck{};       // a deck that is no case, from the folder that holds testdecks/
  std::vector<std::string> arguments{};
  Mode mode = Mode::historical;
  std::vector<Override> changes{};

  auto operator<=>(const Run&) const = default;
};

struct Readings {
  std::map<std::string, double> results{};  // by field
  bool tables = false;
  bool drawing = false;
};

// What one table or figure has taken from the runs.
struct RunLog {
  std::map<Run, Readings> readings{};
  std::set<std::string> notices{};  // the ids of historical mode
  std::vector<std::string> dangers{};
  std::set<std::string> failures{};
};

class Runner {
 public:
  // `root` holds testdecks/ and reference_outputs/.
  Runner(std::string root, SettingsOf settings_of, unsigned threads);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  // A field of the results, of the deck ("deck.FIELD") or of a CSV table ("tables.NAME[ROW].COLUMN").
  // "LIST.count" is a list's length. NaN if there is none, which in historical mode is a failure too.
  double read(const Run& run, const std::string& name);
  std::optional<report::Figure> drawing(const Run& run, const std::string& name);
  std::string deck_text(const Run& run);

  // Both throw DeckError.
  const Case& shipped_case(const std::string& name);
  std::string deck_path(const Run& run);

  const std::string& root() const { return root_; }
  // What has been read since the last call.
  RunLog take_log();

 private:
  struct Outcome;
  Outcome& outcome_of(const Run& run);
  void solve_into(Outcome& outcome, const Run& run);

  std::string root_;
  SettingsOf settings_of_;
  unsigned threads_;
  std::map<std::string, Case> cases_;
  std::map<Run, std::unique_ptr<Outcome>> outcomes_;
  RunLog log_;
};

}  // namespace rotordeck::verify
