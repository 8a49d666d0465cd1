#include "formats/deck/layout_format.hpp"

#include "formats/deck/reading.hpp"

namespace rotordeck::formats {

void Faults::error(std::string field, std::string message, std::string hint) {
  // Past the limit only a first error still matters: it is what makes the deck invalid.
  if (found_.size() >= limits::faults && found_.back().severity == Severity::error) return;
  found_.push_back({Severity::error, {}, std::move(field), std::move(message), std::move(hint)});
}

void Faults::warning(std::string field, std::string message, std::string hint) {
  if (found_.size() >= limits::faults) return;
  found_.push_back({Severity::warning, {}, std::move(field), std::move(message), std::move(hint)});
}

Document LayoutFormat::read_cards(const Source& source, const ReadOptions& options) const {
  return read_best(*this, source, options);
}

}  // namespace rotordeck::formats
