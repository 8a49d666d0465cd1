// The Campbell diagram: modes followed by their shapes over a range of speeds.
#pragma once

#include <optional>
#include <vector>

#include "rotor/mode.hpp"

namespace rotordeck::rotor {

struct Campbell {
  // A mode at each speed, without its signature; nothing once it has become overdamped.
  using Branch = std::vector<std::optional<Mode>>;

  std::vector<double> speeds;
  std::vector<Branch> branches{};  // the lowest modes at the first speed, in their order there
};

Campbell campbell_diagram(const System& system, const CampbellRequest& request, unsigned threads);

}  // namespace rotordeck::rotor
