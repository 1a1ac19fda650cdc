#include "interrupts.hpp"

#include <atomic>

namespace drsddp::app {
namespace {

std::atomic<bool> stop_signal_seen{false};

void note_stop_signal(int /*signal*/) { stop_signal_seen = true; }

}  // namespace

InterruptWatch::InterruptWatch() {
  struct sigaction action {};
  action.sa_handler = note_stop_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, &earlier_interrupt_);
  sigaction(SIGTERM, &action, &earlier_termination_);
}

InterruptWatch::~InterruptWatch() {
  sigaction(SIGINT, &earlier_interrupt_, nullptr);
  sigaction(SIGTERM, &earlier_termination_, nullptr);
}

bool InterruptWatch::stop_requested() { return stop_signal_seen; }

}  // namespace drsddp::app
