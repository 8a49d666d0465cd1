#include "batch/study/sweep_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "formats/deck/field_path.hpp"
#include "formats/text/read_watch.hpp"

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

// Adds the deck, and the files that it includes, to `seen`.
Job read_base(const std::string& deck, const Settings& settings, Digest& seen) {
  const std::vector<formats::Source> sources = formats::load_jobs(deck, settings.source);
  if (sources.size() > 1) {
    throw UsageError(fmt::format("{} stacks {} jobs, but a sweep varies one deck", deck, sources.size()));
  }
  if (auto job = digest_source(sources.front(), settings, seen)) return std::move(*job);
  const formats::ReadWatch watch(
      [&](const std::string& path, std::string_view bytes) { seen.add(path).add(bytes); });
  return read_job(sources.front(), settings);
}

}  // namespace

SweepStudy::SweepStudy(Recipe recipe, const std::string& deck, Variants variants)
    : Study(std::move(recipe)), variants_(std::move(variants)) {
  Digest seen;
  base_ = read_base(deck, this->recipe().settings, seen);
  fingerprint_ = seen.value();
  depends_on(fingerprint_);
  refuse_unknown_names();
  for (const std::string& field : variants_.fields())
    fields_.push_back({field, unit_of(field, base_.document)});
}

void SweepStudy::look_again() {
  std::error_code absent;
  if (base_.path == "<stdin>" || base_.path == "/dev/stdin" || std::filesystem::is_other(base_.path, absent))
    return;
  Digest seen;
  try {
    read_base(base_.path, recipe().settings, seen);
  } catch (const std::runtime_error& error) {
    seen.add(error.what());
  }
  if (seen.value() != fingerprint_) depends_on(seen.value());  // no record has that digest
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
