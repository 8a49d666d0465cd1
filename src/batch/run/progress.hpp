// Progress on standard error: a bar on a terminal, and now and then a plain line in a log.
#pragma once

#include <chrono>
#include <deque>
#include <string>
#include <string_view>

namespace rotordeck::batch {

// "1 deck", "12,000 decks"
std::string counted(std::size_t count, std::string_view noun);
// "0:42", "1:05:00"
std::string clock_text(double seconds);

class Progress {
 public:
  explicit Progress(bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(std::size_t done, std::size_t total, std::size_t faults);
  // Whole lines, above the bar. Workers may call it too.
  void say(std::string_view lines) const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Sample {
    Clock::time_point time;
    std::size_t done = 0;
  };

  std::string time_left(Sample now, std::size_t total);

  bool quiet_;
  bool has_bar_;
  std::deque<Sample> samples_;
  Clock::time_point last_line_;
};

}  // namespace rotordeck::batch
