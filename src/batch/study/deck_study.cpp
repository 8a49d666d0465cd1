#include "batch/study/deck_study.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <unordered_set>

namespace rotordeck::batch {
namespace {

// 0 for a pipe, whose times change as it is read, and for a file that is not there.
std::uint64_t file_stamp(const char* path) {
  struct stat status {};
  if (::stat(path, &status) != 0 || !S_ISREG(status.st_mode)) return 0;
  const std::array<std::int64_t, 4> facts = {static_cast<std::int64_t>(status.st_ino), status.st_size,
                                             status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
  return checksum({reinterpret_cast<const char*>(facts.data()), sizeof facts});
}

}  // namespace

DeckStudy::DeckStudy(Recipe recipe, std::vector<FoundDeck> decks, const std::string& out)
    : Study(std::move(recipe)), decks_(std::move(decks)), names_(output_names(decks_, working_folder())) {
  refuse_to_replace_decks(out);
}

void DeckStudy::refuse_to_replace_decks(const std::string& out) const {
  std::error_code absent;
  const std::string root = std::filesystem::canonical(out, absent) / "";
  if (absent) return;

  const Products& products = recipe().products;
  std::unordered_set<std::string_view> names;
  for (const FoundDeck& deck : decks_) {
    const std::string extension = extension_of(deck.path);
    if (!(extension == ".lst" && products.listing) && !(extension == ".json" && products.json) &&
        !(extension == ".html" && products.page)) {
      continue;
    }
    const std::string real = std::filesystem::canonical(deck.path, absent);
    if (!real.starts_with(root) || !real.ends_with(extension)) continue;
    if (names.empty()) names.insert(names_.begin(), names_.end());
    if (names.contains(
            std::string_view(real).substr(root.size(), real.size() - root.size() - extension.size()))) {
      throw UsageError(
          fmt::format("an output would replace the deck {}; give --out another folder", deck.path));
    }
  }
}

bool DeckStudy::can_reopen(std::size_t item) const {
  std::error_code absent;
  return !std::filesystem::is_other(decks_[item].path, absent);
}

std::uint64_t DeckStudy::stamp(std::size_t item) const {
  const FoundDeck& deck = decks_[item];
  if (!deck.is_folder) return file_stamp(deck.path.c_str());
  std::uint64_t sum = 0;
  std::error_code error;
  for (std::filesystem::directory_iterator next(deck.path, error), end; next != end; next.increment(error)) {
    sum += file_stamp(next->path().c_str());
  }
  return sum;
}

void DeckStudy::load(std::size_t item) {
  if (loaded_ == item) return;
  loaded_.reset();
  sources_ = formats::load_jobs(decks_[item].path, recipe().settings.source);
  job_names_.clear();
  if (sources_.size() > 1) {
    for (const formats::Source& source : sources_) job_names_.push_back(source.job);
  }
  loaded_ = item;
}

std::span<const std::string> DeckStudy::stacked_jobs(std::size_t item) {
  load(item);
  return job_names_;
}

const formats::Source& DeckStudy::source(Ticket ticket) {
  load(ticket.item);
  if (ticket.part >= sources_.size()) {
    throw DeckError(formats::place_named(deck(ticket.item)), "the file changed while the batch ran");
  }
  return sources_[ticket.part];
}

std::optional<Job> DeckStudy::look_at(Ticket ticket, Digest& seen) {
  return digest_source(source(ticket), recipe().settings, seen);
}

Job DeckStudy::read(Ticket ticket) {
  return read_job(source(ticket), recipe().settings);
}

Request DeckStudy::request_for(const Job& job) const {
  Request request = recipe().settings.request;
  const std::vector<OptionSpec>& own = job.program->options;
  std::erase_if(request.options, [&](const auto& option) {
    return std::none_of(own.begin(), own.end(),
                        [&](const OptionSpec& spec) { return spec.name == option.first; });
  });
  return request;
}

}  // namespace rotordeck::batch
