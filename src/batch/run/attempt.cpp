#include "batch/run/attempt.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "batch/run/progress.hpp"
#include "batch/run/quantities.hpp"
#include "batch/store/revisions.hpp"
#include "batch/study/names.hpp"
#include "engine/outputs.hpp"
#include "formats/text/read_watch.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::string_view listing_suffix = ".lst";
constexpr std::string_view json_suffix = ".json";
constexpr std::string_view page_suffix = ".html";
constexpr std::string_view folder_suffix = ".files";

struct OutputKind {
  std::string_view ending;
  bool Products::*wanted;
  std::string_view option;
};

// The first that fits is a file's kind.
constexpr std::array<OutputKind, 6> output_kinds = {{{listing_suffix, &Products::listing, "listings"},
                                                     {json_suffix, &Products::json, "--json"},
                                                     {page_suffix, &Products::page, "--html"},
                                                     {".csv", &Products::tables, "--csv"},
                                                     {".svg", &Products::figures, "--svg"},
                                                     {"", &Products::original_files, "--files"}}};

std::string without_line_end(std::string text) {
  while (text.ends_with('\n')) text.pop_back();
  return text;
}

std::vector<formats::TextFile> files_of(const Job& job, const Solution& solution, const Recipe& recipe) {
  const Products& wanted = recipe.products;
  const Mode mode = recipe.settings.request.mode;
  std::vector<formats::TextFile> files;
  const auto add = [&](std::string_view suffix, std::string text) {
    files.push_back({std::string(suffix), std::move(text)});
  };
  const std::string within = std::string(folder_suffix) + '/';

  if (wanted.listing) add(listing_suffix, listing_of(job, solution, mode, recipe.settings.carriage));
  if (wanted.json) add(json_suffix, json_text(json_of(job, solution, mode)));
  if (wanted.page) add(page_suffix, page_of(job, solution, mode));
  if (wanted.tables) {
    for (const report::Table& table : solution.tables())
      add(within + table.name + ".csv", report::to_csv(table));
  }
  if (wanted.figures) {
    for (const report::Figure& figure : solution.figures()) add(within + figure.name + ".svg", figure.svg);
  }
  if (wanted.original_files) {
    for (const formats::TextFile& file : solution.files()) add(within + file.name, file.text);
  }
  return files;
}

void remove_files(const Folder& folder, const Record& record) {
  for (const Output& output : record.outputs) {
    const std::string name = record.name + output.suffix;
    // A folder may have come from elsewhere; its records must not reach outside it.
    if (("/" + name).find("/../") == name.npos) ::unlink(folder.path(name).c_str());
  }
  ::rmdir(folder.path(record.name + std::string(folder_suffix)).c_str());
}

bool is_intact(const std::string& path, std::uint64_t expected) {
  try {
    const auto bytes = read_whole_file(path);
    return bytes && checksum(*bytes) == expected;
  } catch (const NoResult&) {
    return false;
  }
}

}  // namespace

Record blank_record(const Study& study, Ticket ticket) {
  Record record;
  record.key = {study.name(ticket.item), ticket.part};
  record.parts = ticket.part + 1;
  record.recipe = study.digest();
  record.name = ticket.part == 0 ? record.key.item : stacked_name(record.key.item, ticket.part, "");
  record.deck = study.deck(ticket.item);
  record.version = version();
  return record;
}

bool identify(Study& study, Ticket ticket, Record& record) {
  const std::span<const std::string> jobs = study.stacked_jobs(ticket.item);
  if (ticket.part >= jobs.size()) return ticket.part == 0;
  record.parts = jobs.size();
  record.name = stacked_name(record.key.item, ticket.part, jobs[ticket.part]);
  return true;
}

bool has_same_inputs(const Record& record) {
  return std::ranges::all_of(record.inputs,
                             [](const Input& input) { return is_intact(input.path, input.checksum); });
}

void remove_outputs(const Folder& folder, const Recipe& recipe, const Record& record,
                    const std::optional<Record>& earlier) {
  if (earlier) remove_files(folder, *earlier);
  const auto remove_if = [&](bool wanted, std::string_view suffix) {
    if (wanted) ::unlink(folder.path(record.name + std::string(suffix)).c_str());
  };
  remove_if(recipe.products.listing, listing_suffix);
  remove_if(recipe.products.json, json_suffix);
  remove_if(recipe.products.page, page_suffix);
}

bool UnaskedOutputs::include(const Record& earlier, const Products& products) {
  bool first = false;
  for (const Output& output : earlier.outputs) {
    std::size_t kind = 0;
    while (!output.suffix.ends_with(output_kinds.at(kind).ending)) ++kind;
    if (products.*output_kinds.at(kind).wanted) continue;
    kinds_ |= 1U << kind;
    if (count_++ == 0) first = true;
  }
  return first;
}

std::string UnaskedOutputs::text() const {
  if (count_ == 0) return {};
  std::string options;
  for (std::size_t kind = 0; kind < output_kinds.size(); ++kind) {
    if ((kinds_ >> kind & 1U) != 0)
      options.append(options.empty() ? "" : ", ").append(output_kinds.at(kind).option);
  }
  return fmt::format("{} of an earlier run with {}", counted(count_, "file"), options);
}

template <class Step>
void Attempt::guarded(Step step) {
  if (record_.status != Status::missing) return;
  try {
    step();
  } catch (const std::exception& error) {
    const bool foreseen = dynamic_cast<const NoResult*>(&error) != nullptr;
    record_.status = exit_status(error) == 2 ? Status::invalid : foreseen ? Status::failed : Status::crashed;
    record_.message = without_line_end(error.what());
    record_.quantities.clear();
    files_.clear();
  }
}

Attempt::Attempt(Study& study, Ticket ticket)
    : study_(study), ticket_(ticket), record_(blank_record(study, ticket)) {
  guarded([&] { exists_ = identify(study_, ticket_, record_); });
}

void Attempt::take_fingerprint() {
  Digest seen;
  guarded([&] { job_ = study_.look_at(ticket_, seen); });
  record_.fingerprint = seen.add(record_.message).value();
}

void Attempt::read() {
  if (job_) return;
  const formats::ReadWatch watch([&](const std::string& path, std::string_view bytes) {
    record_.inputs.push_back({path, checksum(bytes)});
  });
  guarded([&] { job_ = study_.read(ticket_); });
}

// Another release may read what an earlier one could not, and trying costs little.
bool Attempt::is_still_refused(const Record& earlier) {
  read();
  return !job_ && record_.message == earlier.message;
}

bool Attempt::would_repeat(const Record& earlier, const Folder& folder) {
  return is_settled(earlier.status) && earlier.recipe == record_.recipe && earlier.name == record_.name &&
         earlier.fingerprint == record_.fingerprint && has_same_inputs(earlier) &&
         corrections_since(earlier, study_.recipe().settings.request.mode).empty() &&
         (!earlier.program.empty() || is_still_refused(earlier)) &&
         std::all_of(earlier.outputs.begin(), earlier.outputs.end(), [&](const Output& output) {
           return is_intact(folder.path(earlier.name + output.suffix), output.checksum);
         });
}

void Attempt::solve() {
  read();
  if (!job_) return;
  const Job& job = *job_;
  record_.program = job.program->id;
  record_.revision = revision_of(record_.program, study_.recipe().settings.request.mode);
  for (const formats::Diagnostic& warning : job.document.diagnostics) {
    record_.warnings.push_back(without_line_end(formats::to_string(warning)));
  }
  guarded([&] {
    const auto solution = rotordeck::solve(job, study_.request_for(job));
    record_.notices = solution->notices;
    if (!solution->danger.empty()) record_.warnings.push_back(std::string(danger_tag) + solution->danger);
    gather_quantities(*solution, study_.recipe(), record_);
    files_ = files_of(job, *solution, study_.recipe());
    record_.message = solution->failure;
    record_.status = solution->failure.empty() ? Status::ok : Status::failed;
  });
}

void Attempt::write(const Folder& folder, const std::string& run) {
  try {
    for (const auto& [suffix, text] : files_) {
      write_staged(run, folder.path(record_.name + suffix), text);
      record_.outputs.push_back({suffix, checksum(text)});
    }
  } catch (const NoResult& error) {
    remove_files(folder, record_);
    record_.outputs.clear();
    record_.status = Status::unwritten;
    record_.message = error.what();
  }
}

}  // namespace rotordeck::batch
