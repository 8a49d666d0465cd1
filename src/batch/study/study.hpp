// What a batch and a sweep have in common: a numbered list of things to run, and one way to run them.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "batch/store/digest.hpp"
#include "engine/job.hpp"

namespace rotordeck::batch {

// The files that each deck leaves.
struct Products {
  bool listing = false;
  bool json = false;
  bool page = false;
  bool tables = false;
  bool figures = false;
  bool original_files = false;
};

// All that decides a deck's outputs and its row of the summary, besides the deck.
struct Recipe {
  Settings settings;
  Products products;
  bool headlines = true;
  std::vector<std::string> results{};  // further columns: headline keys, or names within `results`
};

Digest digest_of(const Recipe& recipe);

// One job of one item.
struct Ticket {
  std::size_t item = 0;
  std::uint32_t part = 0;

  auto operator<=>(const Ticket&) const = default;
};

// The items and their order depend on the command alone, so every shard sees the same list.
class Study {
 public:
  virtual ~Study() = default;

  const Recipe& recipe() const { return recipe_; }
  // Records made under another digest are out of date.
  std::uint64_t digest() const { return digest_.value(); }

  virtual std::size_t size() const = 0;
  // What an item is called in messages: "deck" or "variant".
  virtual std::string_view noun() const = 0;
  // A relative path without an extension, distinct for distinct items.
  virtual std::string name(std::size_t item) const = 0;
  virtual std::string deck(std::size_t item) const = 0;

  // False for a pipe or a device, which only the run itself may open.
  virtual bool can_reopen(std::size_t /*item*/) const { return true; }
  // Changes whenever the item's files do, and is far cheaper than reading them. Safe on threads.
  virtual std::uint64_t stamp(std::size_t /*item*/) const { return 0; }
  // Forgets what was read, so that a deck that has changed since is seen to have changed.
  virtual void look_again() = 0;

  // The names of the jobs that the item stacks; none if it is just one. Valid until the next call.
  virtual std::span<const std::string> stacked_jobs(std::size_t /*item*/) { return {}; }
  // Adds to `seen` all that the job is made from, even if it then throws DeckError or UsageError. Where that
  // takes reading the deck, returns the job.
  virtual std::optional<Job> look_at(Ticket ticket, Digest& seen) = 0;
  // Throws DeckError or UsageError.
  virtual Job read(Ticket ticket) = 0;
  virtual Request request_for(const Job& /*job*/) const { return recipe_.settings.request; }

  // The fields that differ from item to item, and an item's values of them.
  virtual std::vector<report::Column> fields() const { return {}; }
  virtual std::vector<std::string> values(std::size_t /*item*/) const { return {}; }

 protected:
  explicit Study(Recipe recipe);
  void depends_on(std::uint64_t digest) { digest_.add(digest); }

 private:
  Recipe recipe_;
  Digest digest_;
};

// Adds the text of a job to `seen`. Which named files belong to a deck is known only to its reader, so such a
// deck is read, and returned. Throws DeckError or UsageError.
std::optional<Job> digest_source(const formats::Source& source, const Settings& settings, Digest& seen);

}  // namespace rotordeck::batch
