#include "verify/cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "engine/registry.hpp"
#include "formats/deck/json_deck.hpp"
#include "formats/text/csv.hpp"
#include "formats/text/decode.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::verify {
namespace {

namespace fs = std::filesystem;

fs::path tables_folder(const fs::path& folder) {
  const fs::path decks = folder.parent_path().parent_path();
  const fs::path apart =
      decks.parent_path() / "reference_outputs" / folder.parent_path().filename() / folder.filename();
  return decks.filename() == "testdecks" && fs::is_directory(apart) ? apart : folder;
}

void load_table(const fs::path& path, Origin origin, Case& into) {
  const std::vector<formats::CsvRecord> records = formats::read_csv(path);
  if (records.empty()) return;
  const std::vector<std::string>& heading = records.front().fields;
  for (auto record = records.begin() + 1; record != records.end(); ++record) {
    const auto field = [&](std::string_view name, bool needed) -> std::string {
      const auto column =
          static_cast<std::size_t>(std::find(heading.begin(), heading.end(), name) - heading.begin());
      if (column < std::min(heading.size(), record->fields.size())) return record->fields[column];
      if (needed) throw DeckError({record->line}, fmt::format("the column '{}' is missing", name));
      return {};
    };
    ExpectedFigure figure;
    figure.origin = origin;
    figure.pointer = field("pointer", true);
    figure.expected = field("value", true);
    figure.status = field("status", true);
    figure.source = field("source", false);
    figure.note = field("note", false);
    if (!figure.checked() && figure.status != "erratum" && figure.status != "open") {
      throw DeckError({record->line},
                      "the status is match, misread, erratum or open, not " + formats::quote(figure.status));
    }
    const std::optional<double> tolerance = parse_number(field("tolerance", true));
    if (figure.checked() && parse_number(figure.expected) && !(tolerance && *tolerance >= 0)) {
      throw DeckError({record->line}, "the tolerance must be a number, and not negative");
    }
    figure.tolerance = tolerance.value_or(0);
    into.figures.push_back(std::move(figure));
  }
}

Case read_description(const fs::path& description) {
  std::vector<formats::Diagnostic> warnings;
  std::vector<formats::FieldPlace> places;
  const formats::Place place = formats::place_named(description);
  const formats::Lines lines =
      formats::decode_lines(formats::read_bytes(description), description, "", warnings);
  if (!formats::is_json(lines)) throw DeckError(place, "expected a JSON object with 'program' and 'deck'");
  const Json json = formats::parse_json(lines, places);
  const fs::path folder = fs::canonical(description).parent_path();
  Case loaded{(folder.parent_path().filename() / folder.filename()).string()};
  try {
    loaded.title = json.value("title", "");
    loaded.program = &program_named(json.at("program").get<std::string>());
    loaded.deck = description.parent_path() / json.at("deck").get<std::string>();
    loaded.arguments = json.value("args", std::vector<std::string>());
    loaded.corrected_arguments = json.value("corrected_args", std::vector<std::string>());
  } catch (const Json::exception&) {
    throw DeckError(place,
                    "'program' and 'deck' must be text, and 'args' and 'corrected_args' lists of text");
  } catch (const UsageError& error) {
    throw DeckError(place, error.what());
  }
  const bool shipped = folder.parent_path().parent_path().filename() == "testdecks";
  loaded.group =
      shipped ? folder.parent_path().filename().string() : std::string(family_of(*loaded.program).id);
  return loaded;
}

Case load_case(const fs::path& description) {
  Case loaded = read_description(description);
  const fs::path folder = fs::canonical(description).parent_path();
  constexpr std::array<std::pair<const char*, Origin>, 3> tables = {{{"published.csv", Origin::published},
                                                                     {"historical.csv", Origin::historical},
                                                                     {"corrected.csv", Origin::corrected}}};
  for (const auto& [name, origin] : tables) {
    const fs::path table = fs::exists(folder / name) ? folder / name : tables_folder(folder) / name;
    if (fs::exists(table)) load_table(table, origin, loaded);
  }
  if (loaded.figures.empty()) {
    throw DeckError(formats::place_named(description), "this case has no expected figures",
                    "put them in published.csv, historical.csv or corrected.csv beside it");
  }
  return loaded;
}

}  // namespace

std::vector<std::string> Case::arguments_in(Mode mode) const {
  std::vector<std::string> all = arguments;
  if (mode == Mode::corrected) all.insert(all.end(), corrected_arguments.begin(), corrected_arguments.end());
  return all;
}

Case describe_case(const std::string& folder) {
  return read_description(fs::path(folder) / "case.json");
}

std::vector<Case> load_cases(const std::string& folder) {
  std::vector<fs::path> found;
  std::error_code error;
  if (fs::path(folder).filename() == "case.json") return {load_case(folder)};
  for (const auto& entry : fs::recursive_directory_iterator(folder, error)) {
    if (entry.path().filename() == "case.json") found.push_back(entry.path());
  }
  if (found.empty()) {
    throw DeckError(formats::place_named(folder), error ? "cannot read it: " + error.message()
                                                        : "there is no case.json in or below this folder");
  }
  std::sort(found.begin(), found.end());
  std::vector<Case> cases;
  std::transform(found.begin(), found.end(), std::back_inserter(cases), load_case);
  return cases;
}

std::string shipped_cases() {
  std::error_code error;
  const fs::path here = fs::canonical("/proc/self/exe", error).parent_path();
  // Installed; or in a build folder, where CMake leaves a link to the source's cases.
  for (const fs::path& folder : {here / "../share/rotordeck/testdecks", here / "shipped-testdecks"}) {
    if (fs::is_directory(folder, error)) return fs::canonical(folder);
  }
  throw NoResult(
      "the shipped cases are not in ../share/rotordeck beside the program; name a folder of cases");
}

}  // namespace rotordeck::verify
