#include "batch/run/progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "report/files.hpp"
#include "report/table.hpp"

namespace rotordeck::batch {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view clear_line = "\r\x1b[K";
constexpr std::size_t bar_width = 24;
constexpr auto line_interval = 10s;
// The pace is that of the recent past, since a resumed batch races through what is already done.
constexpr auto pace_window = 30s;

bool terminal_can_redraw() {
  const char* kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", report::readable(count), noun, count == 1 ? "" : "s");
}

std::string clock_text(double seconds) {
  const auto whole = static_cast<long>(std::ceil(seconds));
  if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
  return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

Progress::Progress(bool quiet)
    : quiet_(quiet),
      has_bar_(!quiet && terminal_can_redraw()),
      samples_{{Clock::now()}},
      last_line_(Clock::now()) {}

Progress::~Progress() {
  if (has_bar_) report::write_message(clear_line);
}

void Progress::say(std::string_view lines) const {
  report::write_message(fmt::format("{}{}", has_bar_ ? clear_line : "", lines));
}

std::string Progress::time_left(Sample now, std::size_t total) {
  if (now.done > samples_.back().done) samples_.push_back(now);
  while (samples_.size() > 8 && now.time - samples_.front().time > pace_window) samples_.pop_front();
  const Sample& then = samples_.front();
  if (now.done <= then.done || now.done >= total) return {};
  const double each = std::chrono::duration<double>(now.time - then.time).count() / (now.done - then.done);
  return fmt::format(", {} left", clock_text(each * (total - now.done)));
}

void Progress::show(std::size_t done, std::size_t total, std::size_t faults) {
  if (quiet_ || total == 0) return;
  const Sample now{Clock::now(), std::min(done, total)};
  const std::string words = fmt::format(
      "{} of {} done{}{}", report::readable(now.done), report::readable(total),
      faults > 0 ? fmt::format(", {} not ok", report::readable(faults)) : "", time_left(now, total));
  if (has_bar_) {
    const std::size_t filled = bar_width * now.done / total;
    const std::string line =
        fmt::format("[{}{}] {}", std::string(filled, '#'), std::string(bar_width - filled, '-'), words);
    say(std::string_view(line).substr(0, terminal_width() - 1));
  } else if (now.time - last_line_ >= line_interval) {
    last_line_ = now.time;
    say(words + '\n');
  }
}

}  // namespace rotordeck::batch
