#include "formats/deck/format.hpp"

#include <algorithm>

namespace rotordeck::formats {
namespace {

bool within(std::string_view name, std::string_view holder) {
  return name.size() > holder.size() && name.starts_with(holder) &&
         (name[holder.size()] == '.' || name[holder.size()] == '[');
}

}  // namespace

bool Document::ok() const {
  return std::none_of(diagnostics.begin(), diagnostics.end(),
                      [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::error; });
}

Place Document::locate(std::string_view field) const {
  while (!field.empty()) {
    // A value that was typed again, or overridden, is listed again: the last counts.
    const auto exact =
        std::find_if(fields.rbegin(), fields.rend(), [&](const auto& f) { return f.name == field; });
    if (exact != fields.rend()) return exact->place;
    const auto inner =
        std::find_if(fields.begin(), fields.end(), [&](const auto& f) { return within(f.name, field); });
    if (inner != fields.end()) return inner->place;
    const std::size_t parent = field.find_last_of(".[");
    field = field.substr(0, parent == std::string_view::npos ? 0 : parent);
  }
  return fields.empty() ? Place{} : Place{fields.front().place.line};
}

void Document::locate_diagnostics() {
  for (Diagnostic& diagnostic : diagnostics) {
    if (!diagnostic.place.line) diagnostic.place = locate(diagnostic.field);
  }
}

Document read_text(const DeckFormat& format, std::string_view text, const std::string& name) {
  Document document = format.read_cards(jobs_from_bytes(text, name).front(), {});
  document.locate_diagnostics();
  if (!document.ok()) throw DeckError(document.diagnostics);
  return document;
}

}  // namespace rotordeck::formats
