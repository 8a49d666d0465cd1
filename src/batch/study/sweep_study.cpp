#include "batch/study/sweep_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace rotordeck::batch {
namespace {

constexpr std::size_t longest_name = 160;

bool suits_a_file_name(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("_.+-[]").find(letter) != std::string_view::npos;
  });
}

}  // namespace

SweepStudy::SweepStudy(Recipe recipe, const std::string& deck, Variants variants)
    : Study(std::move(recipe)), variants_(std::move(variants)) {
  const Settings& settings = this->recipe().settings;
  const std::vector<formats::Source> sources = formats::load_jobs(deck, settings.source);
  if (sources.size() > 1) {
    throw UsageError(fmt::format("{} stacks {} jobs, but a sweep varies one deck", deck, sources.size()));
  }
  Digest seen;
  base_ = read_and_digest(sources.front(), settings, seen);
  depends_on(seen.value());
  refuse_unknown_names();
}

// A wrong field or option spoils every variant, and is told at once. A wrong value spoils only its own.
void SweepStudy::refuse_unknown_names() const {
  try {
    validate(with_overrides(base_, overrides(0)), recipe().settings.request);
  } catch (const DeckError&) {
    return;
  } catch (const UsageError& error) {
    const std::string_view message = error.what();
    if (!message.starts_with("--set")) throw;
    throw UsageError(fmt::format("cannot vary{}", message.substr(message.find_first_of(" :"))));
  }
}

std::vector<Override> SweepStudy::overrides(std::size_t item) const {
  const std::vector<std::string> cells = variants_.values(item);
  std::vector<Override> changes;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!cells[i].empty()) changes.emplace_back(variants_.fields()[i], cells[i]);
  }
  return changes;
}

std::string SweepStudy::name(std::size_t item) const {
  std::string text;
  Digest digest;
  bool suitable = true;
  for (const auto& [field, value] : overrides(item)) {
    text += fmt::format("{}{}={}", text.empty() ? "" : ",", field, value);
    digest.add(field).add(value);
    suitable = suitable && suits_a_file_name(field) && suits_a_file_name(value);
  }
  return suitable && text.size() <= longest_name ? text : fmt::format("variant-{:016x}", digest.value());
}

Job SweepStudy::read(Ticket ticket, Digest& seen) {
  const std::vector<Override> changes = overrides(ticket.item);
  for (const auto& [field, value] : changes) seen.add(field).add(value);
  return with_overrides(base_, changes);
}

}  // namespace rotordeck::batch
