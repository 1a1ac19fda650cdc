#include <csignal>
#include <new>

#include "arguments.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "mpi_transport.hpp"
#include "terminal.hpp"

namespace drsddp::app {
namespace {

constexpr int kExitDone = 0;
constexpr int kExitNotWritten = 1;
constexpr int kExitInternalError = 1;
constexpr int kExitBadInput = 2;
constexpr int kExitNotSolved = 3;
constexpr int kExitInterrupted = 130;

int fail_with(int exit_code, std::string_view message) {
  console::error(message);
  return exit_code;
}

/// The whole run of every process but the first.
void assist(int argc, const char* const* argv, Terminal& terminal) {
  console::be_silent();
  std::optional<Arguments> arguments;
  try {
    arguments = parse_arguments(argc, argv);
  } catch (const base::InputError&) {
    return;  // The first reports it, and an exit code from here could end that one too soon.
  }
  if (!arguments) return;
  if (arguments->run != run_train) {
    console::say_aside(base::concat("rank ", launch_place().rank, " skips `", arguments->command,
                                    "`. To run separate cases, use srun --mpi=none."));
  } else if (const std::unique_ptr<workflow::Processes> processes = join_cluster()) {
    workflow::Study{arguments->config, arguments->overrides, terminal}.assist(
        {arguments->resume, arguments->force, processes.get()});
  }
}

void run_command_line(int argc, const char* const* argv) {
  const LaunchPlace place = launch_place();
  Terminal terminal;
  if (built_with_mpi() && place.rank > 0) return assist(argc, argv, terminal);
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
  arguments->run(*arguments, {arguments->config, arguments->overrides, terminal});
}

int exit_code_of(int argc, const char* const* argv) {
  try {
    run_command_line(argc, argv);
    if (!console::results_were_written()) throw base::WriteError("cannot write to stdout.");
    return kExitDone;
  } catch (const base::InputError& error) {
    console::errors(error.errors());
    return kExitBadInput;
  } catch (const workflow::Interrupted& interruption) {
    console::warning(interruption.what());
    return kExitInterrupted;
  } catch (const base::SolveError& error) {
    return fail_with(kExitNotSolved, error.what());
  } catch (const base::WriteError& error) {
    return fail_with(kExitNotWritten, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail_with(kExitNotWritten,
                     base::concat(error.path1().string(), ": ", error.code().message(), '.'));
  } catch (const std::bad_alloc&) {
    return fail_with(kExitInternalError,
                     "out of memory. Use fewer stages, outcomes, sequences or threads, or allow "
                     "the program more.");
  } catch (const std::exception& error) {
    return fail_with(kExitInternalError, base::concat("internal error: ", error.what()));
  }
}

}  // namespace
}  // namespace drsddp::app

int main(int argc, char** argv) {
  // A closed pipe or a limit on file size should fail the write, not end the run unexplained.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return drsddp::app::exit_code_of(argc, argv);
}
