#pragma once

#include <csignal>

#include "console.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::app {

/// Shows the work on the console. While there is work to save, Ctrl-C and SIGTERM ask it to stop
/// instead of ending the process.
class Terminal final : public workflow::Observer {
 public:
  void on_notes(std::span<const base::Diagnostic> notes) override { console::notes(notes); }
  void on_warnings(std::span<const base::Diagnostic> found) override { console::warnings(found); }
  void on_progress(const std::string& text) override { console::progress(text); }
  void on_step(const std::string& text, int, int) override { console::status(text); }

  /// A table that grows as training goes; or, given a label, a status line alone.
  void on_training_start(const std::string& label, int iterations) override;
  void on_iteration(const sddp::IterationRecord& row) override;
  void on_training_end(const sddp::IterationRecord& row) override;

  bool should_stop() override;
  void on_saving_work(bool begins) override;

 private:
  void print_row(const sddp::IterationRecord& row);

  std::string label_;
  int iterations_ = 0;
  sddp::IterationRecord printed_;
  struct sigaction earlier_interrupt_ {};
  struct sigaction earlier_termination_ {};
};

/// "0.15% +/- 0.02%".
std::string gap_share_text(const sddp::GapEstimate& gap, double lower_bound);

}  // namespace drsddp::app
