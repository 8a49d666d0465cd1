// The registry: one line for each family.
#include "engine/registry.hpp"

#include "geared/family.hpp"
#include "myklestad/family.hpp"
#include "rotor/family.hpp"
#include "shaft1/family.hpp"
#include "spindle/family.hpp"
#include "tension/family.hpp"

namespace rotordeck {

std::span<const Family> families() {
  static const std::vector<Family> all = {
      shaft1::family(),  myklestad::family(), tension::family(),
      spindle::family(), geared::family(),    rotor::family(),
  };
  return all;
}

}  // namespace rotordeck
