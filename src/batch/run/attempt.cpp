#include "batch/run/attempt.hpp"

#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "batch/run/quantities.hpp"
#include "batch/study/names.hpp"
#include "engine/outputs.hpp"

namespace rotordeck::batch {
namespace {

constexpr std::string_view listing_suffix = ".lst";
constexpr std::string_view json_suffix = ".json";
constexpr std::string_view page_suffix = ".html";
constexpr std::string_view folder_suffix = ".files";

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

bool is_intact(const Folder& folder, const Record& record, const Output& output) {
  try {
    const auto bytes = read_whole_file(folder.path(record.name + output.suffix));
    return bytes && checksum(*bytes) == output.checksum;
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
  return record;
}

void identify(Study& study, Ticket ticket, Record& record) {
  const std::span<const std::string> jobs = study.stacked_jobs(ticket.item);
  if (ticket.part >= jobs.size()) return;
  record.parts = jobs.size();
  record.name = stacked_name(record.key.item, ticket.part, jobs[ticket.part]);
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
  guarded([&] { identify(study_, ticket_, record_); });
}

void Attempt::take_fingerprint() {
  Digest seen;
  guarded([&] { job_ = study_.look_at(ticket_, seen); });
  record_.fingerprint = seen.add(record_.message).value();
}

bool Attempt::would_repeat(const Record& earlier, const Folder& folder) const {
  return is_settled(earlier.status) && earlier.recipe == record_.recipe && earlier.name == record_.name &&
         earlier.fingerprint == record_.fingerprint &&
         std::all_of(earlier.outputs.begin(), earlier.outputs.end(),
                     [&](const Output& output) { return is_intact(folder, earlier, output); });
}

void Attempt::solve() {
  if (!job_) guarded([&] { job_ = study_.read(ticket_); });
  if (!job_) return;
  const Job& job = *job_;
  record_.program = job.program->id;
  for (const formats::Diagnostic& warning : job.document.diagnostics) {
    record_.warnings.push_back(without_line_end(formats::to_string(warning)));
  }
  guarded([&] {
    const auto solution = rotordeck::solve(job, study_.request_for(job));
    record_.notices = solution->notices;
    if (!solution->danger.empty()) record_.warnings.push_back("DANGER: " + solution->danger);
    gather_quantities(*solution, study_.recipe(), record_);
    files_ = files_of(job, *solution, study_.recipe());
    record_.message = solution->failure;
    record_.status = solution->failure.empty() ? Status::ok : Status::failed;
  });
}

void Attempt::write(const Folder& folder, const std::string& stage) {
  try {
    for (const auto& [suffix, text] : files_) {
      write_staged(stage, folder.path(record_.name + suffix), text);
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
