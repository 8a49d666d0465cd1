#include "engine/registry.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "formats/text/strings.hpp"

namespace rotordeck {

std::vector<const Program*> programs() {
  std::vector<const Program*> all;
  for (const Family& family : families()) {
    for (const Program& program : family.programs) all.push_back(&program);
  }
  return all;
}

const Program* find_program(std::string_view id) {
  const std::string wanted = formats::upper(id);
  for (const Program* program : programs()) {
    if (formats::upper(program->id) == wanted) return program;
  }
  return nullptr;
}

const Program& program_named(std::string_view id) {
  if (const Program* program = find_program(id)) return *program;
  std::vector<std::string> ids;
  for (const Program* program : programs()) ids.emplace_back(program->id);
  const std::string near = formats::suggestion(id, ids);
  throw UsageError(fmt::format("there is no program {}; {}", formats::quote(id),
                               near.empty() ? "the programs are " + formats::join(ids, ", ") : near));
}

const Family& family_of(const Program& program) {
  for (const Family& family : families()) {
    for (const Program& member : family.programs) {
      if (&member == &program) return family;
    }
  }
  throw std::logic_error("a program outside the registry");
}

}  // namespace rotordeck
