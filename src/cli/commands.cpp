#include "cli/batch_commands.hpp"
#include "cli/deck_commands.hpp"
#include "cli/generate_command.hpp"

namespace rotordeck::cli {
namespace {

// The command, taking a case's folder for its deck too.
template <Command (*Plain)()>
Command taking_cases() {
  Command command = Plain();
  command.run = [](const Arguments& arguments) {
    const Command plain = Plain();
    return plain.run(with_case_opened(plain, arguments));
  };
  return command;
}

}  // namespace

std::vector<Command> commands() {
  return {taking_cases<run_command>(),
          taking_cases<check_command>(),
          taking_cases<audit_command>(),
          reproduce_command(),
          verify_command(),
          explain_command(),
          taking_cases<convert_command>(),
          batch_command(),
          sweep_command(),
          submit_command(),
          generate_command()};
}

}  // namespace rotordeck::cli
