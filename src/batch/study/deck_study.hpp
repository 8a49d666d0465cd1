// A batch: files and folders of any programs' decks.
#pragma once

#include <optional>

#include "batch/study/search.hpp"
#include "batch/study/study.hpp"

namespace rotordeck::batch {

class DeckStudy : public Study {
 public:
  // Opens no deck. Throws UsageError if an output in `out` would replace one.
  DeckStudy(Recipe recipe, std::vector<FoundDeck> decks, const std::string& out);

  std::size_t size() const override { return decks_.size(); }
  std::string_view noun() const override { return "deck"; }
  std::string name(std::size_t item) const override { return names_[item]; }
  std::string deck(std::size_t item) const override { return decks_[item].path; }
  bool can_reopen(std::size_t item) const override;
  std::uint64_t stamp(std::size_t item) const override;
  void look_again() override { loaded_.reset(); }
  std::span<const std::string> stacked_jobs(std::size_t item) override;
  std::optional<Job> look_at(Ticket ticket, Digest& seen) override;
  Job read(Ticket ticket) override;
  // Without the options that belong to other programs.
  Request request_for(const Job& job) const override;

 private:
  void refuse_to_replace_decks(const std::string& out) const;
  void load(std::size_t item);
  const formats::Source& source(Ticket ticket);

  std::vector<FoundDeck> decks_;
  std::vector<std::string> names_;
  // The item opened last: the jobs of a stack come one after another.
  std::optional<std::size_t> loaded_;
  std::vector<formats::Source> sources_;
  std::vector<std::string> job_names_;
};

}  // namespace rotordeck::batch
