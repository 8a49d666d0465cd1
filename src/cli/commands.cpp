#include "cli/deck_commands.hpp"

namespace rotordeck::cli {

std::vector<Command> commands() {
  return {run_command(),    check_command(),   audit_command(),
          verify_command(), explain_command(), convert_command()};
}

}  // namespace rotordeck::cli
