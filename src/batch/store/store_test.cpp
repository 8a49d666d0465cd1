#include <fcntl.h>

#include <boost/test/unit_test.hpp>
#include <filesystem>
#include <random>

#include "batch/store/digest.hpp"
#include "batch/store/folder.hpp"
#include "batch/store/revisions.hpp"

namespace rotordeck::batch {
namespace {

struct Scratch {
  Scratch() { BOOST_REQUIRE(::mkdtemp(root.data()) != nullptr); }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(root, ignored);
  }
  std::string root = std::filesystem::temp_directory_path() / "rotordeck-test-XXXXXX";
};

Record record_of(const std::string& item, const std::string& message, std::uint32_t generation = 0) {
  return {.key = {item, 0, generation}, .name = item, .status = Status::failed, .message = message};
}

std::string message_of(const Ledger& ledger, const std::string& item) {
  const auto record = ledger.find(item, 0);
  return record ? record->message : "none";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(store)

BOOST_AUTO_TEST_CASE(checksum_has_the_published_check_value) {
  BOOST_TEST(checksum("123456789") == 0x995DC9BBDF1939FAULL);
}

BOOST_AUTO_TEST_CASE(digest_tells_where_pieces_end) {
  BOOST_TEST(Digest().add("ab").add("c").value() != Digest().add("a").add("bc").value());
  BOOST_TEST(Digest().add("a").add("b").value() != Digest().add("b").add("a").value());
  BOOST_TEST(Digest().add("").value() != Digest().value());
}

BOOST_AUTO_TEST_CASE(any_record_reads_back) {
  std::mt19937 random(7);
  const auto text = [&] {
    constexpr std::string_view letters("\t\n\\'tn\0\xff 1", 10);
    std::string drawn(random() % 6, ' ');
    for (char& letter : drawn) letter = letters[random() % letters.size()];
    return drawn;
  };
  for (int i = 0; i < 500; ++i) {
    const double number = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), i * 4 - 1000);
    Record record = record_of(text(), text());
    record.outputs = {{text(), ~0ULL}};
    record.notices = {{text(), text()}, {text(), text()}};
    record.quantities = {{"a", "", "", number}, {"b", "", "", text()}, {text(), text(), text(), {}}};

    const std::string line = encode(record);
    BOOST_REQUIRE(line.find('\n') == line.npos);
    BOOST_REQUIRE(verified_key(line).has_value());
    const Record back = decode(line).value_or(Record());
    BOOST_REQUIRE(encode(back) == line);
    BOOST_TEST(back.message == record.message);
    BOOST_TEST(*back.quantities[0].value.number() == number);
    BOOST_TEST(*back.quantities[1].value.text() == *record.quantities[1].value.text());
  }
}

BOOST_AUTO_TEST_CASE(a_line_of_format_1_keeps_its_meaning) {
  const std::string line =
      "b71d4e34e730f790\tpump\t1\t2\t3\t4\t5\t1\t.lst\t6\tpump@2\tpump."
      "dat\tshaft1\t2\twhy\t0\t1\tid\ttext\t1\tweight\tg\tlb\t1.5";
  const Record record{{"pump", 1, 2},
                      3,
                      4,
                      5,
                      {{".lst", 6}},
                      "pump@2",
                      "pump.dat",
                      "shaft1",
                      Status::failed,
                      "why",
                      {},
                      {{"id", "text"}},
                      {{"weight", "g", "lb", 1.5}}};
  BOOST_REQUIRE(verified_key(line).has_value());
  BOOST_TEST(encode(decode(line).value_or(Record())) == encode(record));
}

BOOST_AUTO_TEST_CASE(a_correction_supersedes_only_older_results_of_its_program_and_mode) {
  Record record = record_of("train", "");
  record.program = "grd";
  BOOST_TEST(corrections_since(record, Mode::historical).empty());
  BOOST_TEST(!corrections_since(record, Mode::corrected).empty());
  record.revision = revision_of("grd", Mode::corrected);
  BOOST_TEST(corrections_since(decode(encode(record)).value_or(Record()), Mode::corrected).empty());
}

BOOST_AUTO_TEST_CASE(no_cut_or_altered_line_passes) {
  const std::string line = encode(record_of("pump", "no feasible design"));
  for (std::size_t at = 0; at < line.size(); ++at) {
    std::string altered = line;
    altered[at] ^= 1;
    BOOST_TEST(!verified_key(altered).has_value());
    BOOST_TEST(!verified_key(line.substr(0, at)).has_value());
  }
}

BOOST_FIXTURE_TEST_CASE(a_torn_line_does_not_spoil_the_next, Scratch) {
  const Folder folder(root);
  const Journal journal(folder, "run");
  journal.append(record_of("a", "first"));
  File(journal.path() + "/journal", O_WRONLY | O_APPEND).write(encode(record_of("b", "torn")).substr(0, 30));
  journal.append(record_of("c", std::string(600'000, 'x')));
  const Ledger ledger = folder.read_ledger();
  BOOST_TEST(message_of(ledger, "a") == "first");
  BOOST_TEST(message_of(ledger, "b") == "none");
  BOOST_TEST(message_of(ledger, "c").size() == 600'000U);
}

BOOST_FIXTURE_TEST_CASE(merging_keeps_the_newest_and_spares_a_live_run, Scratch) {
  const Folder folder(root);
  const Journal live(folder, "z-live");
  live.append(record_of("a", "old"));
  {
    const Journal ended(folder, "ended");
    ended.append(record_of("a", "new", 1));
  }
  {
    const Journal merger(folder, "merge");
    Merge merge(folder, merger);
    merge.save_ledger();
    merge.finish();
  }
  for (const auto& run : std::filesystem::directory_iterator(folder.state_path("runs"))) {
    BOOST_TEST(run.path().filename() == "z-live");
  }
  live.append(record_of("b", "after the merge"));
  BOOST_TEST(message_of(folder.read_ledger(), "a") == "new");
  BOOST_TEST(message_of(folder.read_ledger(), "b") == "after the merge");
}

BOOST_FIXTURE_TEST_CASE(a_free_lock_says_nothing_of_a_run_on_another_host, Scratch) {
  const Folder folder(root);
  for (const std::string run : {"here", "elsewhere"}) {
    write_staged("test", folder.state_path("runs/" + run + "/journal"), encode(record_of(run, "")) + '\n');
  }
  write_staged("test", folder.state_path("runs/elsewhere/host"), "another node");
  const Journal merger(folder, "merge");
  Merge merge(folder, merger);
  merge.save_ledger();
  merge.finish();
  BOOST_TEST(!std::filesystem::exists(folder.state_path("runs/here")));
  BOOST_TEST(std::filesystem::exists(folder.state_path("runs/elsewhere/journal")));
}

BOOST_FIXTURE_TEST_CASE(a_file_is_staged_in_its_own_folder, Scratch) {
  const StagedFile file("run", root + "/deep/result");
  remove_staged_files("another", root);
  BOOST_TEST(!std::filesystem::is_empty(root + "/deep"));
  remove_staged_files("run", root);
  BOOST_TEST(std::filesystem::is_empty(root + "/deep"));
}

BOOST_FIXTURE_TEST_CASE(a_staged_file_is_whole_or_absent, Scratch) {
  {
    StagedFile abandoned("run", root + "/result");
    abandoned.append(std::string(200'000, 'x'));
  }
  BOOST_TEST(std::filesystem::is_empty(root));
  const std::string whole_blocks(1 << 17, 'y');
  write_staged("run", root + "/new/folder/result", whole_blocks);
  BOOST_TEST((read_whole_file(root + "/new/folder/result") == whole_blocks));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace rotordeck::batch
