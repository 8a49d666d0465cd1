#include "batch/study/sweep_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "formats/deck/field_path.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::size_t longest_name = 160;

bool suits_a_file_name(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("_.+-[]").find(letter) != std::string_view::npos;
  });
}

std::string unit_of(const std::string& field, const formats::Document& document) {
  std::string wanted = formats::without_indices(field);
  std::erase(wanted, '*');
  for (const formats::FieldPlace& known : document.fields) {
    if (formats::without_indices(known.name) == wanted) return std::string(known.unit);
  }
  return {};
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
  auto job = digest_source(sources.front(), settings, seen);
  base_ = job ? std::move(*job) : read_job(sources.front(), settings);
  depends_on(seen.value());
  refuse_unknown_names();
  for (const std::string& field : variants_.fields())
    fields_.push_back({field, unit_of(field, base_.document)});
}

// A wrong field or option spoils every variant, and is told at once. A wrong value spoils only its own.
void SweepStudy::refuse_unknown_names() const {
  try {
    validate(with_overrides(base_, overrides(0)), recipe().settings.request);
  } catch (const DeckError&) {
    return;
  } catch (const UnknownField& error) {
    throw UsageError("cannot vary" + error.cause);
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

std::optional<Job> SweepStudy::look_at(Ticket ticket, Digest& seen) {
  for (const auto& [field, value] : overrides(ticket.item)) seen.add(field).add(value);
  return std::nullopt;
}

Job SweepStudy::read(Ticket ticket) {
  return with_overrides(base_, overrides(ticket.item));
}

}  // namespace rotordeck::batch
