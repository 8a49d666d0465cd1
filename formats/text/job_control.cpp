#include "formats/text/job_control.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <set>

#include "formats/limits.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::formats {
namespace {

constexpr std::size_t most_files = 100;

enum class Control {
  none,
  other,
  boundary  // data after it belong to another job than data before it
};

bool one_of(std::string_view word, std::initializer_list<std::string_view> known) {
  return std::find(known.begin(), known.end(), word) != known.end();
}

std::string_view verb_of(std::string_view card) {
  return card.substr(0, card.find_first_of(" \t,.(/"));
}

Control boundary_if(bool condition) {
  return condition ? Control::boundary : Control::other;
}

Control cdc_card(std::string_view card, bool in_preamble) {
  const std::string_view first = card.substr(0, card.find_first_of(" \t"));
  if (one_of(first, {"6/7/8/9", "6-7-8-9", "*EOF", "*EOI", "/EOF", "/EOI", "~EOF", "~EOI", "EOI", "--EOF--",
                     "/JOB"})) {
    return Control::boundary;
  }
  if (one_of(first,
             {"7/8/9", "7-8-9", "6/7/9", "*EOR", "*WEOR", "/EOR", "~EOR", "EOR", "--EOR--", "/NOSEQ"})) {
    return Control::other;
  }
  if (in_preamble && one_of(card, {"789"})) return Control::other;
  // A control statement: a verb, perhaps parameters, and a point or a bracket to end it.
  const std::string_view verb = verb_of(first);
  if (!is_letter(first.front()) || verb.size() > 7 || !contains(".)", first.back())) return Control::none;
  if (one_of(verb, {"JOB", "LGO"})) return Control::boundary;
  const bool known = one_of(
      verb, {"EXIT", "REWIND", "RETURN", "DISPOSE", "ROUTE", "USER", "ACCOUNT", "CHARGE", "FTN", "FTN5"});
  return known || (in_preamble && first.size() == card.size() && !contains_any(first, "<>")) ? Control::other
                                                                                             : Control::none;
}

// `card` is in upper case and not empty.
Control system_card(std::string_view card, bool in_preamble) {
  if (card.starts_with("//")) {  // IBM
    const auto parts = words(card);
    return boundary_if(!card.starts_with("//*") && parts.size() > 1 && one_of(parts[1], {"JOB", "EXEC"}));
  }
  if (card.starts_with("/*") || card.starts_with("/&")) return Control::other;
  const std::string_view verb = verb_of(trim(card.substr(1)));
  if (card.front() == '$' && (verb.empty() || !is_digit(verb.front()))) {  // VMS, IBSYS, WATFOR
    return boundary_if(one_of(verb, {"JOB", "RUN", "EOJ"}));
  }
  if (card.front() == '@' &&
      one_of(verb, {"",       "RUN",  "XQT",  "FIN",  "EOF",  "ASG",  "USE", "FOR", "FTN", "MAP",
                    "ADD",    "HDG",  "PMD",  "END",  "FREE", "DATA", "ELT", "MSG", "SYM", "BRKPT",
                    "PASSWD", "PASS", "QUAL", "PREP", "COPY", "LOG",  "CAT", "PRT"})) {  // Univac
    return boundary_if(one_of(verb, {"RUN", "XQT", "FIN"}));
  }
  return cdc_card(card, in_preamble);
}

// Most cards are plain numbers, and need no closer look.
bool could_be_control(std::string_view text) {
  return !text.empty() && !is_blank(text.front()) &&
         (!is_digit(text.front()) || text.starts_with("789") ||
          contains("/-", columns(text, 1, 1).empty() ? ' ' : text[1]));
}

bool is_data(std::string_view text) {
  text = trim(text);
  return !text.empty() && (is_digit(text.front()) || contains("+-.", text.front()));
}

class JobSplitter {
 public:
  explicit JobSplitter(bool strict) : strict_(strict) {}

  void take(const LinePtr& line) {
    if (could_be_control(line->text)) {
      const std::string card = upper(trim_right(columns(line->text, 0, 72)));
      const std::string_view verb = std::string_view(card).substr(0, card.find_first_of(" \t"));
      if (verb == "*JOB") return start_job(line);
      if (verb == "*FILE") return start_file(line);
      const Control control = strict_ ? Control::none : system_card(card, !has_data_ || ended_);
      if (control == Control::boundary && has_data_ && jobs_.back().files.empty()) ended_ = true;
      if (control != Control::none) return;
    }
    if (ended_ && !is_data(line->text)) return waiting_.push_back(line);
    if (ended_) next_job(line);
    has_data_ = has_data_ || is_data(line->text);
    StackedJob& job = jobs_.back();
    (job.files.empty() ? job.lines : job.files.back().lines).push_back(line);
  }

  std::vector<StackedJob> finish() && {
    for (std::size_t i = 0; jobs_.size() > 1 && i < jobs_.size(); ++i) {
      std::string& name = jobs_[i].name;
      if (!name.empty()) continue;
      name = fmt::format("job{}", i + 1);
      while (!names_.insert(upper(name)).second) name += '_';
    }
    return std::move(jobs_);
  }

 private:
  static std::vector<std::string_view> operands(const LinePtr& line) {
    auto parts = words(columns(line->text, 0, 72));
    parts.erase(parts.begin());
    return parts;
  }

  // Names become the names of files, so they must be plain.
  static std::string plain_name(std::string_view name, const LinePtr& line) {
    const auto plain = [](char c) { return is_letter(c) || is_digit(c) || contains("._-;", c); };
    if (!std::all_of(name.begin(), name.end(), plain) || contains(".-", name.front())) {
      throw DeckError({line}, quote(name) + " cannot be a name: use letters, digits, '.', '_' and '-'");
    }
    return std::string(name);
  }

  void next_job(const LinePtr& line) {
    if (jobs_.size() == limits::jobs) {
      throw DeckError({line}, fmt::format("the file stacks more than the limit of {} jobs", limits::jobs));
    }
    jobs_.push_back({.lines = std::move(waiting_)});
    waiting_.clear();
    has_data_ = ended_ = false;
  }

  void start_job(const LinePtr& line) {
    waiting_.clear();
    // Remarks before the first *JOB card are no job.
    if (jobs_.size() == 1 && !has_data_ && !named_ && jobs_.back().files.empty()) jobs_.clear();
    named_ = true;
    next_job(line);
    for (const std::string_view word : operands(line)) {
      if (upper(word).starts_with("PROGRAM=")) {
        jobs_.back().program = word.substr(word.find('=') + 1);
      } else if (jobs_.back().name.empty()) {
        jobs_.back().name = plain_name(word, line);
        if (!names_.insert(upper(word)).second) throw DeckError({line}, "two jobs are named " + quote(word));
      } else {
        throw DeckError({line}, "expected *JOB [NAME] [PROGRAM=ID], but found " + quote(word));
      }
    }
  }

  void start_file(const LinePtr& line) {
    if (ended_) next_job(line);
    const auto names = operands(line);
    if (names.size() != 1) throw DeckError({line}, "expected *FILE and one name");
    std::vector<NamedLines>& files = jobs_.back().files;
    const auto same = [&](const NamedLines& file) { return file_key(file.name) == file_key(names[0]); };
    if (std::any_of(files.begin(), files.end(), same)) {
      throw DeckError({line}, "this job already has a file " + quote(names[0]),
                      "start each job with a *JOB card");
    }
    if (files.size() == most_files)
      throw DeckError({line}, fmt::format("a job may have at most {} files", most_files));
    files.push_back({plain_name(names[0], line), {}});
  }

  bool strict_;
  std::vector<StackedJob> jobs_{1};
  std::set<std::string> names_;
  Lines waiting_;  // text after the end of a job: the next job's title, if one follows
  bool has_data_ = false;
  bool ended_ = false;
  bool named_ = false;
};

}  // namespace

std::vector<StackedJob> split_jobs(const Lines& lines, bool strict) {
  JobSplitter splitter(strict);
  for (const LinePtr& line : lines) splitter.take(line);
  return std::move(splitter).finish();
}

std::string file_key(std::string_view name) {
  std::string key = upper(name.substr(0, name.find(';')));
  std::replace(key.begin(), key.end(), 'O', '0');
  return key;
}

}  // namespace rotordeck::formats
