#include <csignal>
#include <optional>

#include "arguments.hpp"
#include "console.hpp"
#include "failure.hpp"

int main(int argc, char** argv) {
  using namespace drsddp::app;
  // A closed pipe or a limit on file size should fail the write, not end the run unexplained.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return exit_code_of([&] {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return;
    if (arguments->quiet) console::be_quiet();
    arguments->run(*arguments);
  });
}
