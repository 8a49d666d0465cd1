#include "cli/batch_commands.hpp"
#include "cli/deck_commands.hpp"
#include "cli/generate_command.hpp"

namespace rotordeck::cli {

std::vector<Command> commands() {
  return {run_command(),     check_command(), audit_command(), verify_command(), explain_command(),
          convert_command(), batch_command(), sweep_command(), submit_command(), generate_command()};
}

}  // namespace rotordeck::cli
