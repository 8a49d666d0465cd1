#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <random>
#include <set>

#include "batch/run/shard.hpp"
#include "batch/study/names.hpp"
#include "batch/study/variants.hpp"
#include "formats/text/strings.hpp"

namespace rotordeck::batch {
namespace {

std::string names_for(const std::vector<FoundDeck>& decks) {
  return formats::join(output_names(decks, "/home/ann"), " ");
}

std::string spelt_out(const Variants& variants) {
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < variants.size(); ++i) rows.push_back(formats::join(variants.values(i), "|"));
  return formats::join(rows, " ");
}

std::string values_of(std::string_view axis) {
  Variants variants;
  variants.add_range_or_list(axis);
  return spelt_out(variants);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(study)

BOOST_AUTO_TEST_CASE(names_are_as_short_as_they_can_be) {
  BOOST_TEST(names_for({{"a/pump.dat"}, {"/b/fan.dat"}, {"tree/x/y.dat", 2}}) == "pump fan x/y");
  BOOST_TEST(names_for({{"a/pump.dat"}, {"b/pump.dat"}, {"b/fan.dat"}}) == "a/pump b/pump fan");
  BOOST_TEST(names_for({{"a/in/pump.dat"}, {"b/in/PUMP.DAT"}}) == "a/in/pump b/in/PUMP");
  BOOST_TEST(names_for({{"run.1"}, {"run.2"}, {"../run.1"}}) == "ann/run.1 ann/run.2 home/run");
  BOOST_TEST(names_for({{"x.dat"}, {"X.dat"}}) == "x.dat X.dat~2");
  BOOST_TEST(names_for({{".", 1, true}, {"lathe.v2", 1, true}, {"index.dat"}}) == "ann lathe.v2 index_");
}

BOOST_AUTO_TEST_CASE(no_output_of_any_deck_stands_in_the_way_of_another) {
  const std::vector<std::string> pieces = {"a",
                                           "A",
                                           "a.dat",
                                           "a.lst",
                                           "a.lst_",
                                           "a@1",
                                           "a_1",
                                           "a~2",
                                           ".a",
                                           "_a",
                                           "index",
                                           "index_",
                                           "a\n",
                                           "a.files",
                                           std::string(250, 'x'),
                                           std::string(251, 'x')};
  std::mt19937 random(3);
  for (int round = 0; round < 100; ++round) {
    std::map<std::string, FoundDeck> distinct;
    while (distinct.size() < 40) {
      const std::size_t depth = 1 + random() % 3;
      std::string path;
      for (std::size_t i = 0; i < depth; ++i) path += '/' + pieces[random() % pieces.size()];
      distinct[path] = {path, 1 + random() % depth, random() % 4 == 0};
    }
    std::vector<FoundDeck> decks;
    decks.reserve(distinct.size());
    for (const auto& [path, deck] : distinct) decks.push_back(deck);

    std::set<std::string> files = {"index.html"};
    for (const std::string& name : output_names(decks, "/")) {
      for (const std::string& file : {name + ".lst", name + ".html", stacked_name(name, 0, "") + ".lst"}) {
        BOOST_REQUIRE_MESSAGE(files.insert(lower_case(file)).second, file);
        BOOST_REQUIRE(file.size() - (file.rfind('/') + 1) <= 255 && !file.starts_with('.'));
      }
    }
    for (const std::string& file : files) {
      const auto within = files.lower_bound(file + '/');
      BOOST_REQUIRE(within == files.end() || !within->starts_with(file + '/'));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_job_belongs_to_one_shard) {
  for (const std::vector<std::uint32_t>& stacks :
       {std::vector<std::uint32_t>{13}, {1, 1, 1}, {1, 9, 1, 1, 4}}) {
    std::vector<Ticket> jobs;
    for (std::size_t item = 0; item < stacks.size(); ++item) {
      for (std::uint32_t part = 0; part < stacks[item]; ++part) jobs.push_back({item, part});
    }
    const auto add_jobs = [&](const std::string& shard, std::vector<Ticket>& found) {
      for (const Portion& portion : Shard::parse(shard).portions(stacks.size())) {
        for (std::uint32_t job = 0; job < portion.size(stacks[portion.item]); ++job)
          found.push_back(portion.ticket(job));
      }
    };
    for (std::size_t count = 1; count < 20; ++count) {
      std::vector<Ticket> plain;
      std::vector<Ticket> planned;
      for (const Shard& shard : equal_shards(jobs, count)) {
        const std::string name = std::to_string(shard.index) + '/' + std::to_string(count);
        const std::size_t before = planned.size();
        add_jobs(name, plain);
        add_jobs(shard.range ? name + ':' + shard.range->text() : name, planned);
        BOOST_TEST(planned.size() - before <= (jobs.size() + count - 1) / count);
      }
      std::ranges::sort(plain);
      std::ranges::sort(planned);
      BOOST_TEST((plain == jobs && planned == jobs));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_bad_shard_is_refused) {
  for (const char* bad : {"0/2", "3/2", "1/0", "1", "/", "a/b", "-1/2", "1/2/3", "1/99999999999",
                          "1/2:", "1/2:1.1", "1/2:0.1-", "1/2:2.1-1.1"}) {
    BOOST_CHECK_THROW(Shard::parse(bad), UsageError);
  }
}

BOOST_AUTO_TEST_CASE(ranges_hold_the_round_numbers_that_were_meant) {
  BOOST_TEST(values_of("x=0:0.5:6") == "0 0.1 0.2 0.3 0.4 0.5");
  BOOST_TEST(values_of("x=-0.1:0.2:4") == "-0.1 0 0.1 0.2");
  BOOST_TEST(values_of("n=12:6:4") == "12 10 8 6");
  BOOST_TEST(values_of("e=1e6:3e6:3") == "1000000 2000000 3000000");
  BOOST_TEST(values_of("x=0:0:3") == "0 0 0");
  BOOST_TEST(values_of("x=-1e308:1e308:3") == "-1e+308 0 1e+308");
  BOOST_TEST(values_of("x = 1, 2.50,steel") == "1 2.50 steel");
  for (const char* bad :
       {"x", "=1", "x=", "x=1,,2", "x=1:2", "x=1:2:0.5", "x=1:2:1", "x=a:2:3", "x=1:2:1e9"}) {
    BOOST_CHECK_THROW(values_of(bad), UsageError);
  }
}

BOOST_AUTO_TEST_CASE(a_grid_changes_its_last_field_fastest) {
  Variants variants;
  variants.add_table({{{}, {"a", "b"}}, {{}, {"1", "2"}}, {{}, {"3", ""}}}, "v.csv");
  variants.add_range_or_list("c.0=x,y");
  BOOST_TEST(spelt_out(variants) == "1|2|x 1|2|y 3||x 3||y");
  BOOST_CHECK_THROW(variants.add_range_or_list("c[0]=1"), UsageError);
  BOOST_CHECK_THROW(variants.add_range_or_list("d=1:2:600000"), UsageError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::batch
