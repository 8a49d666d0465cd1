// A sweep: one deck, with some of its fields changed.
#pragma once

#include "batch/study/study.hpp"
#include "batch/study/variants.hpp"

namespace rotordeck::batch {

class SweepStudy : public Study {
 public:
  // Reads the deck once. Throws DeckError, or UsageError for a field that it does not have.
  SweepStudy(Recipe recipe, const std::string& deck, Variants variants);

  std::size_t size() const override { return variants_.size(); }
  std::string_view noun() const override { return "variant"; }
  // Made of the values, not of the place in the list, so that a refined grid keeps the points it has.
  std::string name(std::size_t item) const override;
  std::string deck(std::size_t /*item*/) const override { return base_.path; }
  void look_again() override;
  std::optional<Job> look_at(Ticket ticket, Digest& seen) override;
  Job read(Ticket ticket) override;
  std::vector<report::Column> fields() const override { return fields_; }
  std::vector<std::string> values(std::size_t item) const override { return variants_.values(item); }

 private:
  std::vector<Override> overrides(std::size_t item) const;
  void refuse_unknown_names() const;

  Variants variants_;
  Job base_;
  std::uint64_t fingerprint_ = 0;  // of the deck
  std::vector<report::Column> fields_;
};

}  // namespace rotordeck::batch
