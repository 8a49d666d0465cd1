#include "engine/outputs.hpp"

namespace rotordeck {

std::string_view version() {
  return ROTORDECK_VERSION;
}

}  // namespace rotordeck
