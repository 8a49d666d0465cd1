#include "formats/deck/layout.hpp"

namespace rotordeck::formats {

Layout::Scope::Scope(Layout& layout, std::string_view name, std::size_t index)
    : layout_(layout), outer_(layout.scope_.size()) {
  layout_.scope_ = indexed(layout_.path(name), index);
}

std::string Layout::path(std::string_view name) const {
  std::string full;
  full.reserve(scope_.size() + name.size() + 1);
  full = scope_;
  if (!full.empty() && !name.empty() && name.front() != '[') full += '.';
  return full.append(name);
}

}  // namespace rotordeck::formats
