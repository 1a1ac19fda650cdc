#include <csignal>
#include <optional>

#include "arguments.hpp"
#include "cluster.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "failure.hpp"
#include "team.hpp"

namespace drsddp::app {
namespace {

void run_command_line(int argc, const char* const* argv) {
  const LaunchPlace place = launch_place();
  if (built_with_mpi() && place.rank > 0) return assist(argc, argv);
  const std::optional<Arguments> arguments = parse_arguments(argc, argv);
  if (!arguments) return;
  if (arguments->quiet) console::be_quiet();
  if (place.size > 1 && !built_with_mpi()) {
    console::warning(
        "this build has no MPI, so each process runs by itself. To share one training between "
        "them, build with -DDRSDDP_MPI=ON.");
  } else if (place.size > 1 && arguments->run != run_train) {
    console::warning("only `train` shares work between processes, so this runs on rank 0 alone.");
  }
  arguments->run(*arguments);
}

}  // namespace
}  // namespace drsddp::app

int main(int argc, char** argv) {
  // A closed pipe or a limit on file size should fail the write, not end the run unexplained.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return drsddp::app::exit_code_of([&] { drsddp::app::run_command_line(argc, argv); });
}
