#include "terminal.hpp"

#include <atomic>

#include "base/text.hpp"

namespace drsddp::app {
namespace {

constexpr double kSecondsBetweenRows = 10;

std::string table_line(const std::string& iteration, const std::string& bound,
                       const std::string& time, const std::string& solves, const std::string& gap) {
  return base::concat(console::padded(iteration, 9), ' ', console::padded(bound, 21),
                      console::padded(time, 11), console::padded(solves, 12),
                      gap.empty() ? "" : "   ", gap);
}

/// 1, 2, 5, 10, 20, 50 and so on.
bool is_round_iteration(int iteration) {
  while (iteration >= 10 && iteration % 10 == 0) iteration /= 10;
  return iteration == 1 || iteration == 2 || iteration == 5;
}

std::atomic<bool> stop_signal_seen{false};

void note_stop_signal(int /*signal*/) { stop_signal_seen = true; }

}  // namespace

std::string gap_share_text(const sddp::GapEstimate& gap, double lower_bound) {
  return base::concat(base::percent_text(io::share_of_bound(gap.mean, lower_bound)), " +/- ",
                      base::percent_text(io::share_of_bound(gap.margin_95, lower_bound)));
}

void Terminal::on_training_start(const std::string& label, int iterations) {
  label_ = label;
  iterations_ = iterations;
  if (!label.empty()) return;
  console::progress(
      '\n' + table_line("iteration", "lower bound", "time", "LP solves", "gap estimate (95%)"));
}

void Terminal::on_iteration(const sddp::IterationRecord& row) {
  if (label_.empty() && (is_round_iteration(row.iteration) ||
                         row.seconds >= printed_.seconds + kSecondsBetweenRows)) {
    print_row(row);
  }
  console::status(base::concat(label_, label_.empty() ? "" : ": ", "iteration ", row.iteration,
                               " of ", iterations_, ", lower bound ",
                               wording().money(row.lower_bound), ", ",
                               console::seconds_text(row.seconds)));
}

void Terminal::on_training_end(const sddp::IterationRecord& row) {
  if (!label_.empty()) return;
  if (row.iteration != printed_.iteration) print_row(row);
  console::progress("");
}

void Terminal::print_row(const sddp::IterationRecord& row) {
  console::progress(table_line(base::concat(row.iteration), wording().money(row.lower_bound),
                               console::seconds_text(row.seconds),
                               base::concat(row.counts.lp_solves()),
                               row.gap ? gap_share_text(*row.gap, row.lower_bound) : ""));
  printed_ = row;
}

bool Terminal::should_stop() { return stop_signal_seen; }

void Terminal::on_saving_work(bool begins) {
  struct sigaction action {};
  action.sa_handler = note_stop_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, begins ? &action : &earlier_interrupt_, begins ? &earlier_interrupt_ : nullptr);
  sigaction(SIGTERM, begins ? &action : &earlier_termination_,
            begins ? &earlier_termination_ : nullptr);
}

}  // namespace drsddp::app
