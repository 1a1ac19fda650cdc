#pragma once

#include <csignal>

namespace drsddp::app {

/// While one exists, Ctrl-C and SIGTERM ask the work to stop instead of ending the process.
class InterruptWatch {
 public:
  InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  static bool stop_requested();

 private:
  struct sigaction earlier_interrupt_ {};
  struct sigaction earlier_termination_ {};
};

}  // namespace drsddp::app
