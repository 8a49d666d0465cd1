// Writing a deck and reading it again gives the same deck, for every program.
#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <random>
#include <set>

#include "engine/job.hpp"
#include "engine/outputs.hpp"
#include "engine/registry.hpp"
#include "formats/deck/field_path.hpp"
#include "formats/deck/json_deck.hpp"

namespace rotordeck {
namespace {

Settings reading_as(std::string program, bool strict = false) {
  Settings settings;
  settings.program = std::move(program);
  settings.source.strict = strict;
  return settings;
}

std::map<std::string_view, std::vector<Job>> shipped_jobs() {
  std::set<std::filesystem::path> cases;
  for (const auto& entry : std::filesystem::recursive_directory_iterator("testdecks")) {
    if (entry.path().filename() == "case.json") cases.insert(entry.path());
  }
  std::map<std::string_view, std::vector<Job>> jobs;
  for (const std::filesystem::path& path : cases) {
    const Json description = Json::parse(formats::read_bytes(path));
    Job job =
        read_job(formats::load_jobs(path.parent_path() / description["deck"].get<std::string>()).front(),
                 reading_as(description["program"]));
    jobs[job.program->id].push_back(std::move(job));
  }
  return jobs;
}

// Six real fields, each moved a little or a lot and given 1 to 17 digits, where the deck stays valid.
formats::Document varied(const Job& job, std::mt19937& dice) {
  const formats::DeckFormat& format = *job.program->format;
  Json tree = format.to_tree(job.document);
  std::vector<std::string> reals;
  formats::for_each_field(tree, [&](const std::string& name, const Json& value) {
    if (value.is_number_float()) reals.push_back(name);
  });
  for (int change = 0; change < 6; ++change) {
    Json& field = formats::make_field(tree, reals[dice() % reals.size()]);
    const double before = field;
    const double factor =
        dice() % 4 == 0 ? std::pow(10.0, static_cast<int>(dice() % 25) - 12) : 0.5 + dice() % 100'000 / 1e5;
    const unsigned digits = 1 + dice() % (dice() % 20 == 0 ? 17 : 6);
    field = std::stod(fmt::format("{:.{}g}", (before == 0 ? -0.37 : before) * factor, digits));
    if (!format.read_tree(tree).ok()) field = before;
  }
  return format.read_tree(tree);
}

Json tree_read_from(const std::string& text, const Program& program, bool strict) {
  const Job job = read_job(formats::jobs_from_bytes(text, "written").front(),
                           reading_as(std::string(program.id), strict));
  return program.format->to_tree(job.document);
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_program_reads_back_what_it_writes) {
  std::mt19937 dice(1984);
  const auto jobs = shipped_jobs();
  for (const Program* program : programs()) {
    BOOST_REQUIRE_MESSAGE(jobs.contains(program->id), program->id << " has no shipped case");
    const std::vector<Job>& decks = jobs.at(program->id);
    const formats::DeckFormat& format = *program->format;
    int as_cards = 0;
    for (std::size_t trial = 0; trial < 60; ++trial) {
      const formats::Document document = varied(decks[trial % decks.size()], dice);
      BOOST_REQUIRE(document.ok());
      const Json tree = format.to_tree(document);
      BOOST_TEST((tree_read_from(json_text(formats::json_form(format, program->id, document)), *program,
                                 false) == tree));
      try {
        const std::string cards = formats::bundle(format.write_cards(document, formats::WriteStyle::exact));
        for (const bool strict : {false, true})
          BOOST_TEST((tree_read_from(cards, *program, strict) == tree), cards);
        ++as_cards;
      } catch (const FieldError& too_wide) {
        BOOST_TEST(formats::find_field(tree, too_wide.field())->dump().size() > 9U, too_wide.what());
      }
    }
    BOOST_TEST(as_cards >= 40, program->id << " wrote only " << as_cards << " decks as cards");
  }
}

}  // namespace rotordeck
