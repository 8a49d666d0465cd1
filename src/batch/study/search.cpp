#include "batch/study/search.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <unordered_set>

#include "batch/store/folder.hpp"
#include "engine/registry.hpp"
#include "formats/rotor/station_table.hpp"
#include "formats/text/job_control.hpp"

namespace rotordeck::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t longest_path = 4096;
constexpr std::size_t most_decks = 2'000'000;

// What lies beside decks in an archive. Old decks have any extension or none, so the list says what is not.
bool is_no_deck(const std::string& name) {
  constexpr std::array<std::string_view, 17> extensions = {".lst", ".csv", ".jsonl", ".html", ".svg", ".md",
                                                           ".pdf", ".png", ".jpg",   ".log",  ".bak", ".sh",
                                                           ".py",  ".gz",  ".zip",   ".tar",  ".xlsx"};
  return name == "case.json" || name.starts_with("README") || name.ends_with('~') ||
         std::find(extensions.begin(), extensions.end(), extension_of(name)) != extensions.end();
}

// Those of our own tables that have lengths and diameters: their names, and how their headings start.
bool is_own_table(std::string_view name, std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> own = {
      {{"summary.csv", "name,deck,program,"},
       {"elements.csv", "from,to,position ["},
       {"elements.csv", "element,length ["},
       {"sections.csv", "section,length ["},
       {"films.csv", "name,type,diameter ["},
       {"dampers.csv", "name,diameter ["},
       {"loading.csv", "x [in],diameter [in],radius"},
       {"stations.csv", "x [in],diameter [in],torque"}}};
  return std::ranges::any_of(
      own, [&](const auto& table) { return name == table.first && text.starts_with(table.second); });
}

// A file that cannot be read is taken, so that it fails in plain sight.
bool is_rotor_table(const std::string& path, std::string_view name) {
  constexpr std::size_t top_bytes = 32768;  // the headings are within the first 200 lines
  if (extension_of(name) != ".csv") return false;
  try {
    const auto file = File::open_existing(path, O_RDONLY);
    std::string top = file ? file->read_at(0, top_bytes) : "";
    if (const std::size_t end = top.find_last_of("\r\n"); top.size() == top_bytes && end != top.npos) {
      top.resize(top.starts_with("\xFF\xFE") ? end + 2 : end + 1);  // whole lines, in UTF-16 too
    }
    return !is_own_table(name, top) && rotor::is_station_table(top);
  } catch (const NoResult&) {
    return true;
  }
}

// True for YZ.DAT and the other names under which an original opened its input.
bool is_named_file(const std::string& name) {
  static const std::unordered_set<std::string> keys = [] {
    std::unordered_set<std::string> all;
    for (const Program* program : programs()) {
      for (const formats::CardDescription& card : program->format->describe()) {
        if (!card.file.empty()) all.insert(formats::file_key(card.file));
      }
    }
    return all;
  }();
  return keys.contains(formats::file_key(name));
}

std::string tidy(std::string path) {
  while (path.size() > 1 && path.ends_with('/')) path.pop_back();
  while (path.starts_with("./") && !path.starts_with(".//")) path.erase(0, 2);
  return path;
}

class Search {
 public:
  explicit Search(std::string out) : out_(std::move(out)), here_(working_folder()) {}

  void add_operand(const std::string& path) {
    if (path == "-") throw UsageError("a batch cannot take a deck from standard input");
    std::error_code unreadable;
    if (!fs::is_directory(path, unreadable)) return add_deck({path});
    if (fs::equivalent(path, out_, unreadable)) {
      throw UsageError(
          fmt::format("{} is both searched for decks and given as --out; the outputs need a "
                      "folder of their own, which may lie inside it",
                      path));
    }
    add_folder(path, 0);
  }

  Findings findings;

 private:
  struct Entry {
    std::string name;
    bool is_folder = false;
  };

  void add_deck(FoundDeck deck) {
    if (!known_.insert(absolute_path(deck.path, here_)).second) return;
    if (findings.decks.size() == most_decks) {
      throw UsageError(
          fmt::format("more than {} files in one batch; split it, or stack the decks", most_decks));
    }
    findings.decks.push_back(std::move(deck));
  }

  static std::vector<Entry> entries_of(const std::string& folder, std::error_code& error) {
    std::vector<Entry> entries;
    for (fs::directory_iterator next(folder, error), end; !error && next != end; next.increment(error)) {
      std::error_code broken_link;  // is kept, and fails as a deck
      const bool is_folder = next->is_directory(broken_link);
      if (is_folder || broken_link || next->is_regular_file(broken_link)) {
        entries.push_back({next->path().filename(), is_folder});
      }
    }
    std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.name < b.name; });
    return entries;
  }

  void add_folder(const std::string& folder, std::size_t depth, bool among_outputs = false) {
    std::error_code error;
    const std::string real = fs::canonical(folder, error);
    if (!error && !visited_.insert(real).second) return;  // a link has led back here
    if (fs::equivalent(folder, out_, error)) return;
    const std::vector<Entry> entries = entries_of(folder, error);
    const auto is_state = [](const Entry& entry) { return entry.name == state_folder; };
    if (std::any_of(entries.begin(), entries.end(), is_state)) {
      if (depth > 0) return;
      among_outputs = true;
    }

    const auto is_named = [](const Entry& entry) { return !entry.is_folder && is_named_file(entry.name); };
    const bool is_deck = error || std::any_of(entries.begin(), entries.end(), is_named);
    if (is_deck) add_deck({folder, std::max<std::size_t>(depth, 1), true});
    for (const Entry& entry : entries) {
      if (entry.name.starts_with('.')) continue;
      std::string path = folder == "." ? entry.name : (folder == "/" ? "/" : folder + '/') + entry.name;
      if (entry.is_folder) {
        add_folder(path, depth + 1, among_outputs);
      } else if (is_no_deck(entry.name) && (among_outputs || !is_rotor_table(path, entry.name))) {
        ++findings.passed_over;
      } else if (is_deck) {
        if (!is_named(entry)) findings.strays.push_back(std::move(path));
      } else {
        add_deck({path == "-" ? "./-" : std::move(path), depth + 1});
      }
    }
  }

  std::string out_;
  std::string here_;
  std::unordered_set<std::string> known_;
  std::unordered_set<std::string> visited_;
};

}  // namespace

Findings find_decks(const std::vector<std::string>& operands, const std::string& out) {
  Search search(out);
  for (const std::string& operand : operands) search.add_operand(operand == "./-" ? operand : tidy(operand));
  return std::move(search.findings);
}

std::vector<std::string> read_list(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  std::vector<std::string> paths;
  std::array<char, longest_path> buffer{};
  std::size_t number = 1;
  for (; file.getline(buffer.data(), buffer.size()) && paths.size() <= most_decks; ++number) {
    std::string_view line(buffer.data(), file.gcount() - (file.eof() ? 0 : 1));
    if (line.find('\0') != line.npos) break;
    if (number == 1 && line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (line.find_first_not_of(" \t") != line.npos && !line.starts_with('#')) paths.emplace_back(line);
  }
  if (!file.is_open() || file.bad()) {
    throw UsageError(fmt::format("cannot read the list {}: {}", path, std::strerror(errno)));
  }
  if (!file.eof() || !file.fail()) {
    throw UsageError(fmt::format("{}:{}: expected a list of at most {} paths, one on each line", path, number,
                                 most_decks));
  }
  return paths;
}

std::string working_folder() {
  return fs::current_path();
}

}  // namespace rotordeck::batch
