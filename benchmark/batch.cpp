// Whole batches of SHAFT1 decks, each with its own load, by the wall clock: it needs two idle cores.
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "batch/store/file.hpp"
#include "bench.hpp"
#include "report/files.hpp"

namespace rotordeck::benchmark {
namespace {

namespace fs = std::filesystem;

constexpr int decks_in_folder = 1000;

// Folders 0, 1, ... of decks, and a place for the outputs.
class Archive {
 public:
  explicit Archive(int folders)
      : root_(fs::temp_directory_path() / fmt::format("rotordeck-batch-{}", ::getpid())) {
    std::string deck =
        batch::read_whole_file(source_path("testdecks/shaft1/sample-run/sample.dat")).value_or("");
    const std::size_t load = deck.find("    26500.");
    for (int i = 0; i < folders * decks_in_folder; ++i) {
      const std::string place = folder(i / decks_in_folder);
      if (i % decks_in_folder == 0) report::make_folder(place);
      deck.replace(load, 10, fmt::format("{:10.2f}", 20000.0 + i % 9973));
      report::write_file(fmt::format("{}/{}.dat", place, i), deck);
    }
  }
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive() {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
  }

  // Every run has a folder of its own: making files is slower for a while after deleting many.
  void clear_outputs() {
    if (fs::exists(out())) fs::rename(out(), root_ / fmt::format("out-{}", runs_++));
    fs::create_directory(out());
    ::sync();
  }

  std::vector<std::string> batch(int folders, int jobs) const {
    std::vector<std::string> command = {program_path(), "batch",  "--out",
                                        out(),          "--jobs", std::to_string(jobs)};
    for (int i = 0; i < folders; ++i) command.push_back(folder(i));
    return command;
  }

  // One loop for each of two cores, each over one folder.
  std::vector<std::string> shell_loops() const {
    const char* script = R"(for folder in "$3" "$4"; do
      (for deck in "$folder"/*; do "$1" run "$deck" > "$2/${deck##*/}.lst"; done) &
    done; wait)";
    return {"/bin/sh", "-c", script, "sh", program_path(), out(), folder(0), folder(1)};
  }

 private:
  std::string folder(int number) const { return root_ / std::to_string(number); }
  std::string out() const { return root_ / "out"; }

  fs::path root_;
  int runs_ = 0;
};

void run(Bench& bench) {
  Archive archive(100);
  const auto measure = [&](std::string_view name, const std::vector<std::string>& command, int repeats) {
    return bench.measure_process(name, command, repeats, [&] { archive.clear_outputs(); });
  };

  const Cost loops = measure("2,000 decks, two shell loops over run", archive.shell_loops(), 3);
  const Cost few = measure("2,000 decks, two jobs", archive.batch(2, 2), 3);
  bench.at_least("batch against shell loops on the same cores", loops.seconds / few.seconds, 2);

  const Cost alone = measure("10,000 decks, one job", archive.batch(10, 1), 3);
  const Cost pair = measure("10,000 decks, two jobs", archive.batch(10, 2), 3);
  bench.at_least("throughput of two jobs against one", alone.seconds / pair.seconds, 1.8);

  const Cost many = measure("100,000 decks, two jobs", archive.batch(100, 2), 1);
  bench.at_most("time of 100,000 decks against 10,000", many.seconds / pair.seconds, 12);
  // An upper bound: the workers share most of their pages with the parent.
  bench.at_most("MB for 100,000 decks, as three times the largest process", 3 * many.megabytes, 200);
  bench.measure_process("100,000 decks, resumed with nothing to do", archive.batch(100, 2), 1);
}

const Suite suite("batch", run);

}  // namespace
}  // namespace rotordeck::benchmark
