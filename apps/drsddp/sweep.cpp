#include <stdexcept>

#include "commands.hpp"

namespace drsddp::app {

void run_sweep(const Arguments& arguments) {
  throw std::logic_error(arguments.command + " is not built yet");
}

}  // namespace drsddp::app
