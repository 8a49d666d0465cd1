#include "report/printer.hpp"

#include "formats/text/strings.hpp"

namespace rotordeck::report {

void Printer::line(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  for (const std::string_view part : formats::split(text, '\n')) {
    const std::string_view words = formats::trim_right(part);
    if (!words.empty()) records_.append(" ").append(words);
    records_ += '\n';
  }
}

std::string Printer::text(Carriage carriage) const {
  if (carriage == Carriage::raw) return records_;
  std::string page;
  page.reserve(records_.size());
  for (std::size_t start = 0; start < records_.size();) {
    const std::size_t end = records_.find('\n', start);
    const char control = records_[start];
    if (control == '1') page += '\f';
    if (control == '0') page += '\n';
    if (control == '-') page += "\n\n";
    if (control == '+' && !page.empty()) page.back() = '\r';
    if (end > start) page.append(records_, start + 1, end - start - 1);
    page += '\n';
    start = end + 1;
  }
  return page;
}

}  // namespace rotordeck::report
