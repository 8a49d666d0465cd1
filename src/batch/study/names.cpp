#include "batch/study/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>
#include <span>
#include <utility>

namespace rotordeck::batch {
namespace {

// Together with the longest suffix, these stay within the 255 bytes that file systems allow.
constexpr std::size_t longest_component = 160;
constexpr std::size_t longest_job_name = 48;

std::vector<std::string_view> components_of(std::string_view path) {
  std::vector<std::string_view> components;
  while (!path.empty()) {
    const std::string_view first = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(first.size() + 1, path.size()));
    if (first == "..") {
      if (!components.empty()) components.pop_back();
    } else if (!first.empty() && first != ".") {
      components.push_back(first);
    }
  }
  return components;
}

// Not hidden, not too long, and free of the marks that this file gives a meaning.
std::string plain(std::string_view component, std::size_t longest) {
  std::size_t length = std::min(component.size(), longest);
  const auto continues_letter = [&](std::size_t at) { return (component[at] & 0xC0) == 0x80; };
  while (length > 1 && length < component.size() && continues_letter(length)) --length;
  std::string text(component.substr(0, length));
  for (char& letter : text) {
    const bool reserved = letter == '@' || letter == '~' || letter == '/';
    if (reserved || std::iscntrl(static_cast<unsigned char>(letter)) != 0) letter = '_';
  }
  if (text.starts_with('.')) text.front() = '_';
  return text;
}

// One deck's name, which grows until it is the deck's alone.
class Candidate {
 public:
  Candidate(const FoundDeck& deck, std::string_view working_folder)
      : path_(absolute_path(deck.path, working_folder)), depth_(deck.depth), whole_(deck.is_folder) {
    spell();
  }

  const std::string& name() const { return name_; }
  const std::string& folded() const { return folded_; }
  std::string_view parent() const { return std::string_view(path_).substr(0, path_.rfind('/')); }

  // Each returns false if it has nothing more to add.
  bool add_parent() {
    if (depth_ >= static_cast<std::size_t>(std::count(path_.begin(), path_.end(), '/'))) return false;
    ++depth_;
    spell();
    return true;
  }
  bool add_extension() {
    if (std::exchange(whole_, true)) return false;
    spell();
    return true;
  }
  void add_number(std::size_t number) {
    number_ = number;
    spell();
  }

 private:
  void spell() {
    const auto components = components_of(path_);
    name_.clear();
    for (std::size_t i = components.size() - std::min(depth_, components.size()); i + 1 < components.size();
         ++i) {
      const std::string folder = plain(components[i], longest_component);
      // A folder "a.lst" would stand in the way of deck a's listing.
      name_ += folder + (is_output_extension(extension_of(folder)) ? "_/" : "/");
    }
    std::string_view last = components.empty() ? "deck" : components.back();
    if (!whole_) last.remove_suffix(extension_of(last).size());
    name_ += plain(last, longest_component);
    if (lower_case(name_) == "index") name_ += '_';  // index.html is the summary's
    if (number_ > 0) name_ += fmt::format("~{}", number_);
    folded_ = lower_case(name_);
  }

  std::string path_;
  std::size_t depth_;
  bool whole_;
  std::size_t number_ = 0;
  std::string name_;
  std::string folded_;
};

// Takes one step towards distinct names for decks that now share one.
void tell_apart(std::vector<Candidate>& all, std::span<const std::size_t> group) {
  const auto apply = [&](bool (Candidate::*step)()) {
    return std::count_if(group.begin(), group.end(), [&](std::size_t i) { return (all[i].*step)(); }) > 0;
  };
  const bool one_folder = std::all_of(
      group.begin(), group.end(), [&](std::size_t i) { return all[i].parent() == all[group[0]].parent(); });
  if (!one_folder && apply(&Candidate::add_parent)) return;
  if (apply(&Candidate::add_extension)) return;
  for (const std::size_t i : group.subspan(1)) all[i].add_number(i + 1);
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return lower;
}

std::string absolute_path(std::string_view path, std::string_view working_folder) {
  const std::string whole =
      path.starts_with('/') ? std::string(path) : fmt::format("{}/{}", working_folder, path);
  std::string absolute;
  for (const std::string_view component : components_of(whole)) absolute.append("/").append(component);
  return absolute;
}

std::vector<std::string> output_names(const std::vector<FoundDeck>& decks, std::string_view working_folder) {
  std::vector<Candidate> all;
  all.reserve(decks.size());
  for (const FoundDeck& deck : decks) all.emplace_back(deck, working_folder);

  std::vector<std::size_t> order(decks.size());
  for (bool shared = true; shared;) {
    shared = false;
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return all[a].folded() < all[b].folded(); });
    for (auto first = order.begin(); first != order.end();) {
      const auto last = std::find_if(first, order.end(),
                                     [&](std::size_t i) { return all[i].folded() != all[*first].folded(); });
      if (last - first > 1) {
        tell_apart(all, {first, last});
        shared = true;
      }
      first = last;
    }
  }

  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Candidate& candidate : all) names.push_back(candidate.name());
  return names;
}

std::string stacked_name(std::string_view name, std::size_t part, std::string_view job) {
  const std::string number = std::to_string(part + 1);
  if (job.empty() || job == number) return fmt::format("{}@{}", name, number);
  return fmt::format("{}@{}-{}", name, number, plain(job, longest_job_name));
}

bool is_output_extension(std::string_view extension) {
  constexpr std::array<std::string_view, 7> all = {".lst", ".json",  ".html", ".files",
                                                   ".csv", ".jsonl", ".svg"};
  return std::find(all.begin(), all.end(), extension) != all.end();
}

std::string extension_of(std::string_view path) {
  const std::string_view last = path.substr(path.rfind('/') + 1);
  const std::size_t dot = last.rfind('.');
  return dot == last.npos || dot == 0 ? std::string() : lower_case(last.substr(dot));
}

}  // namespace rotordeck::batch
