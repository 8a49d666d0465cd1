#include "batch/study/study.hpp"

#include "batch/store/record.hpp"

namespace rotordeck::batch {
namespace {

void add_lines(const std::optional<formats::Lines>& lines, Digest& digest) {
  digest.add(lines ? lines->size() + 1 : 0);
  if (!lines || lines->empty()) return;
  digest.add(formats::to_string(formats::Place{lines->front()}));
  for (const formats::LinePtr& line : *lines) digest.add(line->number).add(line->text);
}

void add_pairs(const auto& pairs, Digest& digest) {
  digest.add(pairs.size());
  for (const auto& [name, value] : pairs) digest.add(name).add(value);
}

}  // namespace

Digest digest_of(const Recipe& recipe) {
  const auto& [program, request, overrides, source, carriage] = recipe.settings;
  const auto& [listing, json, page, tables, figures, original_files] = recipe.products;
  Digest digest;
  digest.add(first_version);  // as the first folders have it, so that their results are kept
  digest.add(program).add(to_string(request.mode)).add(source.encoding);
  add_pairs(request.options, digest);
  add_pairs(overrides, digest);
  for (const bool choice : {source.strict, carriage == report::Carriage::raw, listing, json, page, tables,
                            figures, original_files, recipe.headlines}) {
    digest.add(choice ? "yes" : "no");
  }
  for (const std::string& result : recipe.results) digest.add(result);
  return digest;
}

Study::Study(Recipe recipe) : recipe_(std::move(recipe)), digest_(digest_of(recipe_)) {
  recipe_.settings.request.threads = 1;  // the cores go to the decks
}

std::optional<Job> digest_source(const formats::Source& source, const Settings& settings, Digest& seen) {
  // The path and the line numbers count, since warnings quote them.
  seen.add(source.path).add(source.job).add(source.program);
  for (const formats::Diagnostic& warning : source.warnings) seen.add(formats::to_string(warning));
  add_lines(source.text, seen);
  add_lines(source.preamble, seen);
  if (!source.named_file) return std::nullopt;
  formats::Source watched = source;
  watched.named_file = [&](std::string_view name) {
    auto lines = source.named_file(name);
    add_lines(lines, seen.add(name));
    return lines;
  };
  return read_job(watched, settings);
}

}  // namespace rotordeck::batch
