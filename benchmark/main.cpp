// usage: rotordeck_benchmark [SUITE...]
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <map>

#include "bench.hpp"

namespace rotordeck::benchmark {
namespace {

std::map<std::string_view, void (*)(Bench&)>& suites() {
  static std::map<std::string_view, void (*)(Bench&)> all;
  return all;
}

int run(const std::vector<std::string_view>& wanted) {
  for (const std::string_view name : wanted) {
    if (suites().contains(name)) continue;
    fmt::print(stderr, "there is no suite '{}'; the suites are:\n", name);
    for (const auto& suite : suites()) fmt::print(stderr, "  {}\n", suite.first);
    return 2;
  }
  Bench bench;
  for (const auto& [name, suite] : suites()) {
    if (!wanted.empty() && std::find(wanted.begin(), wanted.end(), name) == wanted.end()) continue;
    fmt::print("{}\n", name);
    suite(bench);
  }
  fmt::print("targets missed: {}\n", bench.misses());
  return bench.misses() == 0 ? 0 : 1;
}

}  // namespace

Suite::Suite(std::string_view name, void (*run)(Bench&)) {
  suites()[name] = run;
}

std::string program_path() {
  return ROTORDECK_BINARY_DIR "/rotordeck";
}

std::string empty_program_path() {
  return ROTORDECK_BINARY_DIR "/empty_program";
}

std::string source_path(std::string_view relative) {
  return fmt::format("{}/{}", ROTORDECK_SOURCE_DIR, relative);
}

}  // namespace rotordeck::benchmark

int main(int argc, char** argv) {
  try {
    return rotordeck::benchmark::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
